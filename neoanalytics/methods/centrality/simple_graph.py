"""The graph without types, direction, loops or parallel relationships."""

import numpy as np
from scipy import sparse

from neoanalytics.graph.typed import TypedGraph


def simple_adjacency(graph: TypedGraph) -> sparse.csr_array:
    """(n, n) symmetric and boolean, with sorted int32 indices."""
    proper = graph.start != graph.end
    ends = graph.start[proper], graph.end[proper]
    size = len(graph.nodes)
    arcs = sparse.csr_array((np.ones(len(ends[0]), bool), ends), shape=(size, size))
    adjacency = sparse.csr_array(arcs + arcs.T)
    adjacency.sort_indices()
    return adjacency
