// The properties of some nodes, by name and type. Only the start of a long text or list travels,
// and no value of a type whose content the model does not need.
UNWIND $ids AS wanted
MATCH (n) WHERE <<id n>> = wanted
UNWIND [key IN keys(n) WHERE NOT key IN $skipped] AS name
WITH wanted, name, n[name] AS value WHERE value <> []
WITH wanted, name,
     CASE WHEN valueType(value) STARTS WITH 'VECTOR' THEN <<coordinates>> ELSE value END AS value
WITH wanted, name, value, valueType(value) AS type
WITH wanted, name, type,
     CASE WHEN type STARTS WITH 'STRING' OR type STARTS WITH 'LIST' THEN size(value) ELSE 1 END AS size,
     CASE WHEN type STARTS WITH 'STRING' THEN left(value, $longest_text)
          WHEN type IN $scalars THEN value
          WHEN type IN $lists THEN value[..$longest_list]
          ELSE false END AS start,
     CASE WHEN value STARTS WITH '[' AND value ENDS WITH ']' THEN size(<<entries>>) ELSE 0 END AS entries
RETURN name, type, collect(wanted) AS ids, collect(size) AS sizes, collect(start) AS values,
       collect(entries) AS entries
