"""Attribute vectors of nodes, and their sums over groups. Binary attributes stay sparse."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from neoanalytics import parallel
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.attributes import Attributes
from neoanalytics.kernels.compiled import kernel

Rows = tuple[Floats, Ints, Ints, Floats]
"""Vectors as kernels take them: the dense block, then the three arrays of the sparse one."""

_BATCH = 20_000  # products; fewer do not repay a thread and a progress bar


@dataclass(frozen=True, eq=False)
class Vectors:
    """For each of n groups of nodes, the sum of its members' attributes and their number."""

    dense: Floats
    """(n, q) numeric attributes."""
    tags: sparse.csr_array
    """(n, b) binary attributes."""
    sizes: Floats
    """(n,)"""

    @classmethod
    def of(cls, attributes: Attributes) -> "Vectors":
        """One group a node. Numeric columns are filled with their mean and scaled to [0, 1]."""
        dense = attributes.filled()
        dense -= attributes.low
        dense /= attributes.extent
        return cls(dense, attributes.binary.astype(np.float64), np.ones(len(dense)))

    def summed(self, group: Ints, member: Ints | None = None) -> "Vectors":
        """The sums in which row `member[i]` (default: row i) counts towards `group[i]`."""
        member = np.arange(len(group)) if member is None else member
        places = group.astype(np.int32), member.astype(np.int32)
        shape = int(group.max(initial=-1)) + 1, len(self.sizes)
        adding = sparse.csr_array((np.ones(len(group)), places), shape=shape)
        dense, sizes = np.asarray(adding @ self.dense), np.asarray(adding @ self.sizes)
        return Vectors(dense, adding @ self.tags, sizes)

    @cached_property
    def squares(self) -> Floats:
        """(n,) the squared length of each sum."""
        row = np.repeat(np.arange(len(self.sizes)), np.diff(self.tags.indptr))
        tagged = np.bincount(row, self.tags.data**2, minlength=len(self.sizes))
        return np.einsum("ij,ij->i", self.dense, self.dense) + tagged

    @property
    def explained(self) -> float:
        """Σ |sum|² / size. Grouping lowers it by the squared distances to the new centroids."""
        return float((self.squares / self.sizes).sum())

    @property
    def rows(self) -> Rows:
        indptr, indices = (np.asarray(a, np.int32) for a in (self.tags.indptr, self.tags.indices))
        return np.ascontiguousarray(self.dense), indptr, indices, self.tags.data

    def scratch(self) -> Floats:
        """A zero vector with room for every attribute."""
        return np.zeros(self.dense.shape[1] + self.tags.shape[1])

    def dots(self, own: Ints, other: "Vectors", others: Ints) -> Floats:
        """Row `own[i]` times row `others[i]` of `other`, on all cores.

        Each run of equal values in `own` is unpacked once, so sort by it, and put long rows there.
        """
        rows, other_rows = self.rows, other.rows

        def work(_: None, span: slice) -> Floats:
            return _dots(rows, own[span], other_rows, others[span], self.scratch())

        if len(own) <= _BATCH:  # spares a progress bar for each small sweep
            return work(None, slice(None))
        batches = parallel.spans(len(own), _BATCH)
        return np.concatenate(parallel.map_batches(work, None, batches, description="Comparing"))

    def pair_dots(self, pairs: Ints) -> Floats:
        """The product of the two rows in each of `pairs` (m, 2)."""
        length, (first, second) = np.diff(self.tags.indptr), pairs.T
        longer = np.where(length[first] >= length[second], first, second)
        order, dots = np.argsort(longer), np.empty(len(pairs))
        dots[order] = self.dots(longer[order], self, (first + second - longer)[order])
        return dots


def ward(
    square: Floats, size: Floats, other_square: Floats, other_size: Floats, dot: Floats
) -> Floats:
    """Ward's cost: how much joining two groups adds to the squared distances to centroids."""
    apart = square * other_size / size + other_square * size / other_size - 2 * dot
    return apart / (size + other_size)


@kernel
def add_row(rows: Rows, row: int, scratch: Floats) -> None:
    dense, indptr, indices, values = rows
    for column in range(dense.shape[1]):
        scratch[column] += dense[row, column]
    for entry in range(indptr[row], indptr[row + 1]):
        scratch[dense.shape[1] + indices[entry]] += values[entry]


@kernel
def clear_row(rows: Rows, row: int, scratch: Floats) -> None:
    dense, indptr, indices, _ = rows
    for column in range(dense.shape[1]):
        scratch[column] = 0.0
    for entry in range(indptr[row], indptr[row + 1]):
        scratch[dense.shape[1] + indices[entry]] = 0.0


@kernel
def dot_row(rows: Rows, row: int, scratch: Floats) -> float:
    dense, indptr, indices, values = rows
    total = 0.0
    for column in range(dense.shape[1]):
        total += scratch[column] * dense[row, column]
    for entry in range(indptr[row], indptr[row + 1]):
        total += scratch[dense.shape[1] + indices[entry]] * values[entry]
    return total


@kernel
def _dots(rows: Rows, own: Ints, other_rows: Rows, others: Ints, scratch: Floats) -> Floats:
    dots = np.empty(len(own))
    for pair in range(len(own)):
        if pair == 0 or own[pair] != own[pair - 1]:
            clear_row(rows, own[max(pair - 1, 0)], scratch)
            add_row(rows, own[pair], scratch)
        dots[pair] = dot_row(other_rows, others[pair], scratch)
    return dots
