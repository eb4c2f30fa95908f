// How many paths one step has, and how many walks it has with the next. Only degrees are read.
MATCH (n)
WITH COUNT { <<arriving>> } AS arriving, COUNT { <<leaving>> } AS leaving
RETURN sum(arriving) AS singles, sum(toFloat(arriving) * leaving) AS pairs
