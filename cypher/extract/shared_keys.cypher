// The keys with one ending that several nodes share, each with two of those nodes.
MATCH (n) WHERE <<visible n>>
WITH toStringOrNull(<<key>>) AS key, <<id n>> AS found WHERE right(key, $length) = $ending
WITH key, min(found) AS first, max(found) AS last
RETURN collect(CASE WHEN first < last THEN [key, first, last] END) AS shared,
       count(CASE WHEN first = last THEN 1 END) AS unique
