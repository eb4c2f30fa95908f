// After `neoanalytics centrality --measure contribution --write`: the top ten, with a few ties each.
MATCH (n) WHERE n.na_contribution IS NOT NULL
WITH n ORDER BY n.na_contribution DESC LIMIT 10
RETURN n, n.na_contribution AS score, COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 10 } AS ties
