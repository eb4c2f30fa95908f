// How many nodes carry each set of labels.
MATCH (n) WHERE <<member>>
RETURN labels(n) AS labels, count(*) AS count
