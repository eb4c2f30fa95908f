"""An attributed graph, and a list of communities, as the flat arrays that kernels take."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints, ranges
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.methods.traits import from_property
from neoanalytics.stats.rows import rarity, tf_idf


class GraphArrays(NamedTuple):
    """Edges and attributes by row. Degrees and counts are those of the whole graph.

    The attribute indices are unsigned, which spares the inner loops a test for negative ones.
    """

    starts: Ints
    neighbours: Ints
    degrees: Floats
    volume: float
    """Twice the number of edges (2m), and at least 1."""
    node_count: int
    attribute_starts: Ints
    attributes: Ints
    values: Floats
    """Each stored attribute's value, in (0, 1]."""
    directions: Floats
    """The same entries as TF-IDF vectors of length 1."""
    numeric_count: int
    attribute_count: int

    @classmethod
    def of(cls, graph: AttributedGraph, ignored: str | None = None) -> "GraphArrays":
        """No node has the attributes that come from the property `ignored`."""
        attributes, scaled = graph.attributes, graph.attributes.scaled
        if ignored is not None:
            scaled = scaled.copy()
            scaled.data *= ~from_property(attributes, ignored)[scaled.indices]
            scaled.eliminate_zeros()
        weights = np.append(np.ones(attributes.numeric_count), 1 + rarity(attributes.frequency))
        return cls(
            _flat(graph.adjacency.indptr, np.int64),
            _flat(graph.adjacency.indices, np.int32),
            _flat(graph.degrees, np.float64),
            max(2.0 * graph.edge_count, 1.0),
            int(graph.node_count),
            _flat(scaled.indptr, np.uint64),
            _flat(scaled.indices, np.uint32),
            _flat(scaled.data, np.float64),
            _flat(tf_idf(scaled, weights).data, np.float64),
            attributes.numeric_count,
            len(attributes),
        )

    def adjacent(self, node: int) -> Ints:
        return self.neighbours[self.starts[node] : self.starts[node + 1]]


class Communities(NamedTuple):
    """Community c is `members[starts[c]:starts[c + 1]]`, ascending and without repeats."""

    starts: Ints
    members: Ints

    @classmethod
    def of(cls, groups: Sequence[Ints | Sequence[int]]) -> "Communities":
        """From groups that already ascend."""
        starts = np.cumsum([0, *map(len, groups)], dtype=np.int64)
        return cls(starts, np.concatenate([np.zeros(0, np.int64), *groups]).astype(np.int64))

    @classmethod
    def egonets(cls, graph: GraphArrays, egos: Ints) -> "Communities":
        """Each ego with its neighbours."""
        first, last = graph.starts[egos], graph.starts[egos + 1]
        places, size = np.arange(len(egos)), len(graph.degrees)
        friends = np.repeat(places, last - first) * size + graph.neighbours[ranges(first, last)]
        members = np.sort(np.concatenate([friends, places * size + egos])) % size
        return cls(np.concatenate([[0], np.cumsum(last - first + 1)]), members)

    @property
    def sizes(self) -> Ints:
        return np.diff(self.starts)

    def at(self, place: int) -> Ints:
        return self.members[self.starts[place] : self.starts[place + 1]]


def _flat(values: Any, kind: type) -> Any:
    """One type and layout, so that each kernel is compiled once."""
    return np.require(values, kind, ["C", "W"])
