// The last step of a drop.
MATCH (run:NA_Run {name: $run})
DETACH DELETE run
RETURN count(*) AS count
