// The communities and supernodes of a run. The caller returns `found`.
MATCH (group:NA_Community|NA_Supernode {run: $run})
WITH <<id group>> AS found
