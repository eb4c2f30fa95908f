// After `neoanalytics anomalies --write`: the egos or members of the five worst communities,
// each with the reason and some of its relationships.
MATCH (n) WHERE n.na_anomalies_rank <= 5
WITH n ORDER BY n.na_anomalies_rank LIMIT 100
RETURN n, n.na_anomalies AS score, n.na_anomalies_reason AS reason,
  COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 20 } AS ties
