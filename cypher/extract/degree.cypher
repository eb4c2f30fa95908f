// How many relationships one more step from these nodes would read.
UNWIND $ids AS wanted
MATCH (n) WHERE <<id n>> = wanted
RETURN sum(COUNT { (n)--() }) AS count
