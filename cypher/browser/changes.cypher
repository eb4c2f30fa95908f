// After `neoanalytics changes --write`: the ten largest changes, each with some of its ties.
MATCH (n) WHERE n.na_changes_rank IS NOT NULL
WITH n ORDER BY n.na_changes_rank LIMIT 10
RETURN n, n.na_changes_at AS at, n.na_changes_before AS before, n.na_changes_after AS after,
  COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 10 } AS ties
