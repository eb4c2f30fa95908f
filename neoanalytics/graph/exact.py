"""Comparing values more finely than attributes hold them.

An attribute is a float, which holds a time to the second and an integer up to 2⁵³. Its *rest* is
what that leaves out: the nanoseconds, or the difference. Values compare as pairs of the two.
"""

from dataclasses import replace

import numpy as np

from neoanalytics.graph.arrays import Floats
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.encoding import EXACT_INTEGERS, Encoding, Numbers
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.source import Properties


def with_rests(graph: AttributedGraph, properties: Properties) -> AttributedGraph:
    """`graph` with the rests of those attributes that have any."""
    attributes, rests = graph.attributes, {}
    for attribute in range(attributes.numeric_count):
        if attributes.counts_seconds(attribute):
            continue
        largest = max(-attributes.low[attribute], attributes.high[attribute])
        own = rests_of(properties, graph.nodes, attributes.encoding_of(attribute), largest)
        if own is not None:
            rests[attribute] = own
    return replace(graph, attributes=replace(attributes, rests=rests)) if rests else graph


def rests_of(
    properties: Properties, nodes: Nodes, encoding: Encoding, largest: float
) -> Floats | None:
    """The rest of each node's value, or None if none of the size `largest` or less can have one."""
    short = encoding.kind == "number" and largest < EXACT_INTEGERS
    if short or not encoding.is_exact() or encoding.used_forms() == ["date"]:
        return None
    (found,) = properties.values(nodes, [replace(encoding, rests=True)])
    assert isinstance(found, Numbers)
    rests = np.zeros(len(nodes))
    rests[found.rows] = np.nan_to_num(found.values)
    return rests if rests.any() else None
