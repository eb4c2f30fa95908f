"""`--weight`: a measure, or a bare property of the relationships, as the weight of each tie."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.measures import Measure, Owner, Quantities, Weight
from neoanalytics.graph.source import Source
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.query.measures import choices, parse_measure

Meaning = Literal["sum", "largest"]
"""What parallel relationships weigh together by a bare property, which settles the odd values.

- `sum`, in `centrality`: weights are amounts. As in NetworkX, a missing one is 1. Numbers may be
  negative.
- `largest`, in a projection: weights are strengths. A missing one is the mean of the positive
  ones, and what is not positive is 0 and makes no edge.
"""


@dataclass(frozen=True)
class Weighing:
    """What a bare property makes of the relationships that an analysis follows."""

    name: str
    positive: int
    others: int
    """Those whose number is zero or negative."""
    missing: int
    stand_in: float
    """What the missing ones weigh."""

    @classmethod
    def of(
        cls, name: str, meaning: Meaning, positive: int, others: int, missing: int, mean: float
    ) -> "Weighing":
        """From the counts and the `mean` of the positive numbers. Raises `InputError` for none."""
        if meaning == "sum":
            usable, stand_in, lack = positive + others, 1.0, "has a number"
        else:  # rounded, so that the server's mean and ours are the same
            usable, stand_in = positive, float(f"{mean:.10g}")
            lack = "of the projection has a positive number"
        if not usable:
            raise InputError(
                f"No relationship {lack} in {name!r}. "
                "Change --weight; `neoanalytics schema` lists the relationships' properties."
            )
        return cls(name, positive, others, missing, stand_in)


@dataclass(frozen=True, eq=False)
class ByProperty:
    """A weight for each relationship of `graph`."""

    graph: TypedGraph
    weight: Weight
    values: Floats
    missing: Bools
    weighing: Weighing


@dataclass(frozen=True, eq=False)
class ByMeasure:
    """A tie weighs the measure of the owners that lie on it, each counted once."""

    graph: TypedGraph
    measure: Measure
    values: Floats
    """For each owner, NaN where it has none."""

    @property
    def weight(self) -> Weight:
        return Weight(str(self.measure), self.measure)

    def at_relationships(self) -> Ints:
        """Each relationship's number as an owner, or -1."""
        owner, numbers = self.measure.owner, np.full(len(self.graph.start), -1)
        if owner.is_type:
            numbers[self.graph.span(owner.name)] = np.arange(len(self.values))
        return numbers

    def at_nodes(self) -> Ints:
        """Each node's number as an owner, or -1."""
        owner = self.measure.owner
        members = self.graph.nodes.carrying([] if owner.is_type else [owner.name])
        return np.where(members & (not owner.is_type), np.cumsum(members) - 1, -1)

    def of_ties(self, ties: Ints, owners: Ints) -> tuple[Ints, Floats]:
        """Where `owners[i]` lies on the tie numbered `ties[i]`: one such `i` for each tie that has
        a value, in the order of the ties' numbers, and its weight."""
        held = np.flatnonzero((owners >= 0) & ~np.isnan(self.values)[owners])
        held = held[np.lexsort((owners[held], ties[held]))]
        new_tie = np.diff(ties[held], prepend=-1) != 0
        once = new_tie | (np.diff(owners[held], prepend=-1) != 0)
        values, firsts = self.values[owners[held[once]]], np.flatnonzero(new_tie[once])
        function = self.measure.function
        found = {"min": np.minimum, "max": np.maximum}.get(function, np.add).reduceat(
            values, firsts
        )
        if function == "mean":
            found /= np.diff(firsts, append=len(values))
        return held[new_tie], found


def weigh(
    source: Source,
    text: str,
    lens: Lens,
    meaning: Meaning,
    types: Collection[str] | None = None,
    *,
    steps: Collection[str] | None = None,
) -> ByProperty | ByMeasure:
    """What `--weight` means on the relationships of `types`, or on all. Raises `InputError`.

    A name in which those relationships hold numbers is a bare property, and all else a measure.
    Where every link goes through shared neighbours, to which a bare property would give one and
    the same weight, `steps` has their types, and the property stands for its usual measure.

    >>> import neoanalytics as na
    >>> print(weigh(na.demo()._source, "ACTED_IN", Lens(), "sum").weight.name)
    count(ACTED_IN)
    """
    known, calculated = source.quantities(lens), any(mark in text for mark in "(*×")
    try:
        measure = parse_measure(text, known, "--weight")
    except InputError:
        graph, weight, numbers = _stored(source, text, lens, meaning, types, known)
        if np.isnan(numbers).all() and (calculated or _is_on_nodes(text, known)):
            raise
        try:
            return _by_property(graph, weight, numbers, meaning, types)
        except InputError as error:
            raise InputError(f"{error} {choices(known)}") from None
    is_name = not calculated or any(own.name == text for own in measure.factors)
    if is_name and not (steps and measure.owner.is_type and measure.owner.name in steps):
        graph, weight, numbers = _stored(source, text, lens, meaning, types, known)
        if not np.isnan(numbers).all():
            return _by_property(graph, weight, numbers, meaning, types)
    graph, values = source.measured(measure, lens)
    if np.isnan(values).all():
        raise InputError(
            f"No {measure.owner} has a value for {measure}. Change --weight, or filter less."
        )
    return ByMeasure(graph, measure, values)


def _is_on_nodes(name: str, known: Quantities) -> bool:
    return any(name in held for owner, held in known.owned.items() if not owner.is_type)


def _stored(
    source: Source,
    name: str,
    lens: Lens,
    meaning: Meaning,
    types: Collection[str] | None,
    known: Quantities,
) -> tuple[TypedGraph, Weight, Floats]:
    """Each relationship's number in a property, or NaN. Texts count as the model reads them."""
    graph, (column,) = source.relationship_columns([name], lens, types)
    numbers, spelled = column.numbers(spelled=meaning == "sum"), {}
    for kind in (kind for kind in graph.types if types is None or kind in types):
        owner = Owner(kind, True)
        if (quantity := known.of(owner).get(name)) and quantity.kind == "number":
            own = numbers[graph.span(kind)]
            if quantity.spelling and (lacking := np.isnan(own)).any():
                own[lacking] = source.measured(Measure("sum", owner, (quantity,)), lens)[1][lacking]
                spelled[kind] = quantity
    return graph, Weight(name, spelled=spelled), numbers


def _by_property(
    graph: TypedGraph,
    weight: Weight,
    numbers: Floats,
    meaning: Meaning,
    types: Collection[str] | None,
) -> ByProperty:
    counted, missing = numbers[graph.of_types(types)], np.isnan(numbers)
    positive, lacking = counted[counted > 0], int(np.isnan(counted).sum())
    others, mean = len(counted) - len(positive) - lacking, positive.mean() if len(positive) else 0.0
    weighing = Weighing.of(weight.name, meaning, len(positive), others, lacking, mean)
    numbers[missing] = weighing.stand_in
    values = numbers if meaning == "sum" else numbers.clip(min=0)
    return ByProperty(graph, weight, values, missing, weighing)
