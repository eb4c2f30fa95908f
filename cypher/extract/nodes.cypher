// Keys and names of the nodes in spans of ids, as parallel lists for each set of labels.
// collect() drops nulls, so a missing key becomes the element id and a missing name ''.
<<include spanned_nodes>>
WITH n, wanted, <<key>> AS stored
WITH n, wanted, stored, toStringOrNull(stored) AS key
RETURN labels(n) AS labels,
       collect(wanted) AS ids,
       collect(coalesce(key, elementId(n))) AS keys,
       collect(coalesce(<<name>>, '')) AS names,
       collect(CASE WHEN key IS NULL THEN wanted END) AS keyless,
       count(CASE WHEN key <> stored THEN 1 END) AS coerced
