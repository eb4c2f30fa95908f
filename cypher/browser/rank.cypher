// After `neoanalytics rank --write`: the first ten, with their values and a few ties each.
MATCH (n) WHERE n.na_rank_place <= 10
WITH n ORDER BY n.na_rank_place
RETURN n, n.na_rank AS value, n.na_rank_count AS count,
       COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 10 } AS ties
