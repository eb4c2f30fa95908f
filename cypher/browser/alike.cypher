// After `neoanalytics profile --like X --write`: the most similar nodes, with a few ties each.
MATCH (n) WHERE n.na_alike IS NOT NULL
WITH n ORDER BY n.na_alike DESC LIMIT 10
RETURN n, n.na_alike AS similarity, COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 10 } AS ties
