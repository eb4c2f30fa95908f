// One row if an index finds relationships by their type. Without it, each type would scan them all.
SHOW LOOKUP INDEXES YIELD entityType, state
WHERE entityType = 'RELATIONSHIP' AND state = 'ONLINE'
RETURN true AS found
