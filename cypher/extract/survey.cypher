// The type and amount of every property of the nodes or relationships `n`, for each `group`.
// $names narrows it to some properties, and else $skipped are left out.
// An empty list is no value.
<<match>>
UNWIND coalesce($names, [key IN keys(n) WHERE NOT key IN $skipped]) AS name
WITH <<group>> AS group, name, n[name] AS value WHERE value <> []
WITH group, name, value, valueType(value) AS type
WITH group, name, type,
     CASE WHEN type STARTS WITH 'LIST' THEN size(value)
          WHEN type STARTS WITH 'VECTOR' THEN toInteger(split(type, ['(', ')'])[1])
          WHEN type STARTS WITH 'POINT' THEN CASE WHEN value.crs ENDS WITH '3d' THEN 3 ELSE 2 END
          ELSE 1 END AS items,
     CASE WHEN type STARTS WITH 'STRING' THEN size(value)
          WHEN type STARTS WITH 'LIST<STRING' THEN reduce(sum = 0, text IN value | sum + size(text))
          ELSE 0 END AS characters,
     CASE WHEN type STARTS WITH 'FLOAT'
          THEN CASE WHEN -$largest <= value <= $largest THEN null
                    WHEN abs(value) < Infinity THEN $too_large ELSE $not_finite END
          WHEN type STARTS WITH 'DATE' OR type CONTAINS ' DATETIME NOT' AND NOT type STARTS WITH 'LIST'
          THEN CASE WHEN value.year < 1 THEN $too_early WHEN value.year > 9999 THEN $too_late END
          END AS unusable
RETURN group, name, type, unusable, count(*) AS nodes, sum(items) AS items,
       min(items) AS shortest, max(items) AS longest, sum(characters) AS characters
