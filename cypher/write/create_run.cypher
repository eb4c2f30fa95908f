// A run starts out unfinished and owning nothing.
MERGE (run:NA_Run {name: $run})
ON CREATE SET run.status = 'unfinished', run.properties = [], run.format = $format
