"""The result of `circles`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Group, Run
from neoanalytics.methods.circles.summary import Offer, Weights
from neoanalytics.results.base import Result
from neoanalytics.results.communities import defined, stored_focus
from neoanalytics.results.explorer import explorer_figure
from neoanalytics.views.blocks import Block, Heading, Table, Text, more
from neoanalytics.words import counted, listing

if TYPE_CHECKING:
    from neoanalytics.methods.circles.batches import Outcome, Record


@dataclass(frozen=True)
class Change:
    """How a circle differs from the one that was given."""

    name: str
    normality: float | None
    """Of the given circle."""
    added: tuple[str, ...]
    removed: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Circle:
    id: int
    """Its place in the result, from 0, which is what `na_circles` holds."""
    ego: str
    size: int
    normality: float | None
    """None if no member has an attribute."""
    focus: Mapping[str, float]
    prevalence: float | None
    """The share of members with the first attribute of the focus; for a number, their mean."""
    members: tuple[str, ...]
    """The ego is one of them."""
    given: Change | None = None

    @property
    def leading(self) -> str | None:
        return next(iter(self.focus), None)


@dataclass(frozen=True)
class Ego:
    id: str
    name: str
    friends: int
    circles: int
    normality: float | None
    """The mean of its circles'."""
    unassigned: int
    """Friends in no circle."""


@dataclass(frozen=True)
class Summary:
    circles: tuple[int, ...]
    """Their ids, in the order in which they were picked."""
    normality: float
    coverage: float
    diversity: float
    objective: float
    weights: Mapping[str, float]


