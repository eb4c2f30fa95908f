// The constraints that new data must keep.
SHOW CONSTRAINTS YIELD name, type, entityType, labelsOrTypes, properties
RETURN name, type, entityType = 'NODE' AS on_nodes, labelsOrTypes[0] AS owner, properties
