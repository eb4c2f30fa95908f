// For one direction: each type's relationships, distinct pairs and distinct nodes on this side, by
// the main labels at both ends. A node's main label is its first in $order.
MATCH (n) WHERE <<visible n>>
CALL (n) {
  MATCH (n)<<arrow>>(m) WHERE <<visible m>>
  RETURN type(r) AS type, head([label IN $order WHERE label IN labels(m)]) AS far,
         count(*) AS count, count(DISTINCT m) AS pairs
}
RETURN head([label IN $order WHERE label IN labels(n)]) AS near, type, far,
       sum(count) AS count, sum(pairs) AS pairs, count(*) AS nodes
