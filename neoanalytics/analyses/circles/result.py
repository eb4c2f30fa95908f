"""The result of `circles`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from neoanalytics.analyses.circles.figure import explorer_figure
from neoanalytics.analyses.circles.findings import Teller
from neoanalytics.analyses.circles.method.summary import Offer, Weights
from neoanalytics.analyses.score.community import defined
from neoanalytics.analyses.score.result import stored_focus, stored_traits
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Ints, objects
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Group, Run
from neoanalytics.language.words import counted, listing
from neoanalytics.methods.groups.parts import Part, Reader
from neoanalytics.results.base import Result
from neoanalytics.results.claims import Claim
from neoanalytics.results.traits import Trait, group_name, in_cell
from neoanalytics.stats.chance import more_than_luck
from neoanalytics.stats.folding import distinct
from neoanalytics.views.blocks import Block, Heading, Table, Text, more

if TYPE_CHECKING:
    from neoanalytics.analyses.circles.method.batches import Outcome, Record

_TOLD = 4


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
    traits: tuple[Trait, ...] = ()
    """What is common among its friends, who are the members but the ego, and rare elsewhere."""
    ties: int = 0
    """The edges among its friends."""
    significant: bool = False
    """Whether its ties or its traits are more than a search would find among random nodes."""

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
    label: str | None = None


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
    _part: AttributedGraph = field(repr=False)
    """Holds at least the circles that are `_told`."""
    _shown: slice = field(repr=False)

    @classmethod
    def of(
        cls, outcomes: Mapping[str, "Outcome"], summary: int | None, weights: Weights, **rest: Any
    ) -> "Circles":
        circles: list[Circle] = []
        egos = []
        for key, outcome in outcomes.items():
            own = [_circle(len(circles) + at, key, each) for at, each in enumerate(outcome.circles)]
            egos.append(_ego(key, rest["_nodes"], outcome.friends, own))
            circles += own
        result = cls(circles=tuple(circles), egos=tuple(egos), _weights=weights, **rest)
        return (
            replace(result, summary=result._summarized(summary)) if summary and circles else result
        )

    @property
    def title(self) -> str:
        whose = (
            self._nodes.shown_of(self.egos[0].id)
            if self._graph
            else counted(len(self.egos), self._nodes.noun())
        )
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
        traits = [tuple(trait.attribute for trait in circle.traits) for circle in self.circles]
        return frame.assign(
            traits=objects(traits), significant=[each.significant for each in self.circles]
        )

    def found(self) -> list[Finding]:
        teller, first = Teller(self._part, self._nodes), self.egos[0]
        if self._graph and first.friends < 2 and not self.circles:
            return [teller.too_few(first.id, first.friends)]
        if not self.circles:
            return [Claim("no_circles").said(self._why_none())]
        if self._graph:
            real = sum(circle.significant for circle in self.circles)
            opening = teller.of_one_ego(first.id, first.friends, len(self.circles), real)
        else:
            opening = teller.of_many_egos(*self._tally(), len(self.circles))
        told = (
            teller.of_circle(each.id, each.ego, self._friends(each), each.ties, each.traits)
            for each in self._told()
        )
        return [opening, *told]

    def read_from(self, reader: Reader) -> "Circles":
        """The same, holding the part of the graph that its findings need."""
        keys = [] if isinstance(reader, Part) else [k for c in self._told() for k in c.members]
        return replace(self, _part=reader.around(sorted(set(keys)), 0).graph) if keys else self

    def blocks(self) -> list[Block]:
        if not self.circles:
            return []
        shown = self.circles if self._graph else sorted(self.circles, key=_most_normal_first)
        shown = sorted(shown, key=lambda circle: not circle.significant)
        blocks: list[Block] = [self._table(shown[self._shown])]
        blocks += more(len(shown) - len(shown[self._shown]))
        blocks.append(Text(self._overview(), faint=True))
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
        normalities = [circle.normality for circle in self.circles]
        before = _mean([circle.given.normality for circle in self.circles if circle.given])
        facts = []
        if (mean := _mean(normalities)) is not None:
            given = "" if before is None else f" ({before:.2f} as given)"
            facts.append(f"Mean normality {mean:.2f}{given}.")
        if self._graph:
            return " ".join([*facts, f"Neighbours in no circle: {self.egos[0].unassigned:,}."])
        ranks = [(not c.significant, round(_most_normal_first(c), 9)) for c in self.circles]
        tied = ranks.count(min(ranks))
        ties = f", but {tied:,} tie for the first place, in no order" * (tied > 1)
        return " ".join([*facts, f"Those beyond chance come first, by normality{ties}."])

    def _tally(self) -> tuple[int, int]:
        """The egos that have a circle, and those that have a significant one."""
        with_real = {circle.ego for circle in self.circles if circle.significant}
        return sum(ego.circles > 0 for ego in self.egos), len(with_real)

    def _told(self) -> list[Circle]:
        """The circles that get a sentence."""
        egos, with_real = self._tally()
        if not self._graph and not more_than_luck(with_real, egos):
            return []
        real = sorted((each for each in self.circles if each.significant), key=_most_telling_first)
        places = distinct(lambda span: [c.members for c in real[span]], len(real), _TOLD)
        return [real[place] for place in places]

    def _why_none(self) -> str:
        if "communities" in self.parameters:
            return "No given circle has a neighbour of its ego."
        return "No circle was found: no neighbours are linked or alike. Try --about or --via."

    def _table(self, circles: Sequence[Circle]) -> Table:
        rows = [self._row(circle) for circle in circles]
        return Table(list(map(str.capitalize, rows[0])), [list(row.values()) for row in rows])

    def _row(self, circle: Circle) -> dict[str, Any]:
        row: dict[str, Any] = {"circle": circle.id}
        if self._graph is None:
            row["ego"] = self._nodes.shown_of(circle.ego)
        if given := circle.given:
            moves = f"+{len(given.added)} −{len(given.removed)}"
            row |= {"given as": given.name, "moves": moves, "normality before": given.normality}
        return row | {
            "normality": circle.normality,
            "size": circle.size,
            "marked by": _marks(circle),
            "members": listing(self._nodes.shown(self._friends(circle)), 4),
        }

    def _friends(self, circle: Circle) -> Ints:
        """The members but the ego, best connected first where that is known."""
        friends = self._nodes.find_all(key for key in circle.members if key != circle.ego)
        if self._graph is None:
            return friends
        return friends[np.argsort(-self._graph.degrees[friends], kind="stable")]

    def _stored(self, circle: Circle, picked: Sequence[int]) -> dict[str, Any]:
        return (
            stored_focus(circle.focus)
            | stored_traits(circle.traits)
            | {
                "name": group_name(circle.traits, f"circle {circle.id}"),
                "ego": circle.ego,
                "normality": circle.normality,
                "significant": circle.significant,
                "given": circle.given.name if circle.given else None,
                "in_summary": circle.id in picked if picked else None,
            }
        )


def _circle(number: int, ego: str, record: "Record") -> Circle:
    values = {name: defined(value) for name, value in record.items()}
    if given := record.get("given"):
        values["given"] = Change(**{name: defined(value) for name, value in given.items()})
    return Circle(id=number, ego=ego, size=len(record["members"]), **values)


def _ego(key: str, nodes: Nodes, friends: int, circles: Sequence[Circle]) -> Ego:
    assigned = {member for circle in circles for member in circle.members} - {key}
    normality = _mean([circle.normality for circle in circles])
    name, label = nodes.name_of(key), nodes.label_of(nodes.find(key))
    return Ego(key, name, friends, len(circles), normality, friends - len(assigned), label)


def _mean(values: Sequence[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def _marks(circle: Circle) -> str:
    if circle.traits:
        return in_cell(circle.traits)
    return "only its ties" if circle.significant else "nothing beyond chance"


def _most_telling_first(circle: Circle) -> tuple[float, int]:
    """By how many more of its members have its best trait than would elsewhere."""
    gaps = [trait.share - trait.elsewhere for trait in circle.traits[:1]]
    return -sum(gaps) * circle.size, -circle.ties


def _most_normal_first(circle: Circle) -> float:
    return np.inf if circle.normality is None else -circle.normality
