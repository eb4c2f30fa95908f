// The names in use, the types that a load declared undirected, and the properties that runs own.
RETURN COLLECT { CALL db.relationshipTypes() YIELD relationshipType RETURN relationshipType } AS types,
       COLLECT { CALL db.propertyKeys() YIELD propertyKey RETURN propertyKey } AS names,
       COLLECT { MATCH (g:NA_Graph) UNWIND g.symmetric AS type RETURN type } AS symmetric,
       COLLECT { MATCH (run:NA_Run) UNWIND run.properties AS name RETURN name } AS owned
