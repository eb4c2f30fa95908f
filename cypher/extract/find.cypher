// The nodes whose key, element id or display name is exactly $text.
MATCH (n)
WHERE <<visible n>> AND (toStringOrNull(<<key>>) = $text OR <<name>> = $text OR elementId(n) = $text)
RETURN collect(<<id n>>) AS ids
