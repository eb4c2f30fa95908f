// Some properties of the nodes in spans of ids as text, for captions and keys.
UNWIND $spans AS span
UNWIND range(span[0], span[1]) AS wanted
MATCH (n) WHERE <<id n>> = wanted
UNWIND $names AS name
WITH wanted, name, n[name] AS value
WITH wanted, name, <<as_name value>> AS text WHERE text IS NOT NULL
RETURN name, collect(wanted) AS ids, collect(text) AS texts
