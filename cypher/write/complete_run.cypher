// The last step of a write: the run owns exactly its new properties, and shows as complete.
MATCH (run:NA_Run {name: $run, writer: $token})
SET run.status = 'complete', run.properties = $properties
REMOVE run.writer
RETURN properties(run) AS run
