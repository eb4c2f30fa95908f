// The nodes from which the model is inferred: of each set of labels, those below its cut.
MATCH (n)
WITH labels(n) AS labels, <<id n>> AS found
WITH labels, found, found % $modulus * $multiplier % $modulus AS spread WHERE spread < $highest
WITH labels, found, spread,
     head([place IN range(0, size($sets) - 1)
           WHERE size($sets[place]) = size(labels) AND all(label IN labels WHERE label IN $sets[place])
           | $cuts[place]]) AS cut
WHERE spread < cut
RETURN labels, collect(found) AS ids
