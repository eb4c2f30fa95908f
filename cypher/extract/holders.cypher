// The nodes that have a run's property. The caller returns `found`.
MATCH (n) WHERE n.<<property>> IS NOT NULL
WITH <<id n>> AS found
