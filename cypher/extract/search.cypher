// The nodes in which one of some properties reads exactly $text.
MATCH (n) WHERE <<visible n>>
UNWIND $names AS name
WITH n, name WHERE toStringOrNull(n[name]) = $text
RETURN name, collect(<<id n>>) AS ids
