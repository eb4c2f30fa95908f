// The keys of the nodes that an unfinished load has created.
MATCH (batch:NA_Load) WHERE batch.keys IS NOT NULL
RETURN batch.keys AS keys
