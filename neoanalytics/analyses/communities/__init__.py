"""Partition one kind of node by its ties, shared neighbours and attributes together.

Each source weighs as much as the evidence in it. Nodes are placed by the leading
eigenvectors of all sources, and clustered there. Without `about` or `label`, it takes the
graph's best subject. `count` is the number of communities; without it, the data decide.

Source: this package's own method, in docs/guide/communities.md.

>>> import networkx as nx, neoanalytics as na
>>> two_cliques = na.from_networkx(nx.barbell_graph(5, 0))
>>> sorted(sorted(found.members) for found in two_cliques.communities().communities)
[['0', '1', '2', '3', '4'], ['5', '6', '7', '8', '9']]
"""

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.communities.options import CommunitiesOptions

COMMAND = Command(
    CommunitiesOptions,
    returns=".result.Communities",
    title="Communities",
    examples=("communities", "communities --about Movie --count 6 --html map.html"),
    subject="always",
    prominent=True,
)
