// Remove a property that the run owns.
UNWIND $ids AS wanted
MATCH (n) WHERE <<id n>> = wanted
REMOVE n.<<property>>
RETURN count(n) AS count
