// The endings, one character longer, of the keys with one ending.
MATCH (n) WHERE <<visible n>>
WITH toStringOrNull(<<key>>) AS key WHERE right(key, $length) = $ending
RETURN DISTINCT right(key, $length + 1) AS ending
