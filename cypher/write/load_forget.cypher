// Remove what was recorded about a graph that is no longer there.
MATCH (graph:NA_Graph)
DETACH DELETE graph
