// Lock every run's node, in one order, and only then read it.
MATCH (run:NA_Run)
WITH run ORDER BY <<id run>>
SET run.lock = true
REMOVE run.lock
RETURN properties(run) AS run
