"""Cores: connected sets of heavy edges, from which clusters grow (Procedure P2)."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from neoanalytics.analyses.focus.method.growth import Network, among
from neoanalytics.analyses.focus.method.space import Space, centre_on, distance
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.kernels.compiled import kernel
from neoanalytics.methods.louvain import louvain

_SMALLEST_SPLIT = 8  # two parts of mean degree 3 need four nodes each
_BRIDGES = 0.15  # Louvain splits any core, so only a part that is plainly apart counts
_DENSE_DEGREE = 3  # a tree or a ring, which has 2 at most, has few edges outward anyway
"""A part splits off with at most that share of its edges outward, and this mean degree within."""


def seeded_cores(
    network: Network, space: Space, heavy: Bools, seeds: Ints, reach: float
) -> list[Ints]:
    """Around each seed in turn, the unclaimed nodes that `heavy` edges join to it, seed first.

    A core stops at `reach` from its seed, so that a chain of small steps joins no unlike nodes.
    """
    nodes, bounds = _claim(network, space, heavy, seeds, reach)
    starts, stops = bounds[:-1], bounds[1:]
    proper = stops - starts > 1
    return [nodes[start:stop] for start, stop in zip(starts[proper], stops[proper], strict=True)]


@kernel
def _claim(
    network: Network, space: Space, heavy: Bools, seeds: Ints, reach: float
) -> tuple[Ints, Ints]:
    size = len(network.strength)
    claimed = np.zeros(size, np.bool_)
    queue, bounds = np.zeros(size, np.int64), np.zeros(len(seeds) + 1, np.int64)
    head = tail = 0
    for place in range(len(seeds)):
        seed = seeds[place]
        centre = centre_on(space, seed)
        if not claimed[seed] and distance(space, centre, seed) <= reach:
            claimed[seed], queue[tail] = True, seed
            tail += 1
        while head < tail:
            for edge in range(network.indptr[queue[head]], network.indptr[queue[head] + 1]):
                other = np.int64(network.indices[edge])
                free = heavy[edge] and not claimed[other] and network.complete[other]
                if free and distance(space, centre, other) <= reach:
                    claimed[other], queue[tail] = True, other
                    tail += 1
            head += 1
        bounds[place + 1] = tail
    return queue, bounds


def split_at_bridges(network: Network, adjacency: sparse.csr_array, core: Ints) -> list[Ints]:
    """`core`, with each dense part that hangs on by a few edges as a core of its own.

    Two groups with the same values are joined by heavy edges, however few.
    """
    if len(core) < _SMALLEST_SPLIT:
        return [core]
    nodes = np.sort(core)
    ends = network.indices[network.edges_of(nodes)]
    starts = np.repeat(np.arange(len(nodes)), network.indptr[nodes + 1] - network.indptr[nodes])
    inside = among(ends, nodes)
    first, second = starts[inside], np.searchsorted(nodes, ends[inside])
    group = louvain(len(nodes), first, second, 1.0, np.random.default_rng(0))
    volume = np.bincount(group[first])
    cut = np.bincount(group[first], group[first] != group[second])
    apart = (cut <= _BRIDGES * volume) & (volume - cut >= _DENSE_DEGREE * np.bincount(group))
    if not apart.any():
        return [core]
    group = group[np.searchsorted(nodes, core)]
    parts = [core[group == number] for number in np.flatnonzero(apart)]
    return parts + [part for part in components(adjacency, core[~apart[group]]) if len(part) > 1]


def components(edges: sparse.csr_array, nodes: Ints) -> list[Ints]:
    """The connected components that `edges` leave among `nodes`."""
    if not len(nodes):
        return []
    _, component = csgraph.connected_components(edges[nodes][:, nodes], directed=False)
    ordered = nodes[np.argsort(component, kind="stable")].astype(np.int64)
    return np.split(ordered, np.cumsum(np.bincount(component))[:-1])
