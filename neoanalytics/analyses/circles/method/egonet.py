"""An egonet with everything that a search needs to know about the graph around it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from neoanalytics.analyses.score.method.tallies import surprise
from neoanalytics.graph.arrays import Bools, Floats, Ints, ranges
from neoanalytics.kernels.compiled import kernel
from neoanalytics.methods.groups.arrays import GraphArrays
from neoanalytics.parallel import spans

_FEW_CELLS, _MOST_CELLS = 2**17, 2**22  # nodes × attributes: up to 1 MB is kept, and 32 MB held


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
        friends = graph.adjacent(ego)
        nodes = np.empty(len(friends) + 1, np.int64)
        nodes[0], nodes[1:] = ego, friends
        nodes.sort()
        first, last = graph.starts[nodes], graph.starts[nodes + 1]
        rows = np.arange(len(nodes)).repeat(last - first)
        others, degrees = graph.neighbours[ranges(first, last)], graph.degrees[nodes]
        surprises = 1 - np.minimum(1, degrees[rows] * graph.degrees[others] / graph.volume)
        places = nodes[:-1].searchsorted(others)
        (inner,) = (nodes[places] == others).nonzero()
        return cls(
            nodes,
            int(nodes.searchsorted(ego)),
            rows[inner].searchsorted(np.arange(len(nodes) + 1)),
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
        rows = np.arange(len(self.nodes)).repeat(self.starts[1:] - self.starts[:-1])
        kept = (rows != self.ego) & (self.neighbours != self.ego)
        return rows[kept], self.neighbours[kept]

    def friends_in(self, circles: Bools) -> tuple[Ints, Ints, Floats]:
        """For each friend in each of `circles`: the row, its place, and its friendships there."""
        friends = circles.copy()
        friends[:, self.ego] = False
        rows, places = np.divmod(friends.ravel().nonzero()[0], len(self.nodes))
        ties = np.zeros(len(rows))
        _count_ties(self.starts, self.neighbours, friends, rows, places, ties)
        return rows, places, ties


class Traits(NamedTuple):
    """Some attributes of an egonet's nodes, as dense (nodes, attributes) matrices."""

    binary: Bools
    values: Floats
    reach: Floats
    """Σ surprise × the neighbour's value, over all of a node's edges in the whole graph."""

    @classmethod
    def of(cls, graph: GraphArrays, egonet: Egonet, attributes: Ints) -> "Traits":
        """For distinct `attributes`. The matrices have one more column, which means nothing."""
        slot = np.full(graph.attribute_count, len(attributes), np.uint32)
        slot[attributes] = np.arange(len(attributes))
        shape = len(egonet.nodes), len(attributes) + 1
        traits = cls(attributes >= graph.numeric_count, np.zeros(shape), np.zeros(shape))
        _gather(graph, egonet.nodes, slot, traits.values, traits.reach)
        return traits


@dataclass(frozen=True, eq=False)
class TraitReader:
    """Reads `Traits` for many circles: all of them once if they are few, or else as needed."""

    graph: GraphArrays
    egonet: Egonet

    def batches(self, attributes: Ints) -> Iterator[tuple[slice, Traits, Ints]]:
        """For a row of `attributes` a circle: some rows, their traits, and their columns there."""
        size = len(self.egonet.nodes)
        if size * self.graph.attribute_count <= _FEW_CELLS:
            yield slice(None), self._all, attributes
            return
        for span in spans(len(attributes), max(1, _MOST_CELLS // (attributes.shape[1] * size))):
            wanted = np.unique(attributes[span])
            traits = Traits.of(self.graph, self.egonet, wanted)
            yield span, traits, wanted.searchsorted(attributes[span])

    @cached_property
    def _all(self) -> Traits:
        return Traits.of(self.graph, self.egonet, np.arange(self.graph.attribute_count))


@kernel
def _count_ties(
    starts: Ints, neighbours: Ints, inside: Bools, rows: Ints, places: Ints, ties: Floats
) -> None:
    for entry in range(len(rows)):
        count = 0
        for at in range(starts[places[entry]], starts[places[entry] + 1]):
            count += inside[rows[entry], neighbours[at]]
        ties[entry] = count


@kernel
def _gather(graph: GraphArrays, nodes: Ints, slot: Ints, values: Floats, reach: Floats) -> None:
    """`slot` gives each attribute's column. The last takes those that are not wanted."""
    rows, columns, stored = graph.attribute_starts, graph.attributes, graph.values
    for place, node in enumerate(nodes):
        for at in range(rows[node], rows[node + 1]):
            values[place, slot[columns[at]]] = stored[at]
        sums = reach[place]
        for other in graph.neighbours[graph.starts[node] : graph.starts[node + 1]]:
            weight = surprise(graph.degrees[node], graph.degrees[other], graph.volume)
            for at in range(rows[other], rows[other + 1]):
                sums[slot[columns[at]]] += weight * stored[at]
