// After `neoanalytics circles --write`: the first eight circles, each with its members and the
// relationships among them. With --link, Browser also joins each circle to its members.
// For one circle, ask for its number instead: MATCH (n) WHERE 0 IN n.na_circles RETURN n
MATCH (circle:NA_Community {run: 'circles'}) WHERE circle.number < 8
MATCH (n) WHERE circle.number IN n.na_circles
OPTIONAL MATCH (n)-[r]->(m) WHERE circle.number IN m.na_circles OR m = circle
RETURN circle, n, r, m LIMIT 1000
