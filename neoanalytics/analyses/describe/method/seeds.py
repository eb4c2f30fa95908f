"""Where the search starts when the analyst gives nothing (section 4.2 of the paper)."""

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Ints, ranges
from neoanalytics.kernels.compiled import kernel


def spread_out(adjacency: sparse.csr_array, order: Ints, distance: int) -> Ints:
    """Each node of `order` that has an edge and is at least `distance` from all taken before it.

    >>> path = sparse.csr_array(np.eye(5, k=1) + np.eye(5, k=-1))
    >>> spread_out(path, np.arange(5), 2).tolist()
    [0, 2, 4]
    """
    starts, neighbours = adjacency.indptr.astype(np.int64), adjacency.indices.astype(np.int32)
    return _spread_out(starts, neighbours, order.astype(np.int64), min(distance, len(order)))


def nearest_neighbours(
    adjacency: sparse.csr_array, scaled: sparse.csr_array, priority: Ints, nodes: Ints
) -> Ints:
    """For each of `nodes`, the neighbour whose attributes are most alike; itself if it has none.

    Likeness is Σ min / Σ max over the attributes `scaled` to [0, 1], which for binary ones is the
    Jaccard index. The highest `priority` wins a tie.
    """
    starts, stops = adjacency.indptr[nodes], adjacency.indptr[nodes + 1]
    owners = np.repeat(np.arange(len(nodes)), stops - starts)
    others = adjacency.indices[ranges(starts, stops)]
    own, theirs = scaled[nodes[owners]], scaled[others]
    shared = own.minimum(theirs).sum(axis=1)
    either = own.sum(axis=1) + theirs.sum(axis=1) - shared
    likeness = shared / np.where(either > 0, either, 1)
    ranked = others[np.lexsort((priority[others], likeness, owners))]
    nearest, linked = nodes.copy(), stops > starts
    nearest[linked] = ranked[np.cumsum(stops - starts)[linked] - 1]
    return nearest


@kernel
def _spread_out(starts: Ints, neighbours: Ints, order: Ints, distance: int) -> Ints:
    """`shortfall` is how much too near a node lies to those taken."""
    shortfall = np.zeros(len(order), np.int64)
    queue, taken = np.empty(len(order), np.int64), np.empty(len(order), np.int64)
    count = 0
    for node in order:
        if shortfall[node] or starts[node] == starts[node + 1]:
            continue
        taken[count] = queue[0] = node
        shortfall[node] = distance
        count, head, tail = count + 1, 0, 1
        while head < tail and shortfall[queue[head]] > 1:
            near = queue[head]
            head += 1
            for other in neighbours[starts[near] : starts[near + 1]]:
                if shortfall[other] < shortfall[near] - 1:
                    shortfall[other] = shortfall[near] - 1
                    queue[tail] = other
                    tail += 1
    return taken[:count]
