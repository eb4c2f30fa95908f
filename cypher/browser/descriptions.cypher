// After `neoanalytics describe --write`: each community with its description, best first.
// Its `cypher` returns the nodes that fit the description today.
MATCH (community:NA_Community {run: 'described'})
RETURN community, community.size AS size, community.description AS description,
       community.significant AS significant, community.held_out_f1 AS held_out_f1,
       community.cypher AS cypher
ORDER BY community.number
