// Record the types whose source declared them undirected, beside those of earlier loads.
MERGE (graph:NA_Graph)
WITH graph, coalesce(graph.symmetric, []) AS known
SET graph.symmetric = known + [kind IN $types WHERE NOT kind IN known]
