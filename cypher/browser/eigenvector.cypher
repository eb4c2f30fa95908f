// After `neoanalytics centrality --measure eigenvector --write`: the top ten, with a few ties each.
MATCH (n) WHERE n.na_eigenvector IS NOT NULL
WITH n ORDER BY n.na_eigenvector DESC LIMIT 10
RETURN n, n.na_eigenvector AS score, COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 10 } AS ties
