// Weighted edges between a run's supernodes, each given as [start id, end id, properties].
UNWIND $edges AS edge
MATCH (a) WHERE <<id a>> = edge[0]
MATCH (b) WHERE <<id b>> = edge[1]
WITH a, b, edge WHERE a.run = $run AND b.run = $run AND NOT (<<visible a>> OR <<visible b>>)
CREATE (a)-[joined:NA_SUPEREDGE]->(b)
SET joined = edge[2]
RETURN count(*) AS count
