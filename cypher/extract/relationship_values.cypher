// A chunk of relationships with one property, by type and by the form in which it is stored.
// Those without it, or of other types than $types, are only counted.
<<match>>
WITH r, type(r) AS type
WITH r, type, CASE WHEN type IN $types THEN r[$name] END AS held
WITH r, type, held, valueType(held) AS stored
WITH type, stored, count(*) AS seen, collect(held) AS stock,
     collect(CASE WHEN held IS NOT NULL THEN <<id r>> END) AS ids
WITH type, seen, stock, ids,
     CASE WHEN stored STARTS WITH 'VECTOR' THEN 'VECTOR' ELSE replace(stored, ' NOT NULL', '') END AS form
RETURN type, form, seen, ids, [held IN stock | <<value>>] AS values
