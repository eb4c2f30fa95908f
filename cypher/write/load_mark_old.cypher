// Mark every node as one of the graph that a script replaces.
MATCH (n)
SET n:NA_Old
