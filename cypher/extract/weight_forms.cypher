// How many of the relationships that a projection follows store a weight as a number, or as digits in text.
MATCH (a)-[r<<types>>]->(b) WHERE <<visible a>> AND <<visible b>>
WITH r[$name] AS weight WHERE weight IS NOT NULL
RETURN count(CASE WHEN weight IS :: INTEGER | FLOAT THEN 1 END) AS numbers,
       count(CASE WHEN weight IS :: STRING THEN nullIf(toStringOrNull(weight) =~ '(?s).*[0-9].*', false) END) AS texts
