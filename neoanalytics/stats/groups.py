"""Groups of nodes: their numbering, their matrix of members, and their modularity."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Floats, Ints


def by_size(labels: Ints) -> Ints:
    """The same groups, numbered from the largest, then by their first member.

    >>> by_size(np.array([7, 3, 3, 5])).tolist()
    [1, 0, 0, 2]
    """
    _, firsts, which, sizes = np.unique(
        labels, return_index=True, return_inverse=True, return_counts=True
    )
    return np.argsort(np.lexsort((firsts, -sizes)))[which]


def membership(labels: Ints) -> sparse.csr_array:
    """(groups, n) ones, for a partition. A negative label is in no group."""
    rows = np.flatnonzero(labels >= 0)
    shape = int(labels.max(initial=-1)) + 1, len(labels)
    return sparse.csr_array((np.ones(len(rows)), (labels[rows], rows)), shape)


def listed_membership(groups: Sequence[Ints | Sequence[int]], size: int) -> sparse.csr_array:
    """(groups, size) ones, for groups that list their members and may overlap."""
    members = np.concatenate([np.empty(0, np.int64), *groups]).astype(np.int64)
    starts = np.cumsum([0, *map(len, groups)])
    return sparse.csr_array((np.ones(len(members)), members, starts), (len(groups), size))


def group_means(rows: sparse.csr_array, labels: Ints) -> sparse.csr_array:
    """(groups, columns) the mean of each group's rows."""
    means = sparse.csr_array(membership(labels) @ rows)
    means.data /= np.repeat(np.bincount(labels), np.diff(means.indptr))
    return means


def modularity(inside: float, volumes: Floats | Ints) -> float:
    """Newman's modularity, from the edge ends that stay `inside` groups and each group's ends.

    >>> round(modularity(12, np.array([7, 7])), 3)  # two triangles and a bridge
    0.357
    """
    total = volumes.sum()
    return float(inside / total - ((volumes / total) ** 2).sum()) if total else np.nan
