"""Betweenness centrality by Brandes' algorithm, from all sources or from a sample."""

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.kernels.compiled import kernel
from neoanalytics.parallel import each_batch, spans

_BATCHES = 32  # fixed, so that the order of the sums does not depend on the machine


def betweenness(adjacency: sparse.csr_array, sources: Ints) -> Floats:
    """(n,) the sum, over unordered pairs, of the share of their shortest paths through each node.

    With fewer than all `sources`, the sum is scaled up to an unbiased estimate.

    A leaf lies on no path, and its own paths are its neighbour's. So the searches leave the leaves
    out, and count each with its neighbour.
    """
    size, degrees = adjacency.shape[0], np.diff(adjacency.indptr)
    home, ends = np.arange(size), np.flatnonzero(degrees == 1)
    beside = adjacency.indices[adjacency.indptr[ends]]
    home[ends] = np.where(degrees[beside] > 1, beside, ends)
    leaf = home != np.arange(size)
    # Hubs first: the nodes that every search touches most then share a few cache lines.
    order = np.flatnonzero(~leaf)[np.argsort(-degrees[~leaf], kind="stable")]
    place = np.zeros(size, np.uint32)
    place[order] = np.arange(len(order))
    rows = adjacency[order]
    inner, weights = ~leaf[rows.indices], np.bincount(home)[order].astype(np.float64)
    offsets = np.append(0, np.cumsum(np.diff(rows.indptr) - (weights - 1))).astype(np.uint64)
    neighbours = place[rows.indices[inner]]
    starts, start, counts = np.unique(place[home[sources]], return_inverse=True, return_counts=True)
    leaves = np.bincount(start[leaf[sources]], minlength=len(starts))

    def search(_: None, at: slice) -> Floats:
        return _dependencies(offsets, neighbours, weights, starts[at], counts[at], leaves[at])

    total, batches = np.zeros(len(order)), spans(len(starts), len(starts) // _BATCHES + 1)
    for part in each_batch(search, None, batches, description="Following shortest paths"):
        total += part
    return np.where(leaf, 0, total[place]) * size / (2 * max(len(sources), 1))


# Every edge between two levels of a search can be followed from either of them. Both phases take
# the side with fewer arcs, which in a small world skips most arcs, and neither tests an arc's end.


@kernel
def _dependencies(
    offsets: Ints, neighbours: Ints, weights: Floats, sources: Ints, counts: Ints, leaves: Ints
) -> Floats:
    """A node stands for `weights` nodes, and a source for `counts` sources, some `leaves`."""
    size = len(offsets) - 1
    total, paths, owed, sums = np.zeros(size), np.zeros(size), np.zeros(size), np.zeros(size)
    queue = np.empty(size + 1, np.uint32)
    bounds, arcs = np.zeros(size + 2, np.int64), np.zeros(size + 1, np.int64)
    for at in range(len(sources)):
        source, count, reached = sources[at], counts[at], 0.0
        queue[0], paths[source], sums[source] = source, 1.0, 1.0
        depth = _descend(offsets, neighbours, queue, bounds, arcs, paths, sums)
        for level in range(depth - 1, 0, -1):
            nodes = queue[bounds[level] : bounds[level + 1]]
            if level + 1 < depth and arcs[level] <= arcs[level + 1]:
                _gather(offsets, neighbours, nodes, owed, sums)
            else:
                for node in nodes:
                    sums[node] = 0.0
                deeper = queue[bounds[level + 1] : bounds[min(level + 2, depth)]]
                _scatter(offsets, neighbours, deeper, owed, sums)
            for node in nodes:
                owed[node] = weights[node] / paths[node] + sums[node]
                total[node] += count * (paths[node] * sums[node] + (weights[node] - 1))
        for node in queue[: bounds[depth]]:
            paths[node] = owed[node] = sums[node] = 0.0
            reached += weights[node]
        total[source] += leaves[at] * (reached - 2)
    return total


@kernel
def _descend(
    offsets: Ints,
    neighbours: Ints,
    queue: Ints,
    bounds: Ints,
    arcs: Ints,
    paths: Floats,
    sums: Floats,
) -> int:
    """Count the shortest `paths` from `queue[0]`, and return the number of levels.

    Level d is `queue[bounds[d]:bounds[d + 1]]` and has `arcs[d]` arcs. `sums` is 0 until a node is
    reached.
    """
    depth, found, unseen = 0, 1, len(neighbours)
    while bounds[depth] < found:
        nodes, arcs[depth] = queue[bounds[depth] : found], 0
        for node in nodes:
            paths[node] = sums[node]
            arcs[depth] += np.int64(offsets[node + 1] - offsets[node])
        unseen -= arcs[depth]
        depth += 1
        bounds[depth] = found
        if unseen + len(paths) // 2 < arcs[depth - 1]:
            for place in range(len(paths)):
                queue[found] = place
                found += sums[place] == 0
            candidates, found = queue[bounds[depth] : found], bounds[depth]
            _gather(offsets, neighbours, candidates, paths, sums)
            for node in candidates:
                queue[found] = node
                found += sums[node] > 0
        else:
            for node in nodes:
                for arc in range(offsets[node], offsets[node + 1]):
                    queue[found] = other = neighbours[arc]
                    found += sums[other] == 0
                    sums[other] += paths[node]
    return depth


@kernel
def _gather(offsets: Ints, neighbours: Ints, nodes: Ints, values: Floats, sums: Floats) -> None:
    """Set the sum of each of `nodes` to that of its neighbours' values."""
    for node in nodes:
        total = 0.0
        for arc in range(offsets[node], offsets[node + 1]):
            total += values[neighbours[arc]]
        sums[node] = total


@kernel
def _scatter(offsets: Ints, neighbours: Ints, nodes: Ints, values: Floats, sums: Floats) -> None:
    """Add the value of each of `nodes` to its neighbours' sums."""
    for node in nodes:
        value = values[node]
        for arc in range(offsets[node], offsets[node + 1]):
            sums[neighbours[arc]] += value
