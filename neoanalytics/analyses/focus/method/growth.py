"""Expand and contract a core until its weighted conductance, cut / volume, stops falling.

These are Algorithm A1 and Procedures P3 and P4 of the paper. Every move is an O(degree) update.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from neoanalytics.analyses.focus.method.space import Space, centre_on, distance
from neoanalytics.graph.arrays import Bools, Floats, Ints, ranges
from neoanalytics.kernels.compiled import kernel

_GAIN = 1e-12
"""A smaller change in conductance is rounding."""
_UNSEEN, _BARRED, _CANDIDATE, _MEMBER = range(4)
_VOLUME, _INNER, _EDGES, _INNER_EDGES, _SEEN = range(5)


def among(nodes: Ints, members: Ints) -> Bools:
    """Which of `nodes` are in the sorted `members`."""
    return np.asarray(members.take(np.searchsorted(members, nodes), mode="clip") == nodes)


class Network(NamedTuple):
    """The graph with its edges weighted by similarity, in the form that kernels take."""

    indptr: Ints
    indices: Ints
    similarity: Floats
    strength: Floats
    """(n,) weighted degrees."""
    complete: Bools
    """(n,) whether all of a node's edges were read. No other node joins a cluster."""
    pinned: Bools
    """(n,) nodes that never leave a cluster."""

    @classmethod
    def of(
        cls, adjacency: sparse.csr_array, similarity: Floats, degrees: Ints, pinned: Ints
    ) -> "Network":
        indptr, indices = adjacency.indptr, adjacency.indices
        weighted = sparse.csr_array((similarity, indices, indptr), adjacency.shape)
        strength: Floats = weighted.sum(axis=1)
        kept = np.zeros(len(degrees), bool)
        kept[pinned] = True
        return cls(indptr, indices, similarity, strength, np.diff(indptr) >= degrees, kept)

    def edges_of(self, nodes: Ints) -> Ints:
        """The places, in `indices` and `similarity`, of the edges of `nodes`."""
        return ranges(self.indptr[nodes], self.indptr[nodes + 1])

    def conductance(self, members: Ints) -> float:
        """The weight of the edges that leave `members` over that of all their edges, or else 1."""
        edges = self.edges_of(members)
        weights = self.similarity[edges]
        cut = weights[~among(self.indices[edges], members)].sum()
        return float(cut / weights.sum()) if weights.any() else 1.0


class Scratch(NamedTuple):
    """The state of one growing cluster. `grow` leaves it blank for the next."""

    state: Ints
    pull: Floats
    links: Ints
    """(n,) each: the weight and the number of a node's edges into the cluster."""
    seen: Ints
    """The members and their neighbours, in order of discovery."""
    structural: Bools
    totals: Floats
    """Weighted volume and inner weight, the same unweighted, and how many nodes were seen."""

    @classmethod
    def blank(cls, size: int) -> "Scratch":
        state, links, seen = (np.zeros(size, np.int32) for _ in range(3))
        return cls(state, np.zeros(size), links, seen, np.zeros(size, bool), np.zeros(5))


@kernel
def grow(
    network: Network, space: Space, core: Ints, reach: float, published: bool, scratch: Scratch
) -> tuple[Ints, Ints]:
    """The members grown from `core`, and its best structural nodes (BSN) that stayed outside.

    Only nodes within `reach` of the core's first node may join. If `published`, each step adds
    the one best node, which takes quadratic time. Otherwise a pass adds every node that helps,
    and there are no structural nodes.
    """
    centre = centre_on(space, core[0])
    for node in core:
        _move(network, scratch, node, 1.0)
    judged, moved = 0, True
    while moved:
        added = True
        while added:
            for node in scratch.seen[judged : int(scratch.totals[_SEEN])]:
                near = network.complete[node] and distance(space, centre, np.int64(node)) <= reach
                if near and scratch.state[node] == _BARRED:
                    scratch.state[node] = _CANDIDATE
                judged += 1
            added = _add_best(network, scratch) if published else _add_all(network, scratch)
        moved = _contract(network, scratch)
    return _collect(scratch)


