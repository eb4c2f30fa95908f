"""The community score, and the hill climber that maximises it."""

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Bools, Ints, ranges
from neoanalytics.kernels.compiled import kernel

_JOINING, _LEAVING = 0, 1


def community_score(adjacency: sparse.csr_array, members: Ints) -> int:
    """The link errors saved by joining `members` into one community (S): 3e − n(n − 1)/2.

    >>> triangle = sparse.csr_array(1 - np.eye(3))
    >>> community_score(triangle, np.arange(3))
    6
    """
    inside = np.zeros(adjacency.shape[0], bool)
    inside[members] = True
    ends = adjacency.indices[ranges(adjacency.indptr[members], adjacency.indptr[members + 1])]
    size = len(members)
    return (3 * int(np.count_nonzero(inside[ends])) - size * (size - 1)) // 2


class Climber:
    """Algorithm 2: add or remove the node that raises the score most, until none does.

    Adding wins a tie with removing. Among nodes that tie, the one of highest `priority` (a
    permutation of the nodes) is added, and the one of lowest is removed. An instance holds
    scratch space, so it serves one thread.
    """

    def __init__(self, adjacency: sparse.csr_array, priority: Ints) -> None:
        size = len(priority)
        self._starts = adjacency.indptr.astype(np.int64)
        self._neighbours = adjacency.indices.astype(np.int32, copy=False)
        self._priority = priority.astype(np.int64, copy=False)
        self._scratch = (
            np.zeros(size, np.bool_),
            np.zeros(size, np.int64),
            np.zeros((2, 2 * size), np.int64),
        )
        self._by_priority = np.empty(size, np.int64)
        self._by_priority[priority] = np.arange(size)

    def climb(self, start: Ints) -> tuple[Ints, int]:
        """The local maximum above the distinct nodes `start`, ascending, and its score."""
        graph = (self._starts, self._neighbours, self._priority)
        members, score = _climb(start.astype(np.int64), self._by_priority, *graph, *self._scratch)
        return np.sort(members), score


@kernel
def _climb(
    start: Ints,
    by_priority: Ints,
    starts: Ints,
    neighbours: Ints,
    priority: Ints,
    inside: Bools,
    links: Ints,
    best: Ints,
) -> tuple[Ints, int]:
    """`best` holds two tournaments, whose winners are the best nodes to add and to remove.

    A step thus costs the degree of its node, however large the group. Scratch ends as zeros.
    """
    total = len(priority)
    members = np.empty(total, np.int64)
    size = score = 0
    for node in start:
        score += 3 * links[node] - size
        size += _toggle(node, starts, neighbours, priority, inside, links, best)
    while size > 1 or best[_JOINING, 1]:
        joining = by_priority[best[_JOINING, 1] % total]
        leaving = by_priority[total - 1 - best[_LEAVING, 1] % total]
        by_joining = 3 * links[joining] - size if best[_JOINING, 1] else 0
        by_leaving = size - 1 - 3 * links[leaving]
        if max(by_joining, by_leaving) <= 0:
            break
        score += max(by_joining, by_leaving)
        node = joining if by_joining >= by_leaving else leaving
        size += _toggle(node, starts, neighbours, priority, inside, links, best)
    for place in range(size):
        members[place] = by_priority[total - 1 - best[_LEAVING, 1] % total]
        _toggle(members[place], starts, neighbours, priority, inside, links, best)
    return members[:size], score


@kernel
def _toggle(
    node: int,
    starts: Ints,
    neighbours: Ints,
    priority: Ints,
    inside: Bools,
    links: Ints,
    best: Ints,
) -> int:
    """Move `node` in or out, rank it and its neighbours again, and return the change in size."""
    total = len(priority)
    change = -1 if inside[node] else 1
    inside[node] = not inside[node]
    _enter(best[_JOINING if inside[node] else _LEAVING], total + node, np.int64(0))
    for place in range(starts[node] - 1, starts[node + 1]):
        other = node
        if place >= starts[node]:
            other = neighbours[place]
            links[other] += change
        key = links[other] * total + priority[other]
        if inside[other]:
            _enter(best[_LEAVING], total + other, (total + 1) * total - 1 - key)
        else:
            _enter(best[_JOINING], total + other, key if links[other] else 0)
    return change


@kernel
def _enter(tournament: Ints, leaf: int, key: int | np.int64) -> None:
    """Set a leaf of a tree of maxima, and replay the matches that it changes."""
    while leaf and tournament[leaf] != key:
        tournament[leaf] = key
        key = max(key, tournament[leaf ^ 1])
        leaf >>= 1
