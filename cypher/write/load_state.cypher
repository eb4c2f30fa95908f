// Whether the database holds a node of the user's, and the marker of an unfinished load, if any.
OPTIONAL MATCH (load:NA_Load) WHERE load.token IS NOT NULL
RETURN EXISTS { MATCH (n) WHERE <<visible n>> } AS occupied, properties(load) AS unfinished
LIMIT 1
