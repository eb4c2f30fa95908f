// After `neoanalytics focus --write`: the members and outliers of the first clusters, and their ties.
// For one cluster, test for it instead: WHERE 0 IN n.na_focus OR 0 IN n.na_focus_outlier_of
MATCH (n) WHERE n.na_focus IS NOT NULL OR n.na_focus_outlier
WITH n ORDER BY coalesce(n.na_focus[0], n.na_focus_outlier_of[0]), n.na_focus_outlier LIMIT 300
WITH collect(n) AS drawn
UNWIND drawn AS n
RETURN n, COLLECT { MATCH tie = (n)-->(m) WHERE m IN drawn RETURN tie LIMIT 10 } AS ties
