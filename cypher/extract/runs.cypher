// The record of every written run.
MATCH (run:NA_Run)
RETURN properties(run) AS run ORDER BY run.name
