// Delete up to $count relationships.
MATCH ()-[r]->()
WITH r LIMIT $count
DELETE r
