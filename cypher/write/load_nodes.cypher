// Create one node for each entry of the parallel lists, and return their ids in that order.
UNWIND range(0, size($properties) - 1) AS row
CREATE (n:$($labels[row]))
SET n = $properties[row]
RETURN collect(<<id n>>) AS ids
