// The numbers and texts of some relationships, by type, property and stored type.
// Of a date, only that there is one travels.
CALL () { <<branches>> }
UNWIND keys(r) AS name
WITH type(r) AS type, name, r[name] AS value
WHERE value IS :: INTEGER | FLOAT | STRING | DATE | ZONED DATETIME | LOCAL DATETIME
RETURN type, name, valueType(value) AS stored,
       collect(CASE WHEN value IS :: STRING THEN left(value, $longest_text)
                    WHEN value IS :: INTEGER | FLOAT THEN value
                    ELSE 0 END) AS values
