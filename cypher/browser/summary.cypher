// After `neoanalytics summarize --write`: the largest supernodes, and the superedges among them.
// For the members of the largest: MATCH (n) WHERE n.na_supernode = 0 RETURN n
MATCH (s:NA_Supernode {run: 'supernode'}) WHERE s.number < 100
OPTIONAL MATCH (s)-[e:NA_SUPEREDGE]->(t) WHERE t.number < 100
RETURN s, collect(e) AS superedges ORDER BY s.number
