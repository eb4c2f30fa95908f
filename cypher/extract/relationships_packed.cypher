// The relationships in spans of ids, by type, with both ends in one integer: start × 2^32 + end.
UNWIND $spans AS span
UNWIND range(span[0], span[1]) AS wanted
MATCH (a)-[r]->(b) WHERE <<id r>> = wanted
RETURN type(r) AS type, collect(<<id a>> * 4294967296 + <<id b>>) AS ends
