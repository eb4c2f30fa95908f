// After `neoanalytics centrality --measure pagerank --write`: the top ten, with a few ties each.
MATCH (n) WHERE n.na_pagerank IS NOT NULL
WITH n ORDER BY n.na_pagerank DESC LIMIT 10
RETURN n, n.na_pagerank AS score, COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 10 } AS ties
