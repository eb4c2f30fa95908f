// After `neoanalytics focus --write`: each outlier, why it is one, and members that it is tied to.
// Paths of two steps are there for clusters that were found with --via.
MATCH (outlier) WHERE outlier.na_focus_outlier
WITH outlier LIMIT 50
RETURN outlier, outlier.na_focus_reason AS reasons, COLLECT {
  MATCH tie = SHORTEST 1 (outlier)-[:!NA_MEMBER_OF]-{1,2}(member)
  WHERE any(cluster IN outlier.na_focus_outlier_of WHERE cluster IN member.na_focus)
  RETURN tie ORDER BY length(tie) LIMIT 5
} AS ties
