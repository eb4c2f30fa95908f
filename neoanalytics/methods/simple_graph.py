"""The graph without types, direction, loops or parallel relationships."""

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.typed import TypedGraph


def simple_adjacency(graph: TypedGraph) -> sparse.csr_array:
    """(n, n) symmetric and boolean, with sorted int32 indices."""
    return adjacency_of(graph.start, graph.end, len(graph.nodes))


def adjacency_of(start: Ints, end: Ints, size: int) -> sparse.csr_array:
    """The same for any edges among `size` nodes."""
    ends = start[start != end], end[start != end]
    arcs = sparse.csr_array((np.ones(len(ends[0]), bool), ends), shape=(size, size))
    adjacency = sparse.csr_array(arcs + arcs.T)
    adjacency.sort_indices()
    return adjacency
