// Properties of one kind as parallel lists, in the form in which they become attributes.
<<include spanned_nodes>>
UNWIND $names AS name
WITH n, wanted, name, n[name] AS stored
WITH wanted, name, <<value>> AS value WHERE value IS NOT NULL
RETURN name, collect(wanted) AS ids, collect(value) AS values
