// The nodes that meet a condition. The caller returns `found`.
MATCH (n) WHERE <<member>>
WITH <<id n>> AS found