@dataclass(frozen=True, kw_only=True, eq=False)
class Circles(Result):
    """The circles of one ego or of many."""

    command = "circles"

    circles: tuple[Circle, ...]
    egos: tuple[Ego, ...]
    summary: Summary | None = None
    _weights: Weights = field(repr=False)
    _nodes: Nodes = field(repr=False)
    _graph: AttributedGraph | None = field(repr=False)
    """For a single ego, its surroundings."""
    _shown: slice = field(repr=False)

    @classmethod
    def of(
        cls, outcomes: Mapping[str, "Outcome"], summary: int | None, weights: Weights, **rest: Any
    ) -> "Circles":
        circles: list[Circle] = []
        egos = []
        for key, outcome in outcomes.items():
            own = [_circle(len(circles) + at, key, each) for at, each in enumerate(outcome.circles)]
            egos.append(_ego(key, rest["_nodes"].name_of(key), outcome.friends, own))
            circles += own
        result = cls(circles=tuple(circles), egos=tuple(egos), _weights=weights, **rest)
        return (
            replace(result, summary=result._summarized(summary)) if summary and circles else result
        )

    @property
    def title(self) -> str:
        whose = self.egos[0].name if self._graph else counted(len(self.egos), "ego")
        return f"The circles of {whose}"

    def fields(self) -> dict[str, Any]:
        return {"circles": self.circles, "summary": self.summary, "egos": self.egos}

    def to_frame(self) -> pd.DataFrame:
        columns = ["id", "ego", "size", "normality", "focus", "prevalence", "members"]
        frame = pd.DataFrame([vars(circle) for circle in self.circles], columns=columns)
        if self.summary:
            frame["in_summary"] = frame["id"].isin(self.summary.circles)
        if changes := [vars(circle.given) for circle in self.circles if circle.given]:
            frame = frame.join(pd.DataFrame(changes).add_prefix("given_"))
        return frame

    def findings(self) -> list[Block]:
        if not self.circles:
            return [Text(self._why_none())]
        shown = self.circles if self._graph else sorted(self.circles, key=_most_normal_first)
        blocks: list[Block] = [Text(self._overview()), self._table(shown[self._shown])]
        blocks += more(len(shown) - len(shown[self._shown]))
        if summary := self.summary:
            measures = (
                f"Mean normality {summary.normality:.2f}. They cover {summary.coverage:.0%} of the "
                f"nodes and {summary.diversity:.0%} of the circles' leading attributes."
            )
            picked = self._table([self.circles[at] for at in summary.circles])
            blocks += [
                Heading(f"A summary in {counted(len(summary.circles), 'circle')}"),
                picked,
                Text(measures),
            ]
        return blocks

    def figures(self) -> list[Block]:
        if not self.circles:
            return []
        picked = self.summary.circles if self.summary else ()
        by_merit = [circle.id for circle in sorted(self.circles, key=_most_normal_first)]
        return [
            explorer_figure(
                self.circles,
                self._offer(),
                picked,
                by_merit,
                self._weights,
                self._nodes,
                self._graph,
            )
        ]

    def to_run(self) -> Run:
        """Members get their circles' ids, and each ego its mean normality."""
        picked = self.summary.circles if self.summary else ()
        groups = [
            Group(self._nodes.find_all(circle.members), self._stored(circle, picked))
            for circle in self.circles
        ]
        egos = self._nodes.find_all(ego.id for ego in self.egos)
        columns = [
            Column.of_members("", groups),
            Column("normality", egos, [ego.normality for ego in self.egos]),
        ]
        return Run("circles", self._nodes, columns, "circles", groups)

    def _offer(self) -> Offer:
        leading = [circle.leading for circle in self.circles]
        numbers = {name: at for at, name in enumerate(dict.fromkeys(filter(None, leading)))}
        return Offer(
            [self._nodes.find_all(circle.members) for circle in self.circles],
            np.array([circle.normality or 0.0 for circle in self.circles]),
            np.array([numbers[name] if name else -1 for name in leading]),
            self.egos[0].friends + 1 if self._graph else len(self._nodes),
        )

    def _summarized(self, count: int) -> Summary:
        offer = self._offer()
        chosen = offer.greedy(count, self._weights)
        measures = offer.measures(chosen)
        weights = dict(zip(("normality", "coverage", "diversity"), self._weights, strict=True))
        return Summary(tuple(chosen), *measures, float(np.dot(measures, self._weights)), weights)

    def _overview(self) -> str:
        found = counted(len(self.circles), "circle")
        mean = _mean([circle.normality for circle in self.circles])
        before = _mean([circle.given.normality for circle in self.circles if circle.given])
        quality = "" if mean is None else f", of mean normality {mean:.2f}"
        quality += "" if before is None else f" ({before:.2f} as given)"
        if self._graph is None:
            return f"{found}{quality}. The most normal:"
        ego = self.egos[0]
        found += f" among {counted(ego.friends, 'neighbour')}"
        return f"{found}{quality}. Neighbours in no circle: {ego.unassigned:,}."

    def _why_none(self) -> str:
        if self._graph and self.egos[0].friends < 2:
            return f"A circle needs two neighbours, and this node has {self.egos[0].friends}."
        if "communities" in self.parameters:
            return "No given circle has a neighbour of its ego."
        return "No neighbours are linked or alike. Try another projection, such as one with --via."

    def _table(self, circles: Sequence[Circle]) -> Table:
        rows = [self._row(circle) for circle in circles]
        return Table(list(map(str.capitalize, rows[0])), [list(row.values()) for row in rows])

    def _row(self, circle: Circle) -> dict[str, Any]:
        row: dict[str, Any] = {"circle": circle.id}
        if self._graph is None:
            row["ego"] = self._nodes.name_of(circle.ego)
        if given := circle.given:
            moves = f"+{len(given.added)} −{len(given.removed)}"
            row |= {"given as": given.name, "moves": moves, "normality before": given.normality}
        return row | {
            "normality": circle.normality,
            "size": circle.size,
            "focus": listing(list(circle.focus), 2) or None,
            "members": listing(self._best_known(circle), 4),
        }

    def _best_known(self, circle: Circle) -> list[str]:
        """The names of the friends in a circle, best connected first where that is known."""
        friends = self._nodes.find_all(key for key in circle.members if key != circle.ego)
        return self._graph.best_known(friends) if self._graph else list(self._nodes.names[friends])

    def _stored(self, circle: Circle, picked: Sequence[int]) -> dict[str, Any]:
        return stored_focus(circle.focus) | {
            "name": circle.leading or f"circle {circle.id}",
            "ego": circle.ego,
            "normality": circle.normality,
            "given": circle.given.name if circle.given else None,
            "in_summary": circle.id in picked if picked else None,
        }


def _circle(number: int, ego: str, record: "Record") -> Circle:
    values = {name: defined(value) for name, value in record.items()}
    if given := record.get("given"):
        values["given"] = Change(**{name: defined(value) for name, value in given.items()})
    return Circle(id=number, ego=ego, size=len(record["members"]), **values)


def _ego(key: str, name: str, friends: int, circles: Sequence[Circle]) -> Ego:
    assigned = {member for circle in circles for member in circle.members} - {key}
    normality = _mean([circle.normality for circle in circles])
    return Ego(key, name, friends, len(circles), normality, friends - len(assigned))


def _mean(values: Sequence[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def _most_normal_first(circle: Circle) -> float:
    return np.inf if circle.normality is None else -circle.normality
