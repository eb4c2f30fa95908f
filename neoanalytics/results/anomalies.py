"""The result of `anomalies`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Run
from neoanalytics.methods.communities import ranking
from neoanalytics.results.communities import Community, CommunityResult
from neoanalytics.results.reasons import Context, reason
from neoanalytics.views.blocks import Block, Figure, Table, Text

if TYPE_CHECKING:
    from neoanalytics.methods.communities.batches import Explanation

_PLOTTED = 1_500


@dataclass(frozen=True, kw_only=True)
class Anomaly(Community):
    """A community with its place in a ranking."""

    rank: int
    """1 is the worst."""
    combined: float
    reason: str = ""


@dataclass(frozen=True, eq=False)
class Standing:
    """The scores of all the communities that were ranked, worst first."""

    measure: str
    order: Ints
    """Where each one stood before."""
    scores: ranking.Scores
    expected_edges: Floats
    faults: Mapping[str, Floats]

    @classmethod
    def of(cls, scores: ranking.Scores, measure: str) -> "Standing":
        expected, faults = ranking.expected_edges(scores["size"], scores), ranking.excesses(scores)
        oddball = ranking.oddball(scores["edges"], expected)
        scores = {**scores, "oddball": oddball, "combined": ranking.combined(faults)}
        if np.isnan(scores[measure]).all():
            raise InputError(_undefined(measure))
        order = ranking.worst_first(scores[measure], measure)
        return cls(
            measure,
            order,
            {name: values[order] for name, values in scores.items()},
            expected[order],
            {name: values[order] for name, values in faults.items()},
        )

    def anomalies(
        self, ids: Sequence[str], names: Sequence[str], explanations: Sequence["Explanation"]
    ) -> tuple[Anomaly, ...]:
        """The first few in full."""
        columns = {name: values[: len(ids)] for name, values in self.scores.items()}
        columns["rank"] = np.arange(1, len(ids) + 1)
        known = {name: values[~np.isnan(values)] for name, values in self.scores.items()}
        medians = {name: float(np.median(values)) for name, values in known.items() if len(values)}

        def explain(place: int, anomaly: Anomaly) -> Anomaly:
            faults = {name: float(values[place]) for name, values in self.faults.items()}
            context = Context(medians, float(self.expected_edges[place]), faults)
            return replace(anomaly, reason=reason(anomaly, self.measure, context))

        return tuple(map(explain, range(len(ids)), Anomaly.many(ids, names, columns, explanations)))


@dataclass(frozen=True, kw_only=True, eq=False)
class Anomalies(CommunityResult):
    """The worst communities by one score, worst first."""

    command = "anomalies"

    communities: tuple[Anomaly, ...]
    rank: str
    """The field of each community that orders them."""
    ranked: int
    """How many were compared."""
    _nodes: Nodes = field(repr=False)
    _ids: Sequence[str] = field(repr=False)
    _keys: Sequence[Sequence[str]] = field(repr=False)
    """For all that were ranked, worst first: the members, or the ego alone."""
    _standing: Standing = field(repr=False)

    @property
    def title(self) -> str:
        return f"The most anomalous of {self._counted(self.ranked)}, by {self._label}"

    def fields(self) -> dict[str, Any]:
        return {"rank": self.rank, "ranked": self.ranked, "communities": self.communities}

    def findings(self) -> list[Block]:
        subject = "Ego" if self._egonets else "Community"
        headers = ["#", subject, "Size", self._label.capitalize(), "Reason"]
        rows = [[a.rank, a.name, a.size, getattr(a, self.rank), a.reason] for a in self.communities]
        blocks: list[Block] = [Table(headers, rows)]
        if self.rank == "normality":
            hint = "--rank combined also weighs sparseness and how alike the members are."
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
        scored, listed = ~np.isnan(scores), places < len(self.communities)
        columns = [
            Column("", rows, scores),
            Column("rank", rows[scored], places[scored] + 1),
            Column("reason", rows[listed], [self.communities[at].reason for at in places[listed]]),
        ]
        if not self._egonets:
            columns.append(Column("community", rows, [self._ids[at] for at in places]))
        return Run("anomalies", self._nodes, columns, "anomalies", self._groups(self._nodes))

    @property
    def _label(self) -> str:
        return self.rank.replace("_", " ").replace("combined", "combined score")

    def _among_peers(self) -> Figure:
        scores, shown = self._standing.scores, min(len(self.communities), _PLOTTED)
        known = np.flatnonzero(~np.isnan(scores[self.rank]))
        rest = known[shown :: -(-len(known) // _PLOTTED)]

        def series(name: str, places: Ints) -> dict[str, Any]:
            ids = [self._ids[place] for place in places]
            labels = list(map(self._nodes.name_of, ids)) if self._egonets else ids
            x, y = scores["size"][places], scores[self.rank][places]
            return {"name": name, "x": x, "y": y, "labels": labels}

        both = [series("others", rest), series("listed", known[:shown])]
        axes = {"xLabel": "members", "yLabel": self._label, "logX": True}
        sampled = " The others are an even sample." if len(known) > _PLOTTED else ""
        caption = f"The listed ones among all that were ranked.{sampled}"
        return Figure("chart", {"type": "scatter", "series": both} | axes, caption)


def _undefined(measure: str) -> str:
    if measure == "oddball":
        return "OddBall needs five communities with edges to compare. Choose another --rank."
    if measure in ("normality", "coherence", "weighted_cut"):
        return (
            f"No community has a {measure.replace('_', ' ')}, as its members lack attributes. "
            "Give some with --attribute, --attribute-via or --signatures, or use --rank combined."
        )
    return f"{measure.replace('_', ' ').capitalize()} is undefined for all. Choose another --rank."
