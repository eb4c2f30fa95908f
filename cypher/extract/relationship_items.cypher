// How many values and list entries one property of the relationships holds.
MATCH ()-[r]->()
RETURN sum(size([] + r[$name])) AS items
