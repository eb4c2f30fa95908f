"""Comparing values more finely than attributes hold them.

An attribute is a float, which holds a time to the second and an integer up to 2⁵³. Its *rest* is
what that leaves out: the nanoseconds, or the difference. Values compare as pairs of the two.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from neoanalytics.graph.arrays import Floats
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.encoding import EXACT_INTEGERS, Encoding, Numbers, Values
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.source import Properties

ReadValues = Callable[[Encoding], Values]
"""One property of some nodes, or of some relationships."""


def with_rests(graph: AttributedGraph, properties: Properties) -> AttributedGraph:
    """`graph` with the rests of those attributes that have any."""
    attributes, rests, read = graph.attributes, {}, reader_of(properties, graph.nodes)
    for attribute in range(attributes.numeric_count):
        if attributes.counts_seconds(attribute):
            continue
        largest = max(-attributes.low[attribute], attributes.high[attribute])
        own = rests_of(read, len(graph.nodes), attributes.encoding_of(attribute), largest)
        if own is not None:
            rests[attribute] = own
    return replace(graph, attributes=replace(attributes, rests=rests)) if rests else graph


def reader_of(properties: Properties, nodes: Nodes) -> ReadValues:
    return lambda encoding: properties.values(nodes, [encoding])[0]


def rests_of(read: ReadValues, size: int, encoding: Encoding, largest: float) -> Floats | None:
    """The rest of each of `size` values, or None if none up to `largest` can have one."""
    short = encoding.kind == "number" and largest < EXACT_INTEGERS
    if short or not encoding.is_exact() or encoding.used_forms() == ["date"]:
        return None
    found = read(replace(encoding, rests=True))
    assert isinstance(found, Numbers)
    rests = np.zeros(size)
    rests[found.rows] = np.nan_to_num(found.values)
    return rests if rests.any() else None
