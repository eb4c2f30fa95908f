// One row if any node has the property.
MATCH (n) WHERE n.<<property>> IS NOT NULL
RETURN true AS found LIMIT 1
