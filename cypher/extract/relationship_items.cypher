// The types that have one property, and how many values and list entries it holds on each.
MATCH ()-[r<<types>>]->() WHERE r[$name] IS NOT NULL
RETURN type(r) AS type, sum(size([] + r[$name])) AS items
