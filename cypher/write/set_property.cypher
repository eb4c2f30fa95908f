// One value for each node, found by id. Ids are reused, so its key or name must also match.
UNWIND range(0, size($ids) - 1) AS i
MATCH (n) WHERE <<id n>> = $ids[i]
WITH n, i WHERE <<witness>> = $witnesses[i] AND <<visible n>>
SET n.<<property>> = $values[i]
RETURN count(n) AS count
