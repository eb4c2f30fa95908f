// The user's nodes and relationships, counted up to $most each, and the properties runs own.
RETURN COUNT { MATCH (n) WHERE <<visible n>> RETURN n LIMIT $most } AS nodes,
       COUNT { MATCH (n)-[r]->(m) WHERE <<visible n>> AND <<visible m>> RETURN r LIMIT $most }
         AS relationships,
       COLLECT { MATCH (run:NA_Run) UNWIND run.properties AS owned RETURN owned } AS owned
