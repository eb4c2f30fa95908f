// The relationships in spans of ids, by type, where node ids are too large to share an integer.
UNWIND $spans AS span
MATCH (a)-[r]->(b) WHERE <<id r>> IN range(span[0], span[1])
RETURN type(r) AS type, collect(<<id a>>) AS starts, collect(<<id b>>) AS ends
