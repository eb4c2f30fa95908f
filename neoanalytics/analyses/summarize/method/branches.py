"""The clean-up that keeps supernodes connected while nodes move between them.

Each supernode gets a spanning tree, and a node that moves takes its *branch* along: all that
hangs below it. What stays is still a tree, however many branches leave in one sweep.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csgraph

from neoanalytics.analyses.summarize.method.links import pair_graph
from neoanalytics.graph.arrays import Bools, Floats, Ints, ranges
from neoanalytics.kernels.compiled import kernel

_TURNOVER = 0.125  # gains go stale as it changes; a larger share hardly moved D, either way
"""A supernode takes part in no further move of a sweep once this share of it has changed."""


@dataclass(frozen=True, eq=False)
class Branches:
    """The branch of node x is `order[place[x] : place[x] + size[x]]`."""

    supernode: Ints
    order: Ints
    place: Ints
    size: Ints

    @classmethod
    def of(cls, ends: Ints, supernode: Ints, random: np.random.Generator) -> "Branches":
        """Breadth-first trees over the links `ends`, from a random root in each supernode."""
        top = len(supernode)
        shuffled = random.permutation(top)
        roots = shuffled[np.unique(supernode[shuffled], return_index=True)[1]]
        inner = ends[supernode[ends[:, 0]] == supernode[ends[:, 1]]]
        pairs = np.vstack([inner, np.column_stack([np.full(len(roots), top), roots])])
        visits, parent = csgraph.breadth_first_order(pair_graph(top + 1, pairs), top, False)
        place, size = _lay_out(visits[1:].astype(np.int64), parent.astype(np.int64))
        return cls(supernode, np.argsort(place), place, size)

    def members(self, nodes: Ints) -> tuple[Ints, Ints]:
        """For each member of the branches of `nodes`: its branch's place in them, and itself."""
        starts, sizes = self.place[nodes], self.size[nodes]
        return np.repeat(np.arange(len(nodes)), sizes), self.order[ranges(starts, starts + sizes)]

    def totals(self, values: Floats) -> Floats:
        """(n,) the sum of `values` over each node's branch."""
        running = np.concatenate([[0.0], np.cumsum(values[self.order])])
        return running[self.place + self.size] - running[self.place]

    def compatible(self, nodes: Ints, anchors: Ints) -> Bools:
        """Which moves, best first, can be made together. Each joins a branch to its anchor."""
        room = np.bincount(self.supernode).astype(np.float64) * _TURNOVER
        return _compatible(self.supernode, self.place, self.size, room, nodes, anchors)

    def moved(self, nodes: Ints, anchors: Ints) -> Ints:
        """Each node's supernode after compatible moves. A node that anchors itself founds one."""
        move, member = self.members(nodes)
        target = np.where(nodes == anchors, len(self.supernode) + nodes, self.supernode[anchors])
        supernode = self.supernode.copy()
        supernode[member] = target[move]
        return np.unique(supernode, return_inverse=True)[1]


@kernel
def _lay_out(visits: Ints, parent: Ints) -> tuple[Ints, Ints]:
    size = np.ones(len(parent), np.int64)
    for visit in range(len(visits) - 1, -1, -1):
        size[parent[visits[visit]]] += size[visits[visit]]
    place, free = np.zeros(len(visits), np.int64), np.zeros(len(parent), np.int64)
    for node in visits:
        place[node] = free[parent[node]]
        free[parent[node]] += size[node]
        free[node] = place[node] + 1
    return place, size[:-1]


@kernel
def _compatible(
    supernode: Ints, place: Ints, size: Ints, room: Floats, nodes: Ints, anchors: Ints
) -> Bools:
    chosen = np.zeros(len(nodes), np.bool_)
    leaving, held = np.zeros(len(place), np.bool_), np.zeros(len(place), np.bool_)
    for move in range(len(nodes)):
        node, anchor = nodes[move], anchors[move]
        free = min(room[supernode[node]], room[supernode[anchor]]) > 0
        free = free and not leaving[place[anchor]]
        for spot in range(place[node], place[node] + size[node]):
            free = free and not leaving[spot] and not held[spot]
        if free:
            chosen[move] = held[place[anchor]] = True
            for spot in range(place[node], place[node] + size[node]):
                leaving[spot] = True
            room[supernode[node]] -= size[node]
            room[supernode[anchor]] -= size[node]
    return chosen
