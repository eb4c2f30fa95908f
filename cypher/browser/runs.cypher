// Every written run, with the properties that it owns and the query that draws it.
MATCH (run:NA_Run)
RETURN run.name AS name, run.command AS command, run.status AS status,
       run.properties AS properties, run.query AS query
ORDER BY name
