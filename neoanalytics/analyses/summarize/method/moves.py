"""The moves of one sweep of refinement, and what each is expected to gain.

A move takes a node's branch to the supernode of a neighbour, its *anchor*. Two special moves
change the number of supernodes, and so come in pairs: in a *join* the branch is a whole
supernode, and in a *split* the node is its own anchor and founds a new one.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from neoanalytics.analyses.summarize.method.branches import Branches
from neoanalytics.analyses.summarize.method.links import Links
from neoanalytics.analyses.summarize.method.objective import Objective
from neoanalytics.analyses.summarize.method.shares import Shares
from neoanalytics.analyses.summarize.method.vectors import Vectors, ward
from neoanalytics.graph.arrays import Floats, Ints

_LARGEST_BRANCH = 16  # nodes; each move sums its branch, and large ones seldom fit elsewhere


@dataclass(frozen=True, eq=False)
class Moves:
    """Parallel arrays, one entry a move."""

    nodes: Ints
    anchors: Ints
    safety: Floats
    """The expected gain over the share of λ at stake. A split and its join have the same."""

    def safer_half(self) -> "Moves":
        safer = self.safety > np.median(self.safety)
        return Moves(self.nodes[safer], self.anchors[safer], self.safety[safer])


@dataclass(frozen=True, eq=False)
class Mover:
    """Chooses moves. `crowding` is the cost of each pair of nodes that share a supernode."""

    objective: Objective
    crowding: float
    random: np.random.Generator

    def propose(self, branches: Branches, sums: Vectors, shares: Shares, heat: float) -> Moves:
        """Moves that can be made together and that gain, give or take noise of scale `heat`."""
        nodes, anchors = _possible_moves(self.objective.links, sums.sizes, branches)
        scatter, pairs = _relief(self.objective.vectors, sums, branches, nodes, anchors)
        gain, stake = shares.gain(branches, nodes, anchors)
        gain += scatter / self.objective.scatter + self.crowding * pairs
        gain += heat * self.random.logistic(size=len(gain))
        source = branches.supernode[nodes]
        growth = (nodes == anchors).astype(np.int64) - (branches.size[nodes] == sums.sizes[source])
        gain -= growth * _price(gain, growth, source)
        best = np.flatnonzero(gain > 1e-9)
        best = best[np.argsort(-gain[best], kind="stable")]
        best = best[branches.compatible(nodes[best], anchors[best])]
        splits, joins = best[growth[best] > 0], best[growth[best] < 0]
        splits, joins = splits[: len(joins)], joins[: len(splits)]
        safety = gain / (stake + 1e-12)
        safety[splits] = safety[joins] = np.minimum(safety[splits], safety[joins])
        chosen = np.concatenate([best[growth[best] == 0], splits, joins])
        return Moves(nodes[chosen], anchors[chosen], safety[chosen])


def _possible_moves(links: Links, sizes: Floats, branches: Branches) -> tuple[Ints, Ints]:
    """One move for each node and each supernode beside it, sorted by those; then the splits."""
    supernode, movable = branches.supernode, branches.size <= _LARGEST_BRANCH
    tails, heads = links.neighbours
    crossing = movable[tails] & (supernode[tails] != supernode[heads])
    tails, heads = tails[crossing], heads[crossing]
    starts = np.concatenate([[0], np.cumsum(np.bincount(tails, minlength=len(supernode)))])
    beside = sparse.csr_array((heads, supernode[heads], starts), (len(supernode), len(sizes)))
    by_target = beside.tocsc()  # a counting sort, which leaves a node's repeats side by side
    nodes, anchors = by_target.indices, by_target.data
    first = np.diff(supernode[anchors] * len(supernode) + nodes, prepend=-1) != 0
    founders = np.flatnonzero(movable & (branches.size < sizes[supernode]))
    return np.concatenate([nodes[first], founders]), np.concatenate([anchors[first], founders])


def _price(gain: Floats, growth: Ints, source: Ints) -> float:
    """The worth of one supernode, at which as many splits as joins would pay."""
    offers = np.full((2, source.max(initial=0) + 1), -np.inf)
    for best, kind in zip(offers, (growth > 0, growth < 0), strict=True):
        np.maximum.at(best, source[kind], gain[kind])
    splits, joins = -np.sort(-offers, axis=1)
    last = max(int((splits + joins > 0).sum()) - 1, 0)
    return float(splits[last] - joins[last]) / 2 if np.isfinite(splits[0] + joins[0]) else 0.0


def _relief(
    vectors: Vectors, sums: Vectors, branches: Branches, nodes: Ints, anchors: Ints
) -> tuple[Floats, Floats]:
    """How far each move lowers the scatter inside supernodes, and the pairs that share one."""
    moving = np.bincount(nodes, minlength=len(branches.size)) > 0
    movers, mover = np.flatnonzero(moving), (np.cumsum(moving) - 1)[nodes]
    carried = vectors.summed(*branches.members(movers))
    square, size, source = carried.squares, carried.sizes, branches.supernode[movers]
    order, home = np.argsort(source), np.empty(len(movers))
    home[order] = sums.dots(source[order], carried, order)
    rest = sums.sizes[source] - size
    rest_square = sums.squares[source] - 2 * home + square
    saved = ward(rest_square, np.maximum(rest, 1), square, size, home - square) * (rest > 0)
    gain, pairs = saved[mover], (size * rest)[mover]
    arriving = np.flatnonzero(nodes != anchors)
    target, mover = branches.supernode[anchors[arriving]], mover[arriving]
    away = sums.dots(target, carried, mover)
    gain[arriving] -= ward(
        sums.squares[target], sums.sizes[target], square[mover], size[mover], away
    )
    pairs[arriving] -= size[mover] * sums.sizes[target]
    return gain, pairs
