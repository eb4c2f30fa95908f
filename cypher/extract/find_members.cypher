// The nodes whose key, element id or display name is one of $texts, and whether they are projected.
MATCH (n)
WHERE <<visible n>>
  AND (toStringOrNull(<<key>>) IN $texts OR <<name>> IN $texts OR elementId(n) IN $texts)
RETURN collect(<<id n>>) AS ids, collect(CASE WHEN <<member>> THEN <<id n>> END) AS members
