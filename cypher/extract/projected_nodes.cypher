// The nodes of a projection.
MATCH (n) WHERE <<member>>
RETURN collect(<<id n>>) AS ids
