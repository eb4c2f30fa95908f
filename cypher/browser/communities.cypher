// After `neoanalytics communities --write`: the largest communities, each with its five most typical
// members and a few of their ties. For all of one: MATCH (n) WHERE n.na_community = 0 RETURN n
MATCH (n) WHERE n.na_community < 20 AND n.na_community_rank <= 5
MATCH (c:NA_Community {run: 'community'}) WHERE c.number = n.na_community
RETURN c, n, COLLECT { MATCH tie = (n)--() RETURN tie LIMIT 4 } AS ties
ORDER BY c.number, n.na_community_rank
