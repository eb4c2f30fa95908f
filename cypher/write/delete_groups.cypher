// Delete a run's communities and supernodes. The checks guard against a reused id.
UNWIND $ids AS wanted
MATCH (group) WHERE <<id group>> = wanted
WITH group WHERE group:NA_Community|NA_Supernode AND group.run = $run
DETACH DELETE group
RETURN count(*) AS count
