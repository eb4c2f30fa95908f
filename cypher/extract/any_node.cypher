// One row unless the database holds no node of the user's.
MATCH (n) WHERE <<visible n>>
RETURN true AS found LIMIT 1
