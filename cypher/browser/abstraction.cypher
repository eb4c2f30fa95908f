// After `neoanalytics abstract --write`: the nodes of the views, and the relationships among them.
// For one view, test for it instead: WHERE 'relative-frequency' IN n.na_abstraction
MATCH (n) WHERE n.na_abstraction IS NOT NULL
OPTIONAL MATCH (n)-[r]->(m) WHERE m.na_abstraction IS NOT NULL
RETURN n, r, m LIMIT 1000
