// After `neoanalytics outliers --write`: the ten worst, each with its reasons and some of its ties.
MATCH (n) WHERE n.na_outliers_reasons IS NOT NULL
WITH n ORDER BY n.na_outliers DESC LIMIT 10
RETURN n, n.na_outliers AS score, n.na_outliers_reasons AS reasons,
  COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 25 } AS ties
