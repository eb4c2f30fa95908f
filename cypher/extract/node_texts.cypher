// Some properties of the nodes in spans of ids as text, for captions and keys.
<<include spanned_nodes>>
UNWIND $names AS name
WITH wanted, name, n[name] AS value
WITH wanted, name, <<as_name value>> AS text WHERE text IS NOT NULL
RETURN name, collect(wanted) AS ids, collect(text) AS texts
