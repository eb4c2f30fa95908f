"""The result of `anomalies`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics.analyses.anomalies.anomaly import Anomaly
from neoanalytics.analyses.anomalies.findings import Teller
from neoanalytics.analyses.anomalies.method.standing import Standing
from neoanalytics.analyses.anomalies.reasons import Reasons
from neoanalytics.analyses.score.result import CommunityResult
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Ints, objects
from neoanalytics.graph.run import Column, Run
from neoanalytics.results.traits import in_cell
from neoanalytics.views.blocks import Block, Figure, Table, Text

_PLOTTED = 1_500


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
    _reasons: Reasons = field(repr=False)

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
        frame = super().to_frame()
        unusual = frame.pop("unusual")
        return frame.assign(label=objects(labels), traits=objects(traits), unusual=unusual)

    def found(self) -> list[Finding]:
        everyone = not any(map(self.parameters.get, ("communities", "by", "ego")))
        smallest = self.parameters["min_size"] if everyone else None
        return Teller(self._graph, self._reasons, self.communities, self._ids, smallest).findings()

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
        if self.rank == "combined":
            columns["Unusual"] = ["yes" if each.unusual else "no" for each in self.communities]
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
        return self._reasons.label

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
