"""The attributed graph that the attributed methods see with these options.

It is simple and undirected, with a row of binary and numeric attributes for each node.

Source: this package's own rules, in docs/projection.md.

>>> import neoanalytics as na
>>> co_stars = na.demo().project(via="ACTED_IN,~ACTED_IN", attribute_via="ACTED_IN.genres")
>>> co_stars.node_count, co_stars.edge_count
(256, 880)
"""

from neoanalytics.analyses.command import Command
from neoanalytics.options import WithProjection

COMMAND = Command(WithProjection, returns="neoanalytics.graph.attributed.AttributedGraph")
