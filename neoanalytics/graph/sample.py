"""What a model is inferred from, in one form for every source."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.encoding import SURVEYED

LONGEST_TEXT = 120
LONGEST_LIST = 8
"""A sample holds only the start of a longer text or list."""
MODULUS, MULTIPLIER = 1_000_003, 618_034
"""An id times the multiplier, by the modulus, is spread evenly whatever pattern the ids follow."""
NEIGHBOURED = 12
"""How many sampled nodes of each set of labels come with neighbours."""
_EACH, _FEWEST, _IN_ALL = 500, 20, 10_000
OF_A_KIND = 1_000
"""About so many nodes of a label, or relationships of a type, show what their numbers mean."""


class Cell(NamedTuple):
    """One stored value."""

    form: str
    """A key of `KIND_OF_FORM`, `bytes` or `other`."""
    value: Any
    """A text, number or boolean, or a list of them. None for any other form."""
    size: int
    """The whole length of a text or list, else 1."""
    entries: int = 0
    """For a text in square brackets, how many `spellings.entries` the whole of it has."""


Drawn = dict[str, dict[str, list[Cell]]]
"""By type and by property, the values of a sample of the relationships."""


@dataclass(frozen=True)
class Record:
    labels: tuple[str, ...]
    cells: Mapping[str, Cell]


@dataclass(frozen=True, eq=False)
class Sample:
    counts: Mapping[tuple[str, ...], int]
    """All nodes, by their sorted labels."""
    records: Sequence[Record]
    ties: Sequence[tuple[Record, str, Record]]
    """For some of the records, one neighbour by each step, with the step's name."""
    types: tuple[str, ...]
    property_names: tuple[str, ...]
    unique: frozenset[tuple[str, str]] = frozenset()
    """The labels and properties of the constraints that make one property unique."""
    symmetric: tuple[str, ...] = ()
    """The types that the graph's source declared undirected."""


def cuts(counts: Sequence[int]) -> list[int]:
    """For sets of labels with these many nodes, the `spread` below which a node is sampled."""
    each = max(_FEWEST, min(_EACH, _IN_ALL // max(len(counts), 1)))
    return [min(MODULUS, MODULUS * each // max(count, 1)) for count in counts]


def sampled(ids: Ints, label_set: Ints) -> Ints:
    """The places of the sample among nodes with these ids: all of a small set, some of a large."""
    counts = np.bincount(label_set)
    cut = np.zeros(len(counts), np.int32)
    cut[counts > 0] = cuts(counts[counts > 0].tolist())
    spread = ids.astype(np.int64)
    spread %= MODULUS
    spread *= MULTIPLIER
    spread %= MODULUS
    return np.flatnonzero(spread < cut[label_set])


def stride(count: int) -> int:
    """Of the first `SURVEYED` among a type's `count` relationships, every so many are sampled."""
    return max(-(-min(count, SURVEYED) // OF_A_KIND), 1)


def neighboured(records: Mapping[int, Record]) -> list[int]:
    """The ids of the records whose neighbours are worth a look."""
    by_labels: dict[tuple[str, ...], list[int]] = {}
    for node in sorted(records):
        by_labels.setdefault(records[node].labels, []).append(node)
    return [node for ids in by_labels.values() for node in ids[:: -(-len(ids) // NEIGHBOURED)]]
