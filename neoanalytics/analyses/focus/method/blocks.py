"""Who belongs with a blurred cluster: one with more edges to the rest than among its members.

There a node's count of edges to the cluster says little, but its edges to *all* groups say much.
So the clusters are fixed as blocks, the other nodes are split into further blocks, and a
degree-corrected block model (Karrer and Newman, 2011) is fitted by expectation-maximisation.
"""

import numpy as np
from scipy import sparse, special

from neoanalytics.graph.arrays import Floats, Ints

_ROUNDS = 25  # of expectation-maximisation, fixed because each is a pass over all edges
_MOST_JOINING = 0.5  # outliers are few, so a crowd has merely found no block of its own
"""More newcomers than this for each member are a group of their own."""
_SPARE_BLOCKS = 2  # a random start needs spare blocks to part the real groups
"""The other nodes get this many times the blocks that clusters of the usual size would fill."""
_MOST_OTHER_BLOCKS = 40  # each block costs a column for every node
_MOST_WORK = 40_000_000
"""Edges times blocks, beyond which the model is not fitted."""


def block_odds(adjacency: sparse.csr_array, clusters: list[Ints], expected: float) -> Floats | None:
    """(clusters, n) each node's log odds of being linked like a cluster, or None if too costly.

    `expected` is the prior number of such nodes outside a cluster, for each of its members.
    """
    size, sizes = adjacency.shape[0], np.array([len(members) for members in clusters])
    free = np.setdiff1d(np.arange(size), np.concatenate(clusters))
    others = min(round(_SPARE_BLOCKS * len(free) / np.median(sizes)), _MOST_OTHER_BLOCKS)
    count = len(clusters) + others
    if not others or max(adjacency.nnz, size * count // 10) * count > _MOST_WORK:
        return None
    edges = adjacency.astype(np.bool_).astype(np.float32)
    belonging = np.zeros((size, count), np.float32)
    for place, members in enumerate(clusters):
        belonging[members, place] = 1
    belonging[free, len(clusters) + np.random.default_rng(0).integers(others, size=len(free))] = 1
    for _ in range(_ROUNDS):
        links = edges @ belonging
        between = belonging.T @ links + 1 / count
        prior = np.r_[expected * sizes, belonging[:, len(clusters) :].sum(axis=0) + 1e-9]
        fit = links[free] @ np.log(between / between.sum(axis=0)) + np.log(prior)
        belonging[free] = _unswallowed(special.softmax(fit, axis=1), sizes)
    odds = np.full((len(clusters), size), -np.inf)
    odds[:, free] = fit.T[: len(clusters)] - special.logsumexp(fit[:, len(clusters) :], axis=1)
    return odds


def _unswallowed(belonging: Floats, sizes: Ints) -> Floats:
    """`belonging` of the free nodes, with each crowd that joined a cluster in an emptier block."""
    totals = belonging.sum(axis=0)
    crowded = np.flatnonzero(totals[: len(sizes)] > _MOST_JOINING * sizes)
    emptiest = len(sizes) + np.argsort(totals[len(sizes) :], kind="stable")
    for cluster, block in zip(crowded, emptiest, strict=False):
        belonging[:, block] += belonging[:, cluster]
        belonging[:, cluster] = 0
    return belonging
