// One property as it is stored, with the keys that show whether an id still means the same node.
UNWIND $spans AS span
UNWIND range(span[0], span[1]) AS wanted
MATCH (n) WHERE <<id n>> = wanted
WITH n, wanted, <<value>> AS value WHERE value IS NOT NULL
RETURN collect(wanted) AS ids, collect(coalesce(toStringOrNull(<<key>>), '')) AS keys,
       collect(value) AS values
