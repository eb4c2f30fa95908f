"""A weighted graph as a list of linked pairs, and the merge operation on it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.kernels.compiled import kernel

ABSENT = -1.0
"""The weight of a direction without an arc. A merged arc may fade to 0 and still be present."""

_FAINT = 1e-100  # factors are applied from here on, long before they could underflow


@dataclass(frozen=True, eq=False)
class Links:
    """The m pairs of nodes that an arc joins in either direction, each pair once."""

    node_count: int
    ends: Ints
    """(m, 2) int64."""
    weights: Floats
    """(m, 2) from the first end to the second, and back."""

    @classmethod
    def of(cls, arcs: sparse.csr_array) -> "Links":
        """The links of a matrix of non-negative weights. Zeros and loops are no arcs."""
        both = sparse.csr_array(sparse.triu(arcs + 1j * arcs.T, k=1))  # both ways in one entry
        both.eliminate_zeros()
        pairs = both.tocoo()
        weights = np.column_stack([pairs.data.real, pairs.data.imag])
        ends = np.column_stack([pairs.row, pairs.col]).astype(np.int64)
        return cls(arcs.shape[0], ends, np.where(weights > 0, weights, ABSENT))

    @cached_property
    def matrix(self) -> sparse.coo_array:
        """(n, n) the weighted adjacency matrix."""
        present = self.weights.ravel() >= 0
        places = self.ends.ravel()[present], self.ends[:, ::-1].ravel()[present]
        return sparse.coo_array((self.weights.ravel()[present], places), (self.node_count,) * 2)

    @cached_property
    def neighbours(self) -> tuple[Ints, Ints]:
        """(2m,) each: both ends of every link, both ways round, sorted by the first."""
        ends = self.ends.ravel()
        order = np.argsort(ends, kind="stable")
        return ends[order], ends[order ^ 1]

    @cached_property
    def symmetric(self) -> bool:
        return bool(np.array_equal(self.weights[:, 0], self.weights[:, 1]))

    @cached_property
    def component_count(self) -> int:
        return int(components(self.node_count, self.ends).max()) + 1

    def merged(self, merges: Ints) -> tuple["Links", Ints, Ints]:
        """Merge the supernodes that hold each pair of `merges` (k, 2), in order (Definition 2).

        With w(x, y) = ω1 and w(y, x) = ω2, arcs into x and out of y are scaled by (1 + ω1) / 2,
        and arcs into y and out of x by (1 + ω2) / 2. Two arcs that become one are averaged.
        Returns the new links, each node's supernode, and an old link behind each new one.

        >>> path = Links.of(sparse.csr_array([[0, 0.5, 0], [0.5, 0, 0.2], [0, 0.2, 0]]))
        >>> links, supernode, _ = path.merged(np.array([[0, 1]]))
        >>> supernode.tolist(), links.weights.round(3).tolist()
        ([0, 0, 1], [[0.15, 0.15]])
        """
        ends, weights = self.ends.copy(), self.weights.copy()
        merges = np.ascontiguousarray(merges, dtype=np.int64)
        supernode = components(self.node_count, merges)
        merging = np.bincount(supernode)[supernode] > 1
        alive = np.ones(len(ends), dtype=np.bool_)
        affected = np.flatnonzero(merging[ends[:, 0]] | merging[ends[:, 1]])
        _replay(ends.ravel(), weights.ravel(), alive, affected, merges, self.node_count)
        kept = np.flatnonzero(alive)
        ends, weights = supernode[ends.take(kept, axis=0)], weights.take(kept, axis=0)
        return Links(int(supernode.max()) + 1, ends, weights), supernode, kept


def pair_graph(node_count: int, pairs: Ints, values: Ints | None = None) -> sparse.csr_array:
    """(n, n) with an entry for each of `pairs` (k, 2), for SciPy's graph routines."""
    entries = np.ones(len(pairs)) if values is None else values.astype(np.float64)
    places = pairs[:, 0].astype(np.int32), pairs[:, 1].astype(np.int32)
    return sparse.csr_array((entries, places), shape=(node_count, node_count))


