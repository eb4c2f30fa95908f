// The superedges and member links of a run. The caller returns `found`.
MATCH (:NA_Community|NA_Supernode {run: $run})<-[r:NA_MEMBER_OF|NA_SUPEREDGE]-()
WITH <<id r>> AS found
