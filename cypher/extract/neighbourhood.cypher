// One step of an ego's typed neighbourhood: every relationship at these nodes, by type.
UNWIND $ids AS wanted
MATCH (n)-[r]-(other) WHERE <<id n>> = wanted AND <<visible other>>
WITH r, startNode(r) AS a, endNode(r) AS b
RETURN type(r) AS type, collect(<<id r>>) AS ids, collect(<<id a>>) AS starts, collect(<<id b>>) AS ends
