// Lock the run's node for this transaction. No row means that another writer has taken it over.
MATCH (run:NA_Run {name: $run})
SET run.lock = true
REMOVE run.lock
WITH run WHERE run.writer = $token
RETURN true AS held
