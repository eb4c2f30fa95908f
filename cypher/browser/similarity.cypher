// After `neoanalytics centrality --measure similarity --write`: the top ten, with a few ties each.
MATCH (n) WHERE n.na_similarity IS NOT NULL
WITH n ORDER BY n.na_similarity DESC LIMIT 10
RETURN n, n.na_similarity AS score, COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 10 } AS ties
