// The number of relationships of each of some types, from the count store.
RETURN [<<counts>>] AS counts
