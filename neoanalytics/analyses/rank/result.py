"""The result of `rank`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, field
from typing import Any

import numpy as np

from neoanalytics.analyses.rank.findings import Teller, noun_for
from neoanalytics.analyses.rank.standings import Standings
from neoanalytics.errors import InputError
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Ints, distinct
from neoanalytics.graph.routes import spell_path
from neoanalytics.graph.run import Column, Run
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, listing, noun_of, percent, plural_of
from neoanalytics.model.measuring import Measuring
from neoanalytics.on_demand import pd
from neoanalytics.results.base import Result
from neoanalytics.results.measure_words import MeasureWords, number
from neoanalytics.views.blocks import Block, Figure, Table, Text
from neoanalytics.views.text import Spelt, command_line

_MOST_BARS = 30


@dataclass(frozen=True)
class Row:
    """A node, or with `group` a property's value, which has no `id` or `label`."""

    id: str | None
    name: str
    label: str | None
    value: float
    count: int
    """How many values it rests on."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Rank(Result):
    """A label's nodes, or the values of a property of theirs, in the order of a measure."""

    command = "rank"

    about: str
    measure: str
    """As `by` takes it."""
    route: str | None
    """As `via` takes it. None where the nodes hold the values themselves."""
    rows: tuple[Row, ...]
    total: float
    """The measure of all the nodes together, in which nothing counts twice."""
    _graph: TypedGraph = field(repr=False)
    _standings: Standings = field(repr=False)
    _order: Ints = field(repr=False)
    _beside: Sequence[Standings] = field(default=(), repr=False)
    """Other rankings, whose leaders are worth a sentence."""

    @classmethod
    def of(
        cls,
        on: Measuring,
        own: Standings,
        beside: Sequence[Standings],
        parameters: Mapping[str, Any],
    ) -> "Rank":
        order = own.order(parameters["top"], ascending=parameters.get("ascending", False))
        nodes, counts = on.graph.nodes, own.counts[order].tolist()
        values = counts if own.measure.function == "count" else own.values[order].tolist()
        if own.groups is None:
            at = own.members[order]
            named = list(zip(nodes.keys[at], nodes.names[at], map(nodes.label_of, at), strict=True))
        else:
            named = [(None, own.groups.names[row], None) for row in order]
        return cls(
            parameters=parameters,
            notes=(*on.graph.notes, *_notes(on, own)),
            about=own.way.subject,
            measure=str(own.measure),
            route=str(own.way) or None,
            rows=tuple(Row(*row, *rest) for row, *rest in zip(named, values, counts, strict=True)),
            total=own.counted if own.measure.function == "count" else own.total,
            _graph=on.graph,
            _standings=own,
            _order=order,
            _beside=beside,
        )

    @property
    def is_signed(self) -> bool:
        """Whether values may be for or against, so that the last matters as much as the first."""
        return self._standings.measure.signed

    @property
    def title(self) -> str:
        what = plural_of(noun_for(self._standings))
        if self._standings.groups is not None:
            what += f" of {plural_of(noun_of(self.about))}"
        lowest = ", lowest first" if self.parameters.get("ascending") else ""
        return f"The {what} by {self._words.heading}{lowest}"

    def found(self) -> list[Finding]:
        teller = Teller(self._graph, self._standings, routed="via" in self.parameters)
        first, *rest = teller.findings(ascending=self.parameters.get("ascending", False))
        partners = [own for own in self._beside if own.way.subject == self.about]
        others = [own for own in self._beside if own.way.subject != self.about]
        return [first, *map(self._aside, partners), *rest, *map(self._aside, others)]

    def fields(self) -> dict[str, Any]:
        return {
            name: getattr(self, name) for name in ("about", "measure", "route", "rows", "total")
        }

    def to_frame(self) -> "pd.DataFrame":
        columns = ["id", "name", "label", "value", "count"]
        return pd.DataFrame(list(map(astuple, self.rows)), columns=columns)

    def blocks(self) -> list[Block]:
        own, words = self._standings, self._words
        heads = ["#", _capital(noun_for(own)), _capital(words.name)]
        places = range(1, len(self.rows) + 1)
        cells: list[Sequence[Any]] = [places, self._shown(self._order), self._spelt()]
        if own.has_shares:
            heads.append("Share")
            cells.append(
                [Spelt(part, percent(part)) for part in own.values[self._order] / own.total]
            )
        if own.measure.factors and own.counts.max() > 1:
            heads.append(_capital(plural_of(words.unit)))
            cells.append([row.count for row in self.rows])
        along = f", along {words.pattern}" if own.way.path else ""
        return [
            Table(heads, list(zip(*cells, strict=True))),
            Text(f"By {self.measure}{along}.", faint=True),
        ]

    def figures(self) -> list[Block]:
        own, order = self._standings, self._order[:_MOST_BARS]
        bars = [
            {
                "label": name,
                "value": row.value,
                "text": value.text,
                "details": [value.text, *self._rests_on(row)],
            }
            for name, row, value in zip(self._shown(order), self.rows, self._spelt(), strict=False)
        ]
        among = counted(len(own), noun_for(own))
        caption = f"{_capital(self._words.heading)}, for {len(bars):,} of {among}."
        return [Figure("chart", {"type": "bars", "bars": bars}, caption)]

    def to_run(self) -> Run:
        own = self._standings
        if own.groups is not None:
            raise InputError("With --group, no node gets a value. Leave out --group or --write.")
        order = own.order(0, ascending=self.parameters.get("ascending", False))
        values = own.counts if own.measure.function == "count" else own.values
        columns = [
            Column("", own.members, values),
            Column("count", own.members, own.counts),
            Column("place", own.members[order], np.arange(1, len(order) + 1)),
        ]
        return Run("rank", self._graph.nodes, columns, "rank")

    @property
    def _words(self) -> MeasureWords:
        own = self._standings
        routed, grouped = "via" in self.parameters, own.groups is not None
        return MeasureWords(self._graph, own.measure, own.way, routed, grouped)

    def _aside(self, other: Standings) -> Finding:
        asked = {
            "about": other.way.subject,
            "by": str(other.measure),
            "via": str(other.way) or None,
        }
        command = command_line(self.command, {**self.parameters, **asked})
        return Teller(self._graph, other, command, routed=other.way.subject == self.about).leader()

    def _shown(self, order: Ints) -> list[str]:
        own = self._standings
        if own.groups is None:
            return self._graph.nodes.shown(own.members[order])
        return [own.groups.names[row] for row in order]

    def _spelt(self) -> list[Spelt]:
        """The values, all with decimals if any has them."""
        whole = all(float(row.value).is_integer() for row in self.rows)
        return [Spelt(row.value, number(row.value, decimals=not whole)) for row in self.rows]

    def _rests_on(self, row: Row) -> list[str]:
        return (
            [f"from {counted(row.count, self._words.unit)}"]
            if self._standings.measure.factors
            else []
        )


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _notes(on: Measuring, own: Standings) -> Iterator[str]:
    way, measure, rows = own.way, own.measure, plural_of(noun_for(own))
    things = MeasureWords(on.graph, measure, way).thing
    if way.others:
        others = listing([spell_path(path) for path in way.others], 3)
        yield f"The route is {way}. --via chooses another that is as short: {others}."
    for kind in dict.fromkeys(kind for kind, forwards in way.path if forwards is None):
        if kind not in on.graph.symmetric:
            yield f"{kind} is followed both ways, since its direction seems to mean nothing."
    if own.shared and measure.adds_up:
        yield f"Some {plural_of(things)} count for several {rows}, but only once in the total."
    if own.missing:
        reached = counted(own.missing + own.counted, things)
        yield f"Left out for want of a number: {own.missing:,} of {reached}."
    if own.groups and (lacking := len(own.members) - len(distinct(own.groups.rows))):
        yield (
            f"In the total but in no row, for want of a text or whole number in "
            f"{own.groups.encoding.name}: {counted(lacking, noun_of(way.subject))}."
        )
    if own.prior:
        yield (
            f"For the order, each mean is drawn towards the overall one as if by {own.prior:,.1f} "
            "more values, so that a few do not lead. The means that are shown are plain."
        )
    if measure.function == "sum" and len(measure.factors) == 1:
        (quantity,) = measure.factors
        if quantity.meaning == "neither" and quantity.reason:
            yield f"The model takes {quantity.name} for no amount: {quantity.reason}."
