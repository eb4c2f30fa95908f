"""The values and the event times of a graph's owners, as arrays."""

from dataclasses import dataclass

import numpy as np

from neoanalytics import cypher
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.encoding import LARGEST, SECONDS_A_DAY, Numbers, Values
from neoanalytics.graph.measures import DIGITS, NO_TIME, TICKS, EventTime, Measure, Owner, Quantity
from neoanalytics.graph.source import Properties, ReadColumn
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.projection.paths import arcs_of

SECONDS = (-62_135_596_800, 253_402_300_799)
"""The years 1 to 9999. Any other time counts as missing."""
ROUNDING = 1e-4
"""A date travels as a float of days, whose seconds may fall short of a whole one by this much."""


@dataclass(frozen=True, eq=False)
class Readings:
    """Arrays have an entry for each of a type's relationships, or a label's nodes, in order."""

    graph: TypedGraph
    properties: Properties
    column: ReadColumn

    def members(self, label: str) -> Ints:
        """The nodes that carry a label."""
        return np.flatnonzero(self.graph.nodes.carrying([label]))

    def values(self, measure: Measure) -> Floats | None:
        """Each owner's value, NaN where it is missing. None for a count. Never write to it."""
        if not measure.factors:
            return None
        first, *others = (self._numbers(measure.owner, own) for own in measure.factors)
        return first * others[0] if others else first

    def brought(self, measure: Measure) -> Floats:
        """`values`, with 1 for each owner of a count. The filters may have left no owner."""
        owner, graph = measure.owner, self.graph
        if owner.is_type and owner.name not in graph.types:
            return np.empty(0)
        if (values := self.values(measure)) is not None:
            return values
        own = graph.start[graph.span(owner.name)] if owner.is_type else self.members(owner.name)
        return np.ones(len(own))

    def seconds(self, owner: Owner, time: EventTime) -> Ints:
        """Each owner's time in whole seconds since 1970, as int64, or `NO_TIME`.

        An owner that takes its time from several events has the earliest.
        """
        seconds = self._numbers(time.holder, time.quantity, as_time=True)
        if time.path:
            at_nodes = np.full(len(self.graph.nodes), np.nan)
            at_nodes[self.members(time.holder.name)] = seconds
            for kind, forwards in time.path[1 if owner.is_type else 0 :][::-1]:
                ahead, at_nodes = at_nodes, np.full(len(at_nodes), np.nan)
                if kind in self.graph.types:
                    tails, heads = arcs_of(self.graph, kind, forwards)
                    np.fmin.at(at_nodes, tails, ahead[heads])
            own = (
                arcs_of(self.graph, *time.path[0])[1] if owner.is_type else self.members(owner.name)
            )
            seconds = at_nodes[own]
        usable = (SECONDS[0] <= seconds) & (seconds <= SECONDS[1])
        return np.where(usable, seconds, float(NO_TIME)).astype(np.int64)

    def _numbers(self, owner: Owner, quantity: Quantity, *, as_time: bool = False) -> Floats:
        """Plain numbers on relationships lie in the snapshot already. The rest is put there."""
        if cypher.may_be_written(quantity.name) or (
            owner.is_type and quantity.kind == "number" and not quantity.spelling
        ):
            numbers = self._read(owner, quantity)
        else:
            way = [quantity.name, quantity.kind, quantity.spelling]
            name = ["numbers", owner.name, owner.is_type, *way]
            numbers = self.graph.memo.value(name, lambda: self._read(owner, quantity))
        if not as_time:
            return numbers
        if quantity.kind == "date":
            return np.floor(numbers * SECONDS_A_DAY + ROUNDING)
        if quantity.unit == DIGITS:
            return _from_digits(numbers)
        return np.where(numbers == 0, np.nan, np.floor(numbers / TICKS[quantity.unit]))

    def _read(self, owner: Owner, quantity: Quantity) -> Floats:
        if owner.is_type:
            column = self.column(owner.name, quantity.name)
            if quantity.kind == "number" and not quantity.spelling:
                return column.plain_numbers()
            return _spread(column.values(quantity.encoding), len(column))
        members = self.members(owner.name)
        if not len(members):
            return np.empty(0)
        (values,) = self.properties.values(self.graph.nodes.take(members), [quantity.encoding])
        return _spread(values, len(members))


def _from_digits(numbers: Floats) -> Floats:
    """The seconds at which days such as 20241231 begin, and NaN for what is no such day."""
    whole = np.where((numbers >= 10**7) & (numbers < 10**8), numbers, 0).astype(np.int64)
    year, month, day = whole // 10_000, whole // 100 % 100, whole % 100
    first = ((year - 1970) * 12 + month - 1).astype("datetime64[M]").astype("datetime64[s]")
    valid = (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    return np.where(valid, first.astype(np.int64) + (day - 1) * SECONDS_A_DAY, np.nan)


def _spread(values: Values, size: int) -> Floats:
    assert isinstance(values, Numbers)
    found, finite = np.full(size, np.nan), np.abs(values.values) <= LARGEST
    found[values.rows[finite]] = values.values[finite]
    return found
