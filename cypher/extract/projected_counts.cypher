// The size of a projection, and the degrees of its hubs, which would be costly to count again.
MATCH (n) WHERE <<member>>
CALL (n) {
  CALL (n) { <<links>> }
  RETURN count(DISTINCT m) AS degree
}
RETURN count(*) AS nodes, sum(degree) / 2 AS edges,
       collect(CASE WHEN degree >= $hub THEN <<id n>> END) AS hubs,
       collect(CASE WHEN degree >= $hub THEN degree END) AS degrees
