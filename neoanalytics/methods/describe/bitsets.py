"""Sets of nodes as bits: Python integers in plain code, and 64-bit words in kernels."""

import numpy as np
from numpy.typing import NDArray

from neoanalytics.graph.arrays import Ints

Words = NDArray[np.uint64]


def word_count(size: int) -> int:
    return (size + 63) // 64


def bits_of(nodes: Ints, size: int) -> int:
    """The set of `nodes`, out of `size`.

    >>> bin(bits_of(np.array([0, 3]), 5))
    '0b1001'
    """
    mask = np.zeros(size, bool)
    mask[nodes] = True
    return int.from_bytes(np.packbits(mask, bitorder="little").tobytes(), "little")


def words_of(bits: int, size: int) -> Words:
    return np.frombuffer(bits.to_bytes(8 * word_count(size), "little"), np.uint64)
