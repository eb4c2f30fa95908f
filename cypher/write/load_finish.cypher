// Remove what marks a load as unfinished.
MATCH (load:NA_Load)
DELETE load
