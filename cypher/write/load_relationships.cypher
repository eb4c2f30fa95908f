// Create one relationship for each entry of the parallel lists. Ids are reused after a delete,
// so each end's key is checked too; the caller rolls back unless all were created.
UNWIND range(0, size($types) - 1) AS row
MATCH (a) WHERE <<id a>> = $starts[row] AND toStringOrNull(a.id) = $start_keys[row]
MATCH (b) WHERE <<id b>> = $ends[row] AND toStringOrNull(b.id) = $end_keys[row]
CREATE (a)-[r:$($types[row])]->(b)
SET r = $properties[row]
RETURN count(r) AS created
