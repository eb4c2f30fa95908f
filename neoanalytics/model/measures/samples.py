"""Samples of the numbers and dates of every label and type."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from neoanalytics.graph import sample, spellings
from neoanalytics.graph.arrays import Floats
from neoanalytics.graph.encoding import LARGEST, Numbers
from neoanalytics.graph.measures import Quantity
from neoanalytics.graph.model import Label, Property
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.sample import Cell
from neoanalytics.graph.source import Properties
from neoanalytics.model.kinds import property_of


@dataclass(frozen=True, eq=False)
class Sampled:
    """One property, whose meaning is still open."""

    quantity: Quantity
    values: Floats
    """Its finite numbers. For dates, only how many there are means anything."""


def of_label(name: str, label: Label, nodes: Nodes, properties: Properties) -> list[Sampled]:
    """The numbers and dates of some of the nodes of one label."""
    found = [own for prop, known in label.properties.items() for own in _open(prop, known)]
    members = np.flatnonzero(nodes.carrying([name])) if found else ()
    if not len(members):
        return []
    chosen = np.asarray(members)[:: -(-len(members) // sample.OF_A_KIND)]
    columns = properties.values(nodes.take(chosen), [own.encoding for own in found])
    numbers = [own.values for own in columns if isinstance(own, Numbers)]
    return _usable(found, numbers)


def of_type(drawn: dict[str, list[Cell]]) -> list[Sampled]:
    """The same for relationships, whose properties are told apart as those of nodes are."""
    size = max(map(len, drawn.values()), default=0)
    found = [
        own
        for name, cells in sorted(drawn.items())
        for own in _open(name, property_of(name, cells, size))
    ]
    return _usable(found, [_numbers(drawn[own.name], own) for own in found])


def _open(name: str, known: Property) -> Iterator[Quantity]:
    """The property as a quantity, if it may be one. Long digits in a text may yet be a time."""
    if known.kind == "date":
        yield Quantity(name, "neither", "", "date", known.spelling)
    elif known.kind == "number":
        yield Quantity(name, "neither", "", "number", known.spelling)
    elif known.spelling == "number" and not known.firm:
        yield Quantity(name, "neither", "its digits are a code", "number", known.spelling)


def _numbers(cells: Sequence[Cell], quantity: Quantity) -> Floats:
    def number(cell: Cell) -> float | None:
        if cell.form == "text":
            return spellings.read(quantity.spelling, cell.value) if quantity.spelling else None
        if quantity.kind == "date":
            return 0.0 if cell.form in ("date", "datetime") else None
        return cell.value if cell.form == "number" else None

    return np.array(list(map(number, cells)), np.float64)


def _usable(quantities: Sequence[Quantity], columns: Sequence[Floats]) -> list[Sampled]:
    finite = (values[np.abs(values) <= LARGEST] for values in columns)
    pairs = zip(quantities, finite, strict=True)
    return [Sampled(quantity, values) for quantity, values in pairs if len(values)]
