"""The overlapping circles of `ego`, or of `all` nodes, each with the traits that mark it.

A circle is a part of the egonet that a local search has made as normal as it can, in the
sense of `score`. Their number is `count`, or chosen from the data. With `communities`,
given as for `score`, those circles are improved instead. `summary` picks that many circles
by normality, coverage and diversity, in the proportions `summary_weights`. `top` limits
only the table that is shown. With `scheduler`, the workers of that Dask cluster read and
search the egonets of `all`, and this process never holds the graph.

Source: Perozzi and Akoglu, as for `score`, sections 4 to 6.

>>> import networkx as nx, neoanalytics as na
>>> two_cliques = na.from_networkx(nx.windmill_graph(2, 5))  # which share node 0
>>> sorted(sorted(circle.members) for circle in two_cliques.circles("0").circles)
[['0', '1', '2', '3', '4'], ['0', '5', '6', '7', '8']]
"""

from neoanalytics.analyses.circles.options import CirclesOptions
from neoanalytics.analyses.command import Command

COMMAND = Command(
    CirclesOptions,
    returns=".result.Circles",
    title="Circles",
    examples=(
        'circles --ego "Meg Ryan" --via "ACTED_IN,~ACTED_IN" '
        "--attribute-via ACTED_IN.genres --summary 4 --html circles.html",
        'circles --all --via "ACTED_IN,~ACTED_IN" --attribute-via ACTED_IN.genres --write',
    ),
    needs=("ego",),
)
