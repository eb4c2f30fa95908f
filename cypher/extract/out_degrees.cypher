// How many relationships leave each node in spans of ids, for the nodes that have any.
<<include spanned_nodes>>
WITH wanted, COUNT { (n)-->() } AS degree WHERE degree > 0
RETURN collect(wanted) AS ids, collect(degree) AS degrees
