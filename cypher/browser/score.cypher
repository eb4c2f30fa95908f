// After `neoanalytics score --write`: the five most normal communities, each with its members
// and the relationships among them. Click a community's node for its scores and traits.
MATCH (community:NA_Community {run: 'score'})
WITH community ORDER BY coalesce(community.normality, -2) DESC LIMIT 5
MATCH (n) WHERE community.community IN n.na_score_communities
OPTIONAL MATCH (n)-[r]->(m) WHERE community.community IN m.na_score_communities
RETURN community, n, r, m LIMIT 1000
