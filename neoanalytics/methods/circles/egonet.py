"""An egonet with everything that a search needs to know about the graph around it."""

from typing import NamedTuple

import numpy as np

from neoanalytics.graph.arrays import Bools, Floats, Ints, ranges
from neoanalytics.methods.communities.arrays import GraphArrays
from neoanalytics.methods.communities.tallies import surprise
from neoanalytics.methods.compiled import kernel


class Egonet(NamedTuple):
    """An ego and its neighbours. Edges and circles refer to *places* in `nodes`."""

    nodes: Ints
    ego: int
    starts: Ints
    neighbours: Ints
    surprises: Floats
    """The edges inside the egonet, by row, with the surprise of each."""
    degrees: Floats
    total_surprise: Floats
    """Each node's degree, and the surprise of all its edges, in the whole graph."""
    volume: float

    @classmethod
    def of(cls, graph: GraphArrays, ego: int) -> "Egonet":
        nodes = np.sort(np.append(graph.adjacent(ego), ego)).astype(np.int64)
        first, last = graph.starts[nodes], graph.starts[nodes + 1]
        rows = np.repeat(np.arange(len(nodes)), last - first)
        others, degrees = graph.neighbours[ranges(first, last)], graph.degrees[nodes]
        surprises = 1 - np.minimum(1, degrees[rows] * graph.degrees[others] / graph.volume)
        places = np.searchsorted(nodes, others) % len(nodes)
        inner = nodes[places] == others
        return cls(
            nodes,
            int(np.searchsorted(nodes, ego)),
            np.searchsorted(rows[inner], np.arange(len(nodes) + 1)),
            places[inner],
            surprises[inner],
            degrees,
            np.bincount(rows, surprises, len(nodes)).astype(np.float64),
            graph.volume,
        )

    @property
    def friendship_count(self) -> int:
        """Edges between friends."""
        return len(self.neighbours) // 2 - (len(self.nodes) - 1)

    def friendships(self) -> tuple[Ints, Ints]:
        """The two ends of each edge between friends, in both directions, by first end."""
        rows = np.repeat(np.arange(len(self.nodes)), np.diff(self.starts))
        kept = (rows != self.ego) & (self.neighbours != self.ego)
        return rows[kept], self.neighbours[kept]


class Traits(NamedTuple):
    """A few attributes of an egonet's nodes, as dense (nodes, attributes) matrices."""

    attributes: Ints
    """Ascending."""
    binary: Bools
    values: Floats
    reach: Floats
    """Σ surprise × the neighbour's value, over all of a node's edges in the whole graph."""

    @classmethod
    def of(cls, graph: GraphArrays, egonet: Egonet, attributes: Ints) -> "Traits":
        attributes = np.unique(attributes).astype(np.int64)
        slot = np.zeros(graph.attribute_count, np.uint32)
        slot[attributes] = np.arange(1, len(attributes) + 1)
        values, reach = np.zeros((2, len(egonet.nodes), len(attributes) + 1))
        _gather(graph, egonet.nodes, slot, values, reach)
        return cls(attributes, attributes >= graph.numeric_count, values[:, 1:], reach[:, 1:])

    def only(self, attributes: Ints) -> "Traits":
        """These attributes, in their order and packed for a kernel."""
        at = np.searchsorted(self.attributes, attributes)
        return Traits(
            self.attributes[at], self.binary[at], self.values.take(at, 1), self.reach.take(at, 1)
        )


@kernel
def _gather(graph: GraphArrays, nodes: Ints, slot: Ints, values: Floats, reach: Floats) -> None:
    """`slot` gives each attribute's column. Column 0 takes those that are not wanted."""
    rows, columns, stored = graph.attribute_starts, graph.attributes, graph.values
    for place, node in enumerate(nodes):
        for at in range(rows[node], rows[node + 1]):
            values[place, slot[columns[at]]] = stored[at]
        sums = reach[place]
        for other in graph.neighbours[graph.starts[node] : graph.starts[node + 1]]:
            weight = surprise(graph.degrees[node], graph.degrees[other], graph.volume)
            for at in range(rows[other], rows[other + 1]):
                sums[slot[columns[at]]] += weight * stored[at]
