// The start of a query on the nodes `n` in spans of ids.
UNWIND $spans AS span
UNWIND range(span[0], span[1]) AS wanted
MATCH (n) WHERE <<id n>> = wanted
