// One whole value. Only that shows whether a list of small integers is stored as bytes.
MATCH (n) WHERE <<id n>> = $id
RETURN n[$name] AS value
