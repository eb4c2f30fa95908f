"""Array type names, and the index helpers that every method needs."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from neoanalytics.on_demand import OnDemand

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Objects = NDArray[np.object_]


# Its import would take a tenth of `abstract`, which seldom needs it.
if TYPE_CHECKING:
    from scipy import sparse as sparse
else:
    sparse = OnDemand("scipy.sparse")


def objects(values: Any) -> Objects:
    """A one-dimensional object array of `values`, even when they are lists."""
    return np.fromiter(values, dtype=object, count=len(values))


def ranges(starts: Ints, stops: Ints) -> Ints:
    """All of `range(start, stop)` for each pair, concatenated.

    >>> ranges(np.array([0, 7]), np.array([2, 10])).tolist()
    [0, 1, 7, 8, 9]
    """
    lengths = stops - starts
    offsets = np.cumsum(lengths) - lengths
    return np.arange(lengths.sum()) + np.repeat(starts - offsets, lengths)


def distinct(numbers: Ints) -> Ints:
    """`np.unique` for integers, which sorts them several times as fast as that hashes them.

    >>> distinct(np.array([3, 1, 3])).tolist()
    [1, 3]
    """
    ordered = np.sort(numbers)
    first = np.ones(len(ordered), bool)
    first[1:] = ordered[1:] != ordered[:-1]
    return ordered[first]
