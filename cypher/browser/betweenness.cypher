// After `neoanalytics centrality --measure betweenness --write`: the top ten, with a few ties each.
MATCH (n) WHERE n.na_betweenness IS NOT NULL
WITH n ORDER BY n.na_betweenness DESC LIMIT 10
RETURN n, n.na_betweenness AS score, COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 10 } AS ties
