// With --link: join each member, verified as for a property, to its community or supernode.
UNWIND range(0, size($ids) - 1) AS i
MATCH (n) WHERE <<id n>> = $ids[i]
MATCH (group) WHERE <<id group>> = $values[i]
WITH n, group, i
WHERE <<witness>> = $witnesses[i] AND <<visible n>> AND group.run = $run AND NOT <<visible group>>
CREATE (n)-[:NA_MEMBER_OF]->(group)
RETURN count(*) AS count
