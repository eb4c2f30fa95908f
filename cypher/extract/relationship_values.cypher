// The relationships in spans of ids with one property, by type and by whether they have it.
UNWIND $spans AS span
MATCH (a)-[r]->(b) WHERE <<id r>> IN range(span[0], span[1])
WITH a, b, type(r) AS type, <<value>> AS value
RETURN type, value IS NULL AS lacking,
       collect(<<id a>>) AS starts, collect(<<id b>>) AS ends, collect(value) AS values
