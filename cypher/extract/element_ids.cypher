// Element ids for the nodes whose keys are not unique.
UNWIND $spans AS span
UNWIND range(span[0], span[1]) AS wanted
MATCH (n) WHERE <<id n>> = wanted
RETURN collect(wanted) AS ids, collect(elementId(n)) AS element_ids
