// After `neoanalytics roles --write`: the three most typical members of each role, with a few ties.
MATCH (n) WHERE n.na_role IS NOT NULL
WITH n ORDER BY n.na_role_distance
WITH n.na_role AS role, collect(n)[..3] AS typical
UNWIND typical AS n
RETURN role, n, COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 6 } AS ties ORDER BY role
