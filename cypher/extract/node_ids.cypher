// All of the user's nodes. The caller returns `found`.
MATCH (n) WHERE <<visible n>>
WITH <<id n>> AS found
