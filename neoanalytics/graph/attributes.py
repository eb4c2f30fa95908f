"""Node attributes: dense numeric columns in their own units, then sparse binary ones."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Bools, Floats, Ints, Objects, objects


@dataclass(frozen=True, eq=False)
class Attributes:
    """d = q + b attributes of n nodes. Attribute f is numeric if f < q, else binary column f − q.

    The statistics are those of the whole projected graph, even when only a part was read.
    """

    names: Objects
    """(d,) such as `price` and `tags=metal`."""
    numeric: Floats
    """(n, q) as stored, NaN where missing."""
    binary: sparse.csr_array
    """(n, b) ones of type float32, with sorted int32 indices."""
    low: Floats
    high: Floats
    mean: Floats
    deviation: Floats
    """(q,) each: minimum, maximum, mean and standard deviation of the values present."""
    frequency: Floats
    """(b,) the share of nodes that have each binary attribute."""

    @classmethod
    def of(
        cls, names: list[str], numeric: Floats, binary: sparse.csr_array | None = None
    ) -> "Attributes":
        """The attributes of a whole graph, with their statistics. No column may be all NaN."""
        size = len(numeric)
        ones = sparse.csr_array((size, 0) if binary is None else binary != 0, dtype=np.float32)
        ones.sort_indices()
        ones.indices, ones.indptr = ones.indices.astype(np.int32), ones.indptr.astype(np.int32)
        numeric = np.ascontiguousarray(numeric, dtype=np.float64)
        return cls(
            objects(names),
            numeric,
            ones,
            np.nanmin(numeric, axis=0),
            np.nanmax(numeric, axis=0),
            np.nanmean(numeric, axis=0),
            np.nanstd(numeric, axis=0),
            np.bincount(ones.indices, minlength=ones.shape[1]) / size,
        )

    def __len__(self) -> int:
        return len(self.names)

    @property
    def numeric_count(self) -> int:
        return int(self.numeric.shape[1])

    @property
    def is_numeric(self) -> Bools:
        return np.arange(len(self)) < self.numeric_count

    def filled(self) -> Floats:
        """(n, q) the numeric columns, with the column's mean for each missing value."""
        return np.where(np.isnan(self.numeric), self.mean, self.numeric)

    @cached_property
    def scaled(self) -> sparse.csr_array:
        """(n, d) float64, all in [0, 1]: numeric columns filled and scaled by their range."""
        spread = np.where(self.high > self.low, self.high - self.low, 1.0)
        numbers = sparse.csr_array((self.filled() - self.low) / spread)
        matrix = sparse.csr_array(sparse.hstack([numbers, self.binary]), dtype=np.float64)
        matrix.sort_indices()
        return matrix

    def take(self, rows: Ints) -> "Attributes":
        """The same columns and statistics, for some of the nodes."""
        return replace(self, numeric=self.numeric[rows], binary=self.binary[rows])
