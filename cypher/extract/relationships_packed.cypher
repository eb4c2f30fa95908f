// The relationships in spans of ids, by type, with both ends in one integer: start × 2^32 + end.
UNWIND $spans AS span
MATCH (a)-[r]->(b) WHERE <<id r>> IN range(span[0], span[1])
RETURN type(r) AS type, collect(<<id a>> * 4294967296 + <<id b>>) AS ends
