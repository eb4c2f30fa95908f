"""Where a batch of work gets its graph: from memory, or by reading its own part."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neoanalytics.graph.arrays import Ints, Objects, objects
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.source import Surroundings
from neoanalytics.methods.groups.arrays import GraphArrays

MEMBERS_AND_BOUNDARY = 1
EGONET_AND_BOUNDARY = 2
"""The hops to read around a community's members, and around an ego."""


@dataclass(frozen=True, eq=False)
class Part:
    """A graph in memory that holds all that its batches will ask for."""

    graph: AttributedGraph
    ignored: str | None = None
    """A property that defines the communities, and so must not be their focus."""

    @cached_property
    def arrays(self) -> GraphArrays:
        return GraphArrays.of(self.graph, self.ignored)

    @property
    def is_whole(self) -> bool:
        graph = self.graph
        return (len(graph.nodes), graph.adjacency.nnz) == (graph.node_count, 2 * graph.edge_count)

    def around(self, keys: Sequence[str], hops: int) -> "Part":
        return self

    def indices(self, keys: Sequence[str] | Objects) -> Ints:
        return np.searchsorted(self.graph.nodes.keys, objects(keys))


@dataclass(frozen=True, eq=False)
class Parts:
    """A graph that each batch reads its own part of. It pickles, for a cluster's workers."""

    surroundings: Surroundings
    ignored: str | None = None

    def around(self, keys: Sequence[str], hops: int) -> Part:
        return Part(self.surroundings.read(list(keys), hops), self.ignored)


Reader = Part | Parts