@kernel
def _move(network: Network, scratch: Scratch, node: int | np.int64, sign: float) -> None:
    """Add a node (`sign` 1) or remove it (−1)."""
    state, totals = scratch.state, scratch.totals
    first, stop = network.indptr[node], network.indptr[node + 1]
    count = int(totals[_SEEN])
    if state[node] == _UNSEEN:
        scratch.seen[count] = node
        count += 1
    state[node] = _MEMBER if sign > 0 else _CANDIDATE
    totals[_VOLUME] += sign * network.strength[node]
    totals[_INNER] += sign * 2 * scratch.pull[node]
    totals[_EDGES] += sign * (stop - first)
    totals[_INNER_EDGES] += sign * 2 * scratch.links[node]
    for edge in range(first, stop):
        other = network.indices[edge]
        scratch.pull[other] += sign * network.similarity[edge]
        scratch.links[other] += int(sign)
        if state[other] == _UNSEEN:
            state[other] = _BARRED
            scratch.seen[count] = other
            count += 1
    totals[_SEEN] = count


@kernel
def _gain(volume: float, inner: float, degree: float, pull: float) -> float:
    """The fall in conductance when the volume changes by `degree`, with `pull` of it inside."""
    if volume <= 0 or volume + degree <= volume * _GAIN:
        return -1.0
    return (inner + 2 * pull) / (volume + degree) - inner / volume


@kernel
def _add_all(network: Network, scratch: Scratch) -> bool:
    totals, added = scratch.totals, False
    for node in scratch.seen[: int(totals[_SEEN])]:
        if scratch.state[node] != _CANDIDATE or not scratch.links[node]:
            continue
        gain = _gain(totals[_VOLUME], totals[_INNER], network.strength[node], scratch.pull[node])
        if gain > _GAIN:
            _move(network, scratch, np.int64(node), 1.0)
            added = True
    return added


@kernel
def _add_best(network: Network, scratch: Scratch) -> bool:
    """One round of Procedure P3, which also marks the best node by unweighted conductance."""
    totals = scratch.totals
    best, best_gain, structural, structural_gain = -1, _GAIN, -1, _GAIN
    for node in scratch.seen[: int(totals[_SEEN])]:
        if scratch.state[node] != _CANDIDATE or not scratch.links[node]:
            continue
        gain = _gain(totals[_VOLUME], totals[_INNER], network.strength[node], scratch.pull[node])
        if gain > best_gain or (gain == best_gain and node < best):
            best, best_gain = int(node), gain
        degree = float(network.indptr[node + 1] - network.indptr[node])
        gain = _gain(totals[_EDGES], totals[_INNER_EDGES], degree, float(scratch.links[node]))
        if gain > structural_gain or (gain == structural_gain and node < structural):
            structural, structural_gain = int(node), gain
    if structural >= 0:
        scratch.structural[structural] = True
    if best >= 0:
        _move(network, scratch, best, 1.0)
    return best >= 0


@kernel
def _contract(network: Network, scratch: Scratch) -> bool:
    """Procedure P4: remove members while that does not raise the conductance."""
    totals, moved, removed = scratch.totals, False, True
    while removed:
        removed = False
        for node in scratch.seen[: int(totals[_SEEN])]:
            if scratch.state[node] != _MEMBER or network.pinned[node]:
                continue
            strength, pull = network.strength[node], scratch.pull[node]
            if _gain(totals[_VOLUME], totals[_INNER], -strength, -pull) >= 0:
                _move(network, scratch, np.int64(node), -1.0)
                moved = removed = True
    return moved


@kernel
def _collect(scratch: Scratch) -> tuple[Ints, Ints]:
    count = int(scratch.totals[_SEEN])
    members, structural = np.empty(count, np.int64), np.empty(count, np.int64)
    inside = outside = 0
    for node in scratch.seen[:count]:
        if scratch.state[node] == _MEMBER:
            members[inside] = node
            inside += 1
        elif scratch.structural[node]:
            structural[outside] = node
            outside += 1
        scratch.state[node], scratch.pull[node], scratch.links[node] = _UNSEEN, 0.0, 0
        scratch.structural[node] = False
    scratch.totals[:] = 0.0
    return members[:inside].copy(), structural[:outside].copy()
