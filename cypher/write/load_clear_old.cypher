// Delete the nodes that were set aside.
MATCH (n:NA_Old)
DELETE n
