"""Parts of a projected graph that is held whole."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes


@dataclass(frozen=True, eq=False)
class HeldSurroundings:
    """`Surroundings` cut from a graph in memory, which travels with it when it is pickled."""

    graph: AttributedGraph

    def nodes(self) -> Nodes:
        return self.graph.nodes

    def locate(self, names: Sequence[str]) -> list[str]:
        return list(self.graph.nodes.keys_at(self.graph.nodes.find_all(names)))

    def read(self, keys: Sequence[str], hops: int) -> AttributedGraph:
        graph = self.graph
        rows = np.unique(graph.nodes.find_all(keys))
        inner = rows[:0]
        for _ in range(hops):
            inner, rows = rows, np.union1d(rows, graph.adjacency[rows].indices)
        is_inner = np.isin(rows, inner)
        return replace(
            graph,
            nodes=graph.nodes.take(rows),
            adjacency=_touching(graph.adjacency, rows, is_inner),
            arcs=_touching(graph.arcs, rows, is_inner),
            attributes=graph.attributes.take(rows),
            degrees=graph.degrees[rows],
        )


def _touching(matrix: sparse.csr_array, rows: Ints, is_inner: Bools) -> sparse.csr_array:
    """The entries among `rows` that have an inner end."""
    part = matrix[rows][:, rows]
    part.data *= np.repeat(is_inner, np.diff(part.indptr)) | is_inner[part.indices]
    part.eliminate_zeros()
    part.sort_indices()
    return part
