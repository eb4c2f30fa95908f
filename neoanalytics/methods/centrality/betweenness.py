"""Betweenness centrality by Brandes' algorithm, from all sources or from a sample."""

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.methods.compiled import kernel
from neoanalytics.parallel import map_batches, spans

_BATCHES = 32


def betweenness(adjacency: sparse.csr_array, sources: Ints) -> Floats:
    """(n,) the sum, over unordered pairs, of the share of their shortest paths through each node.

    With fewer than all `sources`, the sum is scaled up to an unbiased estimate.
    """
    size = adjacency.shape[0]
    # Hubs first: the nodes that every search touches most then share a few cache lines.
    order = np.argsort(-np.diff(adjacency.indptr), kind="stable")
    place = np.argsort(order).astype(np.uint32)
    rows = adjacency[order]
    offsets, neighbours = rows.indptr.astype(np.uint64), place[rows.indices]
    batches = [place[sources[part]] for part in spans(len(sources), len(sources) // _BATCHES + 1)]

    def search(_: None, batch: Ints) -> Floats:
        return _dependencies(offsets, neighbours, batch)

    total = np.zeros(size)
    for part in map_batches(search, None, batches, description="Following shortest paths"):
        total += part
    return total[place] * size / (2 * max(len(sources), 1))


# Every edge between two levels of a search can be followed from either of them. Both phases take
# the side with fewer arcs, which in a small world skips most arcs, and neither tests an arc's end.


@kernel
def _dependencies(offsets: Ints, neighbours: Ints, sources: Ints) -> Floats:
    size = len(offsets) - 1
    total, paths, owed, sums = np.zeros(size), np.zeros(size), np.zeros(size), np.zeros(size)
    queue = np.empty(size + 1, np.uint32)
    bounds, arcs = np.zeros(size + 2, np.int64), np.zeros(size + 1, np.int64)
    for source in sources:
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
                owed[node] = 1.0 / paths[node] + sums[node]
                total[node] += paths[node] * sums[node]
        for node in queue[: bounds[depth]]:
            paths[node] = owed[node] = sums[node] = 0.0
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
