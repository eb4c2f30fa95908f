// The user's nodes by their labels, and their relationships by type.
CALL () {
  MATCH (n) WHERE <<visible n>>
  WITH labels(n) AS labels, count(*) AS count
  RETURN collect([labels, count]) AS nodes
}
CALL () {
  MATCH (a)-[r]->(b) WHERE <<visible a>> AND <<visible b>>
  WITH type(r) AS type, count(*) AS count
  RETURN collect([type, count]) AS relationships
}
RETURN nodes, relationships
