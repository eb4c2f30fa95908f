// After `neoanalytics influence --write`: the seeds, with the neighbours that they reach most often.
MATCH (seed) WHERE seed.na_influence IS NOT NULL
RETURN seed, seed.na_influence_gain AS gain, COLLECT {
  MATCH tie = (seed)--(other) WHERE other.na_influence_reach IS NOT NULL
  RETURN tie ORDER BY other.na_influence_reach DESC LIMIT 15
} AS ties ORDER BY seed.na_influence
