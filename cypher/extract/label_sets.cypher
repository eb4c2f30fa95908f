// How many nodes carry each set of labels.
MATCH (n) WHERE <<visible n>>
RETURN labels(n) AS labels, count(*) AS count
