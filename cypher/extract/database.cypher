// The database's identity. The bookmark of this read stamps its current state.
CALL db.info() YIELD id
RETURN id
