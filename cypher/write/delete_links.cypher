// Delete a run's superedges and member links. The checks guard against a reused id.
UNWIND $ids AS wanted
MATCH ()-[r]->(group) WHERE <<id r>> = wanted
WITH r, group WHERE r:NA_MEMBER_OF|NA_SUPEREDGE AND group.run = $run
DELETE r
RETURN count(*) AS count
