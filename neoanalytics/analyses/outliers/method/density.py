"""The check for unusually dense surroundings: neighbours that are tied to each other."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from neoanalytics.analyses.outliers.method.checks import FEWEST_PEERS, Check, Facts, median
from neoanalytics.analyses.outliers.method.tails import SMALLEST, upper_chances
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.routes import Route
from neoanalytics.stats.chance import poisson_surprise

_FEWEST_NEIGHBOURS = 3  # two tied neighbours are one triangle, which is common
_LARGEST_GROUP = 0.05  # of a type; a dense group up to this size cannot hide in its own tail
_WEDGES_A_BATCH = 4_000_000  # bounds the memory


def density_checks(routes: tuple[Route, ...], adjacency: sparse.csr_array) -> Iterator[Check]:
    """How many of a node's other neighbours each of them is tied to, on average.

    It must be extreme among the peers, and also more than its neighbours' degrees would give.
    """
    degrees = np.diff(adjacency.indptr).astype(np.int64)  # a hub's pairs overflow 32 bits
    rows = np.flatnonzero(degrees)
    if len(rows) < FEWEST_PEERS or not (closed := triangles(adjacency)[rows]).any():
        return
    values = 2 * closed / degrees[rows]
    spare = (degrees - 1.0).clip(min=0)
    expected = ((adjacency @ spare) ** 2 - adjacency @ spare**2)[rows] / (2 * adjacency.nnz)
    by_degrees = np.exp(-poisson_surprise(closed, expected))
    chances = np.maximum(upper_chances(values, 1, trimmed=_LARGEST_GROUP), by_degrees)
    chances[degrees[rows] < _FEWEST_NEIGHBOURS] = 1
    usual = median(values)

    def facts(place: int) -> Facts:
        return Facts(values[place], usual, len(rows), closed[place], degrees[rows[place]])

    yield Check("dense", rows, chances.clip(min=SMALLEST), values, facts, routes)


def triangles(adjacency: sparse.csr_array) -> Ints:
    """(n,) the ties among each node's neighbours, in a simple graph.

    Each tie points to its end of higher degree, so that no hub's pairs of neighbours are listed.

    >>> triangles(sparse.csr_array(1 - np.eye(4))).tolist()
    [3, 3, 3, 3]
    """
    size, degrees = adjacency.shape[0], np.diff(adjacency.indptr)
    rank = np.empty(size, np.int32)
    rank[np.argsort(degrees, kind="stable")] = np.arange(size)
    upwards = np.repeat(rank, degrees) < rank[adjacency.indices]
    indptr = np.r_[0, np.cumsum(upwards)][adjacency.indptr].astype(adjacency.indptr.dtype)
    heads = adjacency.indices[upwards]
    up = sparse.csr_array((np.ones(len(heads), bool), heads, indptr), (size, size))
    onward = np.diff(indptr)
    tails = np.repeat(np.arange(size), onward)
    work = np.cumsum(onward[tails] + onward[heads], dtype=np.int64)
    cuts = np.searchsorted(work, np.arange(0, work[-1:].sum(), _WEDGES_A_BATCH))[1:]
    counts = np.zeros(size, np.int64)
    for near, far in zip(np.split(tails, cuts), np.split(heads, cuts), strict=True):
        tie, third = up[near].multiply(up[far]).nonzero()
        counts += np.bincount(np.concatenate([near[tie], far[tie], third]), minlength=size)
    return counts
