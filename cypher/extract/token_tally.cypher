// How many nodes of a projection have each value. The number 0 counts those that have any.
MATCH (n) WHERE <<member>>
UNWIND $names AS name
WITH n, name, n[name] AS stored
WITH name, <<value>> AS texts WHERE size(texts) > 0
CALL (texts) { UNWIND texts + 0 AS text RETURN DISTINCT text }
WITH name, text, count(*) AS count
RETURN name, text = 0 AS any, collect(text) AS texts, collect(count) AS counts
