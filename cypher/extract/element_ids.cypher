// Element ids for the nodes whose keys are not unique.
<<include spanned_nodes>>
RETURN collect(wanted) AS ids, collect(elementId(n)) AS element_ids
