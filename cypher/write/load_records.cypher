// How many nodes only record facts about the graph. The count store answers.
MATCH (graph:NA_Graph)
RETURN count(graph) AS count