def components(node_count: int, pairs: Ints) -> Ints:
    """Each node's connected component under `pairs`, numbered in order of their first nodes."""
    _, labels = csgraph.connected_components(pair_graph(node_count, pairs), directed=False)
    return labels.astype(np.int64)


# Arc 2i runs along link i and arc 2i + 1 against it, so `arc ^ 1` is an arc's reverse and
# `tail[arc ^ 1]` its head. A supernode keeps its arcs in a linked list, and two factors by which
# all weights out of it and into it are still to be multiplied. A merge therefore only visits
# the arcs of the side that has fewer, and a hub absorbs each leaf in constant time.


@kernel
def _replay(
    tail: Ints, weight: Floats, alive: Bools, links: Ints, merges: Ints, node_count: int
) -> None:
    leader = np.arange(node_count)
    first_arc, next_arc = np.full(node_count, -1), np.full(len(tail), -1)
    degree = np.zeros(node_count, np.int64)
    outward, inward = np.ones(node_count), np.ones(node_count)
    link_of = {-1: -1}
    for link in links:
        link_of[_key(tail[2 * link], tail[2 * link + 1])] = link
        for arc in range(2 * link, 2 * link + 2):
            next_arc[arc], first_arc[tail[arc]] = first_arc[tail[arc]], arc
            degree[tail[arc]] += 1
    for step in range(len(merges)):
        large, small = _find(leader, merges[step, 0]), _find(leader, merges[step, 1])
        if degree[large] < degree[small]:
            large, small = small, large
        there = back = 0.0
        if _key(large, small) in link_of:
            link = link_of[_key(large, small)]
            arc = 2 * link + (tail[2 * link] != large)
            there = max(weight[arc], 0.0) * (outward[large] * inward[small])
            back = max(weight[arc ^ 1], 0.0) * (outward[small] * inward[large])
            alive[link] = False
        inward[large] *= (1 + there) / 2
        outward[large] *= (1 + back) / 2
        out_factor = outward[small] * ((1 + there) / 2) / outward[large]
        in_factor = inward[small] * ((1 + back) / 2) / inward[large]
        leader[small] = large
        following = first_arc[small]
        while following >= 0:
            arc, following = following, next_arc[following]
            if not alive[arc >> 1]:
                continue
            _scale(weight, arc, out_factor, in_factor)
            link = link_of.setdefault(_key(large, tail[arc ^ 1]), arc >> 1)
            if link == arc >> 1:
                tail[arc], next_arc[arc], first_arc[large] = large, first_arc[large], arc
                degree[large] += 1
            else:
                twin = 2 * link + (tail[2 * link] != large)
                weight[twin] = _average(weight[twin], weight[arc])
                weight[twin ^ 1] = _average(weight[twin ^ 1], weight[arc ^ 1])
                alive[arc >> 1] = False
        if min(outward[large], inward[large]) < _FAINT:  # apply the factors before they underflow
            arc = first_arc[large]
            while arc >= 0:
                _scale(weight, arc, outward[large], inward[large])
                arc = next_arc[arc]
            outward[large] = inward[large] = 1.0
    for link in links:
        start, end = tail[2 * link], tail[2 * link + 1]
        _scale(weight, 2 * link, outward[start] * inward[end], outward[end] * inward[start])


@kernel
def _key(one: int, other: int) -> int:
    """One number for an unordered pair, whose low bits depend on both for the sake of hashing."""
    return min(one, other) * 2_654_435_761 + max(one, other)


@kernel
def _find(leader: Ints, node: int) -> int:
    while leader[node] != node:
        leader[node] = leader[leader[node]]
        node = leader[node]
    return node


@kernel
def _scale(weight: Floats, arc: int, along: float, against: float) -> None:
    if weight[arc] > 0:
        weight[arc] *= along
    if weight[arc ^ 1] > 0:
        weight[arc ^ 1] *= against


@kernel
def _average(one: float, other: float) -> float:
    return max(one, other) if min(one, other) < 0 else (one + other) / 2
