// A chunk of relationships, by type, where node ids are too large to share an integer.
<<match>>
RETURN type(r) AS type, count(*) AS seen, collect(<<id a>>) AS starts, collect(<<id b>>) AS ends
