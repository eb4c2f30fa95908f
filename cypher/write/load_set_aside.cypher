// Hide the nodes of one label from a script's lookups, until they are deleted.
MATCH (n:<<label>>)
REMOVE n:<<label>>
