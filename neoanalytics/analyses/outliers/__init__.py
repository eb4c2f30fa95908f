"""The `top` nodes that fit least among the nodes of their own type, each with reasons.

A reason is a value that is extreme or rare given the node's neighbours, a count of ties far
from its peers', a missing tie that nearly all peers have, or dense surroundings. The score
is log₁₀(1 + 1 / E), where chance would give the type E such nodes. All types are ranked
together, unless `about` names one label.

Source: this package's own method, in docs/guide/outliers.md.

>>> import networkx as nx, neoanalytics as na
>>> ring = nx.cycle_graph(40)
>>> nx.set_node_attributes(ring, {n: 30 + n % 7 for n in ring} | {5: 330}, "age")
>>> worst = na.from_networkx(ring).outliers().nodes[0]
>>> worst.id, worst.significant
('5', True)
"""

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.outliers.options import OutliersOptions

COMMAND = Command(
    OutliersOptions,
    returns=".result.Outliers",
    title="Outliers",
    examples=("outliers", "outliers --about Person --top 20"),
    subject="any label",
    prominent=True,
)
