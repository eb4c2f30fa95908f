// A chunk of relationships, by type, with both ends in one integer: start × 2^32 + end.
<<match>>
RETURN type(r) AS type, count(*) AS seen, collect(<<id a>> * 4294967296 + <<id b>>) AS ends
