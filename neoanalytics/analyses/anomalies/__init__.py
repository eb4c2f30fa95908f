"""The `top` worst egonets, or communities given as for `score`, each with its reason.

`rank` is the paper's `normality`, any other score, or `combined`: how far a community is
leakier, sparser or less alike than its peers. Near-duplicates are folded, unless `top` is
0. Communities below `min_size` are left out: by default, egonets of fewer than 3 nodes.
With `scheduler`, the workers of that Dask cluster read and score the communities, and this
process never holds the graph.

Source: Perozzi and Akoglu, as for `score`, section 7.5. `combined` is this package's own.

>>> import networkx as nx, neoanalytics as na
>>> cliques = nx.ring_of_cliques(8, 5)
>>> cliques.add_edges_from(("stranger", node) for node in range(2, 40, 5))
>>> na.from_networkx(cliques).anomalies().communities[0].name
'stranger'
"""

from neoanalytics.analyses.anomalies.options import AnomaliesOptions
from neoanalytics.analyses.command import Command

COMMAND = Command(
    AnomaliesOptions,
    returns=".result.Anomalies",
    title="Odd groups",
    examples=(
        'anomalies --via "ACTED_IN,~ACTED_IN" --attribute-via ACTED_IN.genres',
        "anomalies --by louvain --top 5",
    ),
    subject="advised",
)
