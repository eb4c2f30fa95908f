// Delete up to $count nodes, sparing the marker of the load $token.
MATCH (n) WHERE NOT (n:NA_Load AND coalesce(n.token = $token, false))
WITH n LIMIT $count
DETACH DELETE n
