// How many neighbours these nodes have in the whole projection.
UNWIND $ids AS wanted
MATCH (n) WHERE <<id n>> = wanted
CALL (n) {
  CALL (n) { <<links>> }
  RETURN count(DISTINCT m) AS degree
}
RETURN collect(wanted) AS ids, collect(degree) AS degrees
