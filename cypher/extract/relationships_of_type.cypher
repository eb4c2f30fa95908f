// The relationships of one type, with both ends in one integer: start × 2^32 + end.
MATCH (a)-[:<<type>>]->(b)
RETURN collect(<<id a>> * 4294967296 + <<id b>>) AS ends
