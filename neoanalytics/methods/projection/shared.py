"""Linking nodes by the neighbours that they share, in time and memory that hubs do not square.

Two nodes are as alike as the cosine between their neighbours, in which one that d nodes share
weighs 1 / log2(d). Each node keeps its `STRONGEST` links, and a link stays if either end keeps it.
"""

from __future__ import annotations

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints, sparse
from neoanalytics.parallel import map_batches

STRONGEST = 10  # keeps the links linear in the nodes, however many share a neighbour

_PAIRS, _PAIRS_AN_ARC = 5_000_000, 10
"""How many pairs may be compared: that many, or that many for each arc."""
_HUB_GROUP = 8  # a hub's sharers are compared in groups of this size, about as many as they keep
_PAIRS_A_BATCH = 2_000_000  # bounds the memory


def strongest_links(reached: sparse.csr_array) -> tuple[Ints, Ints]:
    """The pairs of rows that are linked, given (rows, neighbours) who reaches whom.

    >>> near, far = strongest_links(sparse.csr_array([[1, 0], [1, 1], [0, 1], [0, 0]]))
    >>> sorted(zip(near.tolist(), far.tolist()))
    [(0, 1), (1, 0), (1, 2), (2, 1)]
    """
    size = reached.shape[0]
    row, column = reached.nonzero()
    sharers = np.bincount(column, minlength=reached.shape[1])
    row, column = row[sharers[column] > 1], column[sharers[column] > 1]
    weight = 1 / np.log2(sharers[column])
    value = weight / np.sqrt(np.bincount(row, weight**2, size))[row]
    hubs = sharers > _largest_whole(sharers, max(_PAIRS, _PAIRS_AN_ARC * len(row)))
    groups = np.where(hubs, sharers // _HUB_GROUP, 1).clip(min=1)
    left, right = (
        sparse.csr_array((value, (row, _grouped(row, column, groups, seed))), (size, groups.sum()))
        for seed in (1, 2)
    )
    work = np.bincount(row, (sharers / groups)[column], size).cumsum()
    stops = np.searchsorted(work, np.arange(0, work.max(initial=0), _PAIRS_A_BATCH)[1:])
    batches = np.split(np.arange(size), stops)
    parts = map_batches(_strongest, (left, right.T.tocsr()), batches, description="Linking")
    near, far = (np.concatenate(side) for side in zip(*parts, strict=True))
    return near, far


def _largest_whole(sharers: Ints, pairs: int) -> int:
    """The most sharers that a neighbour may have for all its pairs to be compared."""
    ascending = np.sort(sharers).astype(np.float64)
    beyond = ascending[np.cumsum(ascending**2) > pairs]
    return max(int(beyond[0]) - 1, 2 * _HUB_GROUP) if len(beyond) else int(sharers.max(initial=0))


def _grouped(row: Ints, column: Ints, groups: Ints, seed: int) -> Ints:
    """A column for each arc. A hub has several, and its sharers are dealt among them at random.

    The two sides of the product are dealt differently, so that the groups are no cliques.
    """
    first = np.cumsum(groups) - groups
    return first[column] + (_noise(row, column + seed * len(groups)) * groups[column]).astype(int)


def _strongest(sides: tuple[sparse.csr_array, sparse.csr_array], rows: Ints) -> tuple[Ints, Ints]:
    product = (sides[0][rows] @ sides[1]).tocoo()
    near, far = rows[product.row], product.col
    near, far, cosine = near[near != far], far[near != far], product.data[near != far]
    level = np.round(cosine.clip(max=1) * 2**20).astype(np.int64)
    tie = (_noise(near, far) * 2**12).astype(np.int64)
    order = np.argsort((near.astype(np.int64) << 34) - (level << 12) + tie, kind="stable")
    near, far = near[order], far[order]
    kept = np.arange(len(near)) - np.searchsorted(near, near) < STRONGEST
    return near[kept], far[kept]


def _noise(first: Ints, second: Ints) -> Floats:
    """A number in [0, 1) for each pair, as if drawn at random but always the same."""
    mixed = first.astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15) + second.astype(np.uint64)
    for multiplier in (0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(multiplier)
    return np.asarray((mixed >> np.uint64(11)) / 2.0**53)
