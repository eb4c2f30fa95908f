// The weights of the relationships that a projection follows.
MATCH (a)-[r<<types>>]->(b) WHERE <<visible a>> AND <<visible b>>
WITH CASE WHEN -$largest <= r[$name] <= $largest THEN toFloat(r[$name]) END AS weight
WITH weight, CASE WHEN weight > 0 THEN weight END AS positive
RETURN count(positive) AS positive, count(weight) - count(positive) AS others,
       count(*) - count(weight) AS missing, coalesce(avg(positive), 0.0) AS mean
