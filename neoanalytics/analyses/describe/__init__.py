"""The `top` cohesive groups that a short query on attributes selects exactly.

The search climbs to a dense group, fits a query to it, and climbs again from the nodes that
the query selects. It begins at each `start` (a node, or a list of nodes), at `communities`
or `by` as for `score`, at the communities that the run `from_run` wrote, and at the nodes
that fit `query`. With none of these it begins at nodes `distance` apart, and describes the
best `candidates` dense groups that they lead to. No two communities have a Jaccard index
above `overlap`. With `rounds=0`, `query` is scored as it stands.

A description has at most `max_attributes` attributes (0 is any number) and round
thresholds. `as_published` has neither, and fits each group as closely as it can.

Source: DCM, in Pool, Bonchi and van Leeuwen, "Description-Driven Community Detection".

>>> import networkx as nx, neoanalytics as na
>>> cliques, tastes = nx.ring_of_cliques(3, 5), ["jazz", "folk", "soul"]
>>> nx.set_node_attributes(cliques, {node: tastes[node // 5] for node in cliques}, "likes")
>>> sorted(found.description for found in na.from_networkx(cliques).describe().communities)
['likes=folk', 'likes=jazz', 'likes=soul']
"""

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.describe.options import DescribeOptions

COMMAND = Command(
    DescribeOptions,
    returns=".result.DescribedCommunities",
    title="Described communities",
    examples=(
        "describe --html described.html",
        'describe --start "Meg Ryan" --via "ACTED_IN,~ACTED_IN" --attribute-via ACTED_IN.genres',
        "describe --query 'genres=Romance AND year > 1990' --via '~ACTED_IN,ACTED_IN'",
    ),
    subject="advised",
)
