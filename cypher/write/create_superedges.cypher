// Weighted edges between a run's supernodes, each given as [start id, end id, weight, rate].
// The rate may be left out.
UNWIND $edges AS edge
MATCH (a) WHERE <<id a>> = edge[0]
MATCH (b) WHERE <<id b>> = edge[1]
WITH a, b, edge WHERE a.run = $run AND b.run = $run AND NOT (<<visible a>> OR <<visible b>>)
CREATE (a)-[:NA_SUPEREDGE {weight: edge[2], rate: edge[3]}]->(b)
RETURN count(*) AS count
