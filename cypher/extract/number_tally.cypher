// Statistics of numeric attributes over all nodes of a projection, for each place in a list.
MATCH (n) WHERE <<member>>
UNWIND $names AS name
WITH n, name, n[name] AS stored
WITH name, [] + <<value>> AS numbers
UNWIND range(0, coalesce(size(numbers), 0) - 1) AS place
WITH name, place, numbers[place] AS number WHERE -$largest <= number <= $largest
RETURN name, place, count(*) AS count, min(number) AS low, max(number) AS high,
       avg(number) AS mean, stDevP(number) AS deviation
ORDER BY place
