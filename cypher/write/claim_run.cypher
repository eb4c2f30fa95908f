// Make one node the run's record, and remove any twin that a racing writer created.
MATCH (run:NA_Run {name: $run})
WITH run ORDER BY <<id run>>
WITH collect(run) AS found
FOREACH (run IN found[..1] | SET run += $changes)
FOREACH (twin IN found[1..] | DETACH DELETE twin)
