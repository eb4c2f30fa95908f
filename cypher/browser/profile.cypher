// After `neoanalytics profile --ego X --write`: the profiled node among its neighbours.
MATCH (n) WHERE n.na_profile_counts IS NOT NULL
OPTIONAL MATCH (n)-[r]-(m)
RETURN n, r, m LIMIT 300
