// After `neoanalytics anomalies --write`: the egos or members of the five worst communities that
// were listed, each with the reason and some of its relationships.
MATCH (listed) WHERE listed.na_anomalies_reason IS NOT NULL
WITH listed.na_anomalies_rank AS rank, collect(listed) AS nodes ORDER BY rank LIMIT 5
UNWIND nodes AS n
WITH n ORDER BY n.na_anomalies_rank LIMIT 100
RETURN n, n.na_anomalies AS score, n.na_anomalies_reason AS reason,
  COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 20 } AS ties
