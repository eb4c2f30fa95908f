"""The result of `anomalies`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics.analyses.anomalies.findings import Context, reason
from neoanalytics.analyses.anomalies.method.standing import Standing
from neoanalytics.analyses.score.result import Community, CommunityResult
from neoanalytics.graph.arrays import Ints, objects
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Run
from neoanalytics.language.words import listing
from neoanalytics.results.traits import in_cell, in_sentence
from neoanalytics.views.blocks import Block, Figure, Table, Text

_PLOTTED = 1_500
_TOLD = 3


@dataclass(frozen=True, kw_only=True)
class Anomaly(Community):
    """A community with its place in a ranking."""

    rank: int
    """Among all that were ranked. 1 is the worst."""
    combined: float
    reason: str = ""
    unlike: tuple[str, ...] = ()
    """The members whose attributes fit their neighbours' worse than a random node's would."""
    similar: tuple[str, ...] = ()
    """The ids of its near-duplicates further down the ranking, which are not listed."""


def with_reasons(
    anomalies: Sequence[Anomaly],
    standing: Standing,
    nodes: Nodes,
    egonets: bool,
    alike_in: Sequence[str],
) -> tuple[Anomaly, ...]:
    known = {name: values[~np.isnan(values)] for name, values in standing.scores.items()}
    medians = {name: float(np.median(values)) for name, values in known.items() if len(values)}

    def explain(anomaly: Anomaly) -> Anomaly:
        def own(columns: Mapping[str, Any]) -> dict[str, float]:
            return {name: float(values[anomaly.rank - 1]) for name, values in columns.items()}

        expected = float(standing.expected_edges[anomaly.rank - 1])
        unlike = [nodes.shown_of(key) for key in anomaly.unlike]
        faults, usual = own(standing.faults), own(standing.usual)
        context = Context(egonets, medians, expected, faults, usual, unlike, alike_in)
        return replace(anomaly, reason=reason(anomaly, standing.measure, context))

    return tuple(map(explain, anomalies))


@dataclass(frozen=True, kw_only=True, eq=False)
class Anomalies(CommunityResult):
    """The worst communities by one score, worst first."""

    command = "anomalies"

    communities: tuple[Anomaly, ...]
    rank: str
    """The field of each community that orders them."""
    ranked: int
    """How many were compared."""
    _ids: Sequence[str] = field(repr=False)
    _keys: Sequence[Sequence[str]] = field(repr=False)
    """For all that were ranked, worst first: the members, or the ego alone."""
    _standing: Standing = field(repr=False)

    @property
    def significant(self) -> bool:
        """False if ties and attributes both look random, so that the ranking is noise."""
        return self._standing.beyond_chance

    @property
    def title(self) -> str:
        return f"The most anomalous of {self._counted(self.ranked)}, by {self._label}"

    def fields(self) -> dict[str, Any]:
        own = {"rank": self.rank, "ranked": self.ranked, "significant": self.significant}
        return own | {"communities": self.communities}

    def to_frame(self) -> pd.DataFrame:
        traits = [tuple(t.attribute for t in each.traits) for each in self.communities]
        labels = [each.label for each in self.communities]
        return super().to_frame().assign(label=objects(labels), traits=objects(traits))

    def sentences(self) -> list[str]:
        if self.ranked == 1:
            return [f"{self._subject(self.communities[0])} has no other to be compared with."]
        tie = self._tie()
        if not self.significant:
            return [
                f"Nothing beyond chance was found among {self._counted(self.ranked)}: their "
                "members are no more closely linked, and neighbours no more alike, than random "
                "nodes would be. With no rule to break, the order below is noise.",
                *tie,
            ]
        odd = [each for each in self.communities if self.rank != "combined" or each.combined > 0]
        if not odd:
            return [f"None of the {self._counted(self.ranked)} stands out from the others.", *tie]
        return [*tie, *(self._sentence(each, at == 0) for at, each in enumerate(odd[:_TOLD]))]

    def blocks(self) -> list[Block]:
        subject = "Around" if self._egonets else "Community"
        names = self._names([each.id for each in self.communities])
        columns: dict[str, list[Any]] = {
            "#": [each.rank for each in self.communities],
            subject: [
                f"{name} and {len(each.similar):,} like it" if each.similar else name
                for name, each in zip(names, self.communities, strict=True)
            ],
            "Size": [each.size for each in self.communities],
            self._label.capitalize(): [getattr(each, self.rank) for each in self.communities],
            "Reason": [each.reason for each in self.communities],
        }
        if self.rank == "normality":
            columns["Marked by"] = [in_cell(each.traits, 1) for each in self.communities]
        blocks: list[Block] = [Table(list(columns), list(zip(*columns.values(), strict=True)))]
        if any(each.similar for each in self.communities):
            hint = "Those that share half of their members are one row. --top 0 lists all."
            blocks.append(Text(hint, faint=True))
        return blocks

    def figures(self) -> list[Block]:
        return [*super().figures(), self._among_peers()]

    def to_run(self) -> Run:
        """Each ego gets its egonet's score and rank; each member those of its worst community."""
        worst: dict[str, int] = {}
        for place, keys in enumerate(self._keys):
            for key in keys:
                worst.setdefault(key, place)
        rows, places = self._nodes.find_all(worst), np.array(list(worst.values()))
        scores = self._standing.scores[self.rank][places]
        reasons = {each.rank - 1: each.reason for each in self.communities}
        scored, listed = ~np.isnan(scores), np.isin(places, list(reasons))
        columns = [
            Column("", rows, scores),
            Column("rank", rows[scored], places[scored] + 1),
            Column("reason", rows[listed], [reasons[at] for at in places[listed]]),
        ]
        if not self._egonets:
            columns.append(Column("community", rows, [self._ids[at] for at in places]))
        return Run("anomalies", self._nodes, columns, "anomalies", self._groups(self._nodes))

    @property
    def _label(self) -> str:
        return self.rank.replace("_", " ").replace("combined", "combined score")

    def _tie(self) -> list[str]:
        """A warning if the first row shares its score with others than its near-duplicates."""
        first, tied = self.communities[0], self._standing.tied_with(0)
        if set(self._ids[1:tied]) <= set(first.similar):
            return []
        count = "All" if tied == self.ranked else "The first"
        return [f"{count} {tied:,} tie on {self._label}, so their order means nothing."]

    def _sentence(self, anomaly: Anomaly, first: bool) -> str:
        standing = f"is the most unusual of {self.ranked:,}" if first else "is also unusual"
        if first and self._tie():
            standing = f"is one of the most unusual of {self.ranked:,}"
        sentence = f"{self._subject(anomaly)} {standing}. {anomaly.reason}"
        if traits := in_sentence(anomaly.traits, self._noun(anomaly), most=1):
            sentence += f" It is marked by {traits}."
        if anomaly.similar:
            others = listing(self._names(anomaly.similar), 2)
            sentence += f" Much the same group is {'around ' * self._egonets}{others}."
        return sentence

    def _among_peers(self) -> Figure:
        scores = self._standing.scores
        known = np.flatnonzero(~np.isnan(scores[self.rank]))
        listed = np.isin(known, [each.rank - 1 for each in self.communities[:_PLOTTED]])

        def series(name: str, places: Ints) -> dict[str, Any]:
            labels = self._names([self._ids[place] for place in places])
            x, y = scores["size"][places], scores[self.rank][places]
            return {"name": name, "x": x, "y": y, "labels": labels}

        rest = known[~listed][:: -(-len(known) // _PLOTTED)]
        both = [series("others", rest), series("listed", known[listed])]
        axes = {"xLabel": "members", "yLabel": self._label, "logX": True}
        sampled = " The others are an even sample." if len(known) > _PLOTTED else ""
        caption = f"The listed ones among all that were ranked.{sampled}"
        return Figure("chart", {"type": "scatter", "series": both} | axes, caption)
