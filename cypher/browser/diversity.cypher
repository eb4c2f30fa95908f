// After `neoanalytics centrality --measure diversity --write`: the top ten, with a few ties each.
MATCH (n) WHERE n.na_diversity IS NOT NULL
WITH n ORDER BY n.na_diversity DESC LIMIT 10
RETURN n, n.na_diversity AS score, COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 10 } AS ties
