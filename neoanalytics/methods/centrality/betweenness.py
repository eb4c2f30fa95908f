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
    place = np.argsort(order).astype(np.int32)
    rows = adjacency[order]
    offsets, neighbours = rows.indptr.astype(np.int64), place[rows.indices]
    batches = [place[sources[part]] for part in spans(len(sources), len(sources) // _BATCHES + 1)]

    def search(_: None, batch: Ints) -> Floats:
        return _dependencies(offsets, neighbours, batch)

    total = np.zeros(size)
    for part in map_batches(search, None, batches, description="Following shortest paths"):
        total += part
    return total[place] * size / (2 * max(len(sources), 1))


@kernel
def _dependencies(offsets: Ints, neighbours: Ints, sources: Ints) -> Floats:
    size = len(offsets) - 1
    total, paths, owed = np.zeros(size), np.zeros(size), np.zeros(size)
    distance = np.full(size, -1, np.int32)
    queue = np.empty(size, np.int32)
    successors = np.empty(len(neighbours) // 2 + 1, np.int32)
    first_successor = np.empty(size + 1, np.int64)
    for source in sources:
        queue[0], distance[source], paths[source] = source, 0, 1.0
        done, found, links = 0, 1, 0
        while done < found:
            node = queue[done]
            first_successor[done] = links
            done += 1
            onward, ways = distance[node] + 1, paths[node]
            for arc in range(offsets[node], offsets[node + 1]):
                other = neighbours[arc]
                if distance[other] < 0:
                    distance[other], queue[found] = onward, other
                    found += 1
                successors[links] = other
                links += distance[other] == onward
            for link in range(first_successor[done - 1], links):
                paths[successors[link]] += ways
        first_successor[found] = links
        for at in range(found - 1, -1, -1):
            node, beyond = queue[at], 0.0
            for link in range(first_successor[at], first_successor[at + 1]):
                beyond += owed[successors[link]]
            owed[node] = 1.0 / paths[node] + beyond
            if at:
                total[node] += paths[node] * beyond
            distance[node], paths[node] = -1, 0.0
    return total
