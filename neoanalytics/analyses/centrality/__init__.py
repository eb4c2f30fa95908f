"""The `top` nodes, of `label` or of all, by one measure or by `all` six.

Three measures use profiles of `steps` steps. Contribution sums a node's share of each
sequence's paths, and diversity counts its sequences. Similarity sums cosine / distance²
over the nodes of its type within `radius`.

Degree, betweenness, eigenvector and pagerank, which `all` leaves out, ignore types. Degree
and pagerank can take a relationship property as `weight`. Betweenness follows shortest
paths from `samples` sources: 0 is all, and the default is all that take a few seconds. With
`about`, betweenness, eigenvector and pagerank follow only the links of that label's nodes.

Source: Li and Lin, as for `abstract`, section 4.1.

>>> import neoanalytics as na
>>> first = na.demo().centrality("degree", label="Person").nodes[0]
>>> first.name, first.sequences[0].sequence
('Meg Ryan', ('ACTED_IN',))
"""

from neoanalytics.analyses.centrality.options import CentralityOptions
from neoanalytics.analyses.command import Command

COMMAND = Command(
    CentralityOptions,
    returns=".result.Centrality",
    title="Central nodes",
    examples=("centrality --measure contribution --label Person", "centrality --measure all"),
    subject="any label",
)
