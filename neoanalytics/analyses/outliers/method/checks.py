"""What every check returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.encoding import Encoding
from neoanalytics.graph.encoding import Kind as Unit
from neoanalytics.graph.routes import Route

Kind = Literal["value", "count", "missing", "dense"]
Form = Literal[
    "number",
    "number nearby",
    "category",
    "tags",
    "embedding",
    "neighbours",
    "relationships",
    "paths",
    "exactly one",
    "missing",
    "dense",
]

FEWEST_PEERS = 8
"""Fewer nodes than this do not show what is usual."""

_KINDS: dict[Form, Kind] = {
    "neighbours": "count",
    "relationships": "count",
    "paths": "count",
    "exactly one": "count",
    "missing": "missing",
    "dense": "dense",
}


@dataclass(frozen=True)
class Facts:
    """The figures behind one reason. All are plain counts, stored values or medians."""

    value: float | str
    usual: float | str
    among: int
    """How many nodes `usual` is taken from: peers, or the node's neighbours."""
    part: float = 0
    """By the form: the most extreme other value, or how many of `among` have `usual`."""
    whole: int = 0
    """What `value` is a part of: the node's tags, or its neighbours."""
    through: int | None = None
    """The node of the graph that the neighbours have in common, if there is just one."""


@dataclass(frozen=True, eq=False)
class Check:
    form: Form
    rows: Ints
    """The peers that it applies to, ascending."""
    chances: Floats
    values: Floats
    """For each of `rows`: the chance of so extreme an ordinary peer, and what was measured."""
    facts: Callable[[int], Facts]
    """Of a place in `rows`."""
    routes: tuple[Route, ...] = ()
    """The steps that are counted, or those that lead to the neighbours."""
    name: str = ""
    unit: Unit = "number"
    """The property that it looks at, and the kind of its values."""
    encoding: Encoding | None = None
    place: int = 0
    """How that property is read, and which of its numbers."""
    accrues: bool = False
    """Of a missing tie: peers gather any number of it, like sales, so that none means not yet."""

    @property
    def kind(self) -> Kind:
        return _KINDS.get(self.form, "value")


def median(values: Floats | Ints) -> float:
    """The lower median, which some node has. In Cypher it is `percentileDisc(x, 0.5)`."""
    middle = (len(values) - 1) // 2
    return float(np.partition(values, middle)[middle])


def against_peers(values: Floats) -> Callable[[int], Facts]:
    """The facts of a value beside the median, and the most extreme other value on its side."""
    usual = median(values)
    ends = np.partition(values, [0, 1, -2, -1])[[0, 1, -2, -1]].tolist()

    def facts(place: int) -> Facts:
        own = float(values[place])
        first, second = (ends[3], ends[2]) if own > usual else (ends[0], ends[1])
        return Facts(own, usual, len(values), second if own == first else first)

    return facts
