// After `neoanalytics centrality --measure degree --write`: the top ten, with a few ties each.
MATCH (n) WHERE n.na_degree IS NOT NULL
WITH n ORDER BY n.na_degree DESC LIMIT 10
RETURN n, n.na_degree AS score, COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 10 } AS ties
