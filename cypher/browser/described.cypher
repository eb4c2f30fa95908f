// After `neoanalytics describe --write`: the members, and the relationships within each community.
// For one community, test for its number instead: WHERE 0 IN n.na_described
MATCH (n) WHERE n.na_described IS NOT NULL
OPTIONAL MATCH (n)-[r]->(m) WHERE any(number IN m.na_described WHERE number IN n.na_described)
RETURN n, r, m LIMIT 1000
