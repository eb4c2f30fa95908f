"""The result of `changes`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from neoanalytics.analyses.changes.figure import charts
from neoanalytics.analyses.changes.findings import Teller
from neoanalytics.analyses.changes.history import History
from neoanalytics.analyses.changes.method.periods import USUAL_MOST
from neoanalytics.analyses.changes.method.shifts import FEWEST_EVENTS, SIDE
from neoanalytics.analyses.changes.words import during, period_name, sparkline
from neoanalytics.findings import Finding
from neoanalytics.graph.routes import spell_path
from neoanalytics.graph.run import Column, Run
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, joined, listing, noun_of
from neoanalytics.on_demand import pd
from neoanalytics.results.base import Result
from neoanalytics.views.blocks import Block, Table, Text, more

_ROWS = 100
_FEW_PERIODS = 12
"""So many are also listed one by one."""


@dataclass(frozen=True)
class Period:
    start: str
    """Its first day, as an ISO date."""
    value: float | None
    """With no event, a sum or a count is 0 and any other measure None."""
    partial: bool
    """Whether the events begin or end within it."""


@dataclass(frozen=True)
class Change:
    id: str
    name: str
    label: str | None
    at: str
    """The first day of the first period at the new level."""
    before: float
    after: float
    """The measure on each side. A sum or a count is that of an average period."""
    change: str
    """`rose`, `fell`, `appeared` or `went quiet`."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Changes(Result):
    """A measure over time, and the nodes whose level changed."""

    command = "changes"

    measure: str
    about: str
    period: str
    """That of `series`."""
    series: tuple[Period, ...]
    course: str
    """`grows`, `falls`, `peaks`, `dips`, `flat` or `too short`."""
    tested_by: str
    """The period of `course` and `nodes`. It is `period`, unless that gives too few or too many."""
    nodes: tuple[Change, ...]
    """The `top` changes beyond chance, the largest first."""
    changed: int
    """How many nodes changed, listed or not."""
    tried: int
    _teller: Teller = field(repr=False)

    @classmethod
    def of(
        cls, graph: TypedGraph, history: History, top: slice, parameters: Mapping[str, Any]
    ) -> "Changes":
        nodes, shown, shifts = graph.nodes, history.shown, history.shifts
        kind = int if history.measure.function == "count" else float
        values = [None if np.isnan(own) else kind(own) for own in history.series.values]
        listed = [
            Change(
                str(nodes.keys[node]),
                str(nodes.names[node]),
                nodes.label_of(node),
                history.judged.starts[shifts.at[place]],
                float(shifts.levels[0, place]),
                float(shifts.levels[1, place]),
                history.change(place),
            )
            for place, node in enumerate(history.members[shifts.rows[top]].tolist())
        ]
        teller = Teller(graph, history, routed="via" in parameters)
        return cls(
            measure=str(history.measure),
            about=history.way.subject,
            period=shown.name,
            series=tuple(map(Period, shown.starts, values, shown.partial.tolist())),
            course=history.whole.course.shape,
            tested_by=history.judged.name,
            nodes=tuple(listed),
            changed=len(shifts.rows),
            tried=shifts.tried,
            parameters=parameters,
            notes=(*graph.notes, *_notes(teller)),
            _teller=teller,
        )

    @property
    def title(self) -> str:
        ego, nodes = self._teller.history.ego, self._teller.graph.nodes
        whose = "" if ego is None else f" of {nodes.shown([ego])[0]}"
        return f"{self.measure}{whose} by {self.period}"

    def found(self) -> Iterator[Finding]:
        return self._teller.findings()

    def fields(self) -> dict[str, Any]:
        names = ("measure", "about", "period", "series", "course", "tested_by", "nodes")
        return {name: getattr(self, name) for name in (*names, "changed", "tried")}

    def to_frame(self) -> "pd.DataFrame":
        return pd.DataFrame(map(vars, self.series))

    def blocks(self) -> list[Block]:
        return [*self._sparkline(), *self._tables()]

    def figures(self) -> list[Block]:
        return charts(self._teller.history, self._teller.words.name)

    def page(self) -> list[Block]:
        return self.figures() + self._tables()

    def to_run(self) -> Run:
        history = self._teller.history
        shifts, rows = history.shifts, history.members[history.shifts.rows]
        columns = [
            Column("", rows, shifts.levels[1] - shifts.levels[0]),
            Column("rank", rows, np.arange(len(rows)) + 1),
            Column("at", rows, [history.judged.starts[at] for at in shifts.at]),
            Column("before", rows, shifts.levels[0]),
            Column("after", rows, shifts.levels[1]),
        ]
        return Run("changes", self._teller.graph.nodes, columns, "changes")

    def _sparkline(self) -> list[Block]:
        """Of whole periods only, so that a partial one does not look like a fall."""
        history = self._teller.history
        periods, series = history.shown, history.series
        if len(periods) > USUAL_MOST:
            periods, series = history.judged, history.whole.series
        whole = np.flatnonzero(~periods.partial)
        if len(whole) < 2:
            return []
        bars = sparkline(series.values[whole], from_zero=series.adds_up)
        when = during(periods, range(whole[0], whole[-1] + 1))
        return [Text(bars), Text(f"A bar for each whole {periods.name} {when}.", faint=True)]

    def _tables(self) -> list[Block]:
        history, blocks = self._teller.history, list[Block]()
        if len(self.series) <= _FEW_PERIODS:
            periods = [
                (period_name(history.shown, at) + (" (partial)" if own.partial else ""), own.value)
                for at, own in enumerate(self.series)
            ]
            blocks.append(Table((self.period.capitalize(), "Value"), periods))
        if listed := self.nodes[:_ROWS]:
            names = self._teller.graph.nodes.shown(
                history.members[history.shifts.rows[: len(listed)]]
            )
            rate = f", a {self.tested_by}" if history.measure.adds_up else ""
            rows = [
                (name, own.change, period_name(history.judged, at), own.before, own.after)
                for name, own, at in zip(names, listed, history.shifts.at, strict=False)
            ]
            blocks.append(
                Table((self.about, "Change", "From", f"Before{rate}", f"After{rate}"), rows)
            )
        return [*blocks, *more(len(self.nodes) - len(listed))]


def _notes(teller: Teller) -> Iterator[str]:
    own, thing = teller.history, teller.words.thing
    route = f" along {teller.words.pattern}" if own.way.path else ""
    yield f"It measures {own.measure}{route}, at the time in {own.time}."
    if own.way.others:
        yield f"--via also takes {listing([spell_path(path) for path in own.way.others])}."
    if partial := [period_name(own.shown, at) for at in np.flatnonzero(own.shown.partial).tolist()]:
        yield f"The events cover only part of {joined(partial)}, which the course leaves out."
    if own.judged.name != own.shown.name:
        yield f"The course and the nodes are tested by {own.judged.name}, which suits the span."
    reasons = {
        "route": f"no route from any {own.way.subject}",
        "time": "no time",
        "value": "no value",
        "stray": "a time far from all the others",
    }
    for name, count in own.lacking.items():
        if count:
            yield f"Left out, with {reasons[name]}: {counted(count, thing)}."
    if not own.shifts.tried:
        yield (
            f"No {noun_of(own.way.subject)} was tested for a change. That takes {FEWEST_EVENTS} "
            f"events, and {2 * SIDE} periods in all."
        )
    elif not own.measure.adds_up:
        yield f"To see who appeared or went quiet, use --by 'count({own.measure.owner})'."
