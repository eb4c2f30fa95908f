// Every edge of a projection at these nodes. Without weights, that list stays empty.
UNWIND $ids AS wanted
MATCH (n) WHERE <<id n>> = wanted
CALL (n) { <<links>> }
RETURN outgoing, collect(wanted) AS ids, collect(<<id m>>) AS others, collect(weight) AS weights
