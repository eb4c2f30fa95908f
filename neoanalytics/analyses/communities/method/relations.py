"""What links two nodes, as a matrix that is multiplied but never built.

A neighbour that d nodes share joins each pair of them by 1 / (d − 1). So it gives each as much as
one tie does, and a hub's pairs count for little.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from neoanalytics.analyses.communities.method.algebra import Columns, Operator
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.methods.simple_graph import adjacency_of
from neoanalytics.stats.groups import membership, modularity

_PROBES = 8  # random columns; they only estimate a deviation, for which a few do
_SURE = 4  # so many, because the best of many sources and columns is taken
"""Standard deviations by which an agreement must pass chance."""


@dataclass(frozen=True, eq=False)
class Relation:
    """The symmetric (n, n) matrix A = ties + shared sharedᵀ, without the latter's diagonal."""

    ties: sparse.csr_array
    shared: sparse.csr_array
    """(n, neighbours)."""
    weighted: bool = False
    """Whether the ties have the user's weights, which a shuffle then deals out with them."""

    @classmethod
    def of_ties(cls, size: int, start: Ints, end: Ints) -> "Relation":
        """Direction, loops and repeats are ignored."""
        return cls(adjacency_of(start, end, size).astype(np.float32), _empty(size, 0))

    @classmethod
    def of_weights(cls, ties: sparse.csr_array | sparse.coo_array) -> "Relation":
        """From a symmetric matrix."""
        own = sparse.csr_array(ties)
        return cls(own, _empty(own.shape[0], 0), weighted=True)

    @classmethod
    def of_neighbours(cls, reached: sparse.csr_array) -> "Relation":
        """From (n, nodes), non-zero where a node reaches a neighbour."""
        size = reached.shape[0]
        sharers = np.bincount(reached.indices, minlength=reached.shape[1])
        shared = reached[:, np.flatnonzero(sharers > 1)].astype(np.float32)
        shared.data[:] = (sharers[sharers > 1][shared.indices] - 1.0) ** -0.5
        return cls(_empty(size, size), shared)

    @classmethod
    def mixed(cls, size: int, relations: Sequence["Relation"], weights: Floats) -> "Relation":
        """The weighted sum."""
        pairs = list(zip(relations, weights.astype(np.float32), strict=True))
        ties = sum((each.ties * weight for each, weight in pairs), _empty(size, size))
        shared = [_empty(size, 0), *(each.shared * np.sqrt(weight) for each, weight in pairs)]
        return cls(ties, sparse.hstack(shared, format="csr"), any(x.weighted for x in relations))

    def __len__(self) -> int:
        return self.ties.shape[0]

    def __matmul__(self, columns: Columns) -> Columns:
        product: Columns = self.ties @ columns
        if self.shared.nnz:
            product += self.shared @ (self._sharers @ columns)
            product -= self._diagonal * columns
        return product

    @property
    def entries(self) -> int:
        return int(self.ties.nnz + self.shared.nnz)

    @cached_property
    def degrees(self) -> Columns:
        """(n, 1) the row sums."""
        return (self @ np.ones((len(self), 1), np.float32)).clip(min=0)

    @cached_property
    def volume(self) -> float:
        return float(self.degrees.sum(dtype=np.float64))

    @cached_property
    def damping(self) -> Columns:
        """(n, 1) one over the root of each degree plus the mean degree of linked nodes.

        The addend keeps chains and small islands from taking the leading eigenvectors (Qin and
        Rohe, 2013).
        """
        mean = self.volume / max(int(np.count_nonzero(self.degrees)), 1)
        return 1 / np.sqrt(self.degrees + (mean or 1.0))

    def surplus(self) -> Operator:
        """The modularity matrix A − k kᵀ / 2m, with `damping` on both sides."""
        scale = sparse.diags_array(self.damping[:, 0])
        damped = Relation((scale @ self.ties @ scale).tocsr(), (scale @ self.shared).tocsr())
        expected = self.damping * self.degrees / max(self.volume, 1e-9) ** 0.5

        def product(columns: Columns) -> Columns:
            result = damped @ columns
            result -= expected * (expected.T @ columns)
            return result

        return product

    def modularity(self, labels: Ints) -> float:
        """Of a partition of the linked nodes. A negative label is in no community."""
        members, own = membership(labels), np.repeat(labels, np.diff(self.ties.indptr))
        inside = self.ties.data[own == labels[self.ties.indices]].sum(dtype=float)
        inside += (members @ self.shared).power(2).sum() - (members @ self.shared.power(2)).sum()
        return modularity(inside, members @ self.degrees) if self.volume else 0.0

    def shuffled(self, random: np.random.Generator) -> "Relation":
        """The same degrees, with the ends of ties and the sharers of neighbours dealt at random."""
        upper, shared = sparse.triu(self.ties, format="coo"), self.shared.tocoo()
        start, end = np.split(random.permutation(np.concatenate([upper.row, upper.col])), 2)
        places = random.permutation(shared.row), shared.col
        dealt = sparse.csr_array((shared.data, places), shared.shape)
        values = (start != end).astype(np.float32) * (upper.data if self.weighted else 1)
        ties = sparse.csr_array((values, (start, end)), self.ties.shape)
        return Relation(ties + ties.T, dealt)

    def agreement(self, columns: Columns) -> tuple[Columns, float]:
        """How linked nodes correlate in each column, and in all together less what chance gives."""
        if not self.volume or not columns.size:
            return np.zeros(columns.shape[1], np.float32), 0.0
        centred = columns - (self.degrees.T @ columns) / self.volume
        together = np.einsum("ij,ij->j", centred, self @ centred)
        covariance = centred.T @ (self.degrees * centred)
        spread = np.maximum(covariance.diagonal(), 1e-12)
        deviation = self._noise * np.linalg.norm(covariance) / spread.sum()
        beyond = together.sum() / spread.sum() - _SURE * deviation
        return together / spread, max(float(beyond), 0.0)

    @cached_property
    def _noise(self) -> float:
        """The deviation of one random column's agreement, √(2 Σ A²) / Σ A, by a trace estimate."""
        probes = np.random.default_rng(0).standard_normal((len(self), _PROBES), np.float32)
        return float(np.linalg.norm(self @ probes) * (2 / _PROBES) ** 0.5 / self.volume)

    @cached_property
    def _sharers(self) -> sparse.csr_array:
        return self.shared.T.tocsr()

    @cached_property
    def _diagonal(self) -> Columns:
        return np.asarray(self.shared.power(2).sum(axis=1), np.float32)[:, None]


def _empty(rows: int, columns: int) -> sparse.csr_array:
    return sparse.csr_array((rows, columns)).astype(np.float32)
