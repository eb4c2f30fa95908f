// Where the relationship ids from $first upwards lie, when deletes or the store format leave gaps.
MATCH ()-[r]->()
WITH <<id r>> AS found WHERE found >= $first
RETURN found / 1024 AS window, min(found) AS first, max(found) AS last ORDER BY window
