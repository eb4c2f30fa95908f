// One neighbour of each of some nodes by each step. A hub's later relationships are not looked at.
UNWIND $ids AS wanted
MATCH (n) WHERE <<id n>> = wanted
CALL (n) {
  MATCH (n)-[r]-(other) WHERE <<visible other>>
  WITH r, other LIMIT 500
  WITH type(r) AS type, startNode(r) = n AS outgoing, head(collect(other)) AS other
  RETURN type, outgoing, <<id other>> AS neighbour, labels(other) AS labels
}
RETURN wanted, type, outgoing, neighbour, labels
