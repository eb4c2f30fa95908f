"""Sets of nodes as bits: Python integers in plain code, and 64-bit words in kernels."""

import numpy as np
from numpy.typing import NDArray

from neoanalytics.graph.arrays import Ints
from neoanalytics.kernels.compiled import kernel

Words = NDArray[np.uint64]

_PAIRS, _NIBBLES = np.uint64(0x5555555555555555), np.uint64(0x3333333333333333)
_OCTETS, _SUM = np.uint64(0x0F0F0F0F0F0F0F0F), np.uint64(0x0101010101010101)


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


def nodes_of(bits: int, size: int) -> Ints:
    """The nodes of a set, ascending."""
    return np.flatnonzero(np.unpackbits(words_of(bits, size).view(np.uint8), bitorder="little"))


def words_of(bits: int, size: int) -> Words:
    return np.frombuffer(bits.to_bytes(8 * word_count(size), "little"), np.uint64)


@kernel
def ones(word: np.uint64) -> int:
    """The number of set bits. The compiler knows this form, and emits one instruction."""
    word -= (word >> np.uint64(1)) & _PAIRS
    word = (word & _NIBBLES) + ((word >> np.uint64(2)) & _NIBBLES)
    word = (word + (word >> np.uint64(4))) & _OCTETS
    return int(np.int64((word * _SUM) >> np.uint64(56)))
