// A chunk of relationships with their ids, by type. Those of other types than $types are only counted.
<<match>>
WITH a, r, b, type(r) AS type
WITH a, r, b, type, type IN $types AS wanted
RETURN type, count(*) AS seen, collect(CASE WHEN wanted THEN <<id r>> END) AS ids,
       collect(CASE WHEN wanted THEN <<id a>> END) AS starts,
       collect(CASE WHEN wanted THEN <<id b>> END) AS ends
