// The relationship types in use.
CALL db.relationshipTypes() YIELD relationshipType AS type
RETURN type
