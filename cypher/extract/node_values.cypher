// One property as it is stored, with the keys that show whether an id still means the same node.
<<include spanned_nodes>>
WITH n, wanted, <<value>> AS value WHERE value IS NOT NULL
RETURN collect(wanted) AS ids, collect(coalesce(toStringOrNull(<<key>>), '')) AS keys,
       collect(value) AS values
