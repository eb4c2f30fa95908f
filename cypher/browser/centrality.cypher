// After `neoanalytics centrality --measure all --write`: the top ten by contribution, with their
// other scores and a few ties each.
MATCH (n) WHERE n.na_centrality_contribution IS NOT NULL
WITH n ORDER BY n.na_centrality_contribution DESC LIMIT 10
RETURN n, n.na_centrality_contribution AS contribution, n.na_centrality_diversity AS diversity,
       n.na_centrality_degree AS degree, COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 10 } AS ties
