"""The result of `score`, and what `anomalies` shares with it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Group, Run
from neoanalytics.methods.communities.ranking import Scores as ScoreColumns
from neoanalytics.results.base import Result
from neoanalytics.results.community_figure import boundary_figure
from neoanalytics.views.blocks import Block, Heading, Table, Text, more
from neoanalytics.words import counted, listing

if TYPE_CHECKING:
    from neoanalytics.methods.communities.batches import Explanation

_LISTED = 40
_STORED_FOCUS = 20

_MEANINGS = {
    "normality_l1": ("normality, L1", "its best single attribute, from −1 to 1"),
    "normality_l2": ("normality, L2", "all the attributes that help"),
    "normality_top_k": ("normality, top-k", "the mean of its k best attributes"),
    "exonerated": ("exonerated", "share of the cut that is expected or leads to unlike nodes"),
    "conductance": ("conductance", "share of edge ends that lead out; low is good"),
    "link_error": ("link error", "missing inner edges plus half the cut; low is good"),
    "community_score": ("community score", "3 × inner edges − pairs"),
    "density": ("density", "share of pairs that are linked"),
    "average_degree": ("average degree", "inner edges at each member"),
    "cut_ratio": ("cut ratio", "share of possible outward edges that exist; low is good"),
    "flake_odf": ("Flake-ODF", "share of members with most edges outside; low is good"),
    "oddball": ("OddBall", "distance from the usual edges for its size; low is good"),
    "weighted_cut": ("weighted cut", "conductance, with edges weighted by likeness; low is good"),
    "coherence": ("coherence", "the members' mean TF-IDF cosine"),
}


@dataclass(frozen=True, kw_only=True)
class Community:
    """One community's scores. One that is undefined, as normality without attributes, is None."""

    id: str
    """An egonet's is its ego's key."""
    name: str
    size: int
    normality: float | None
    focus: Mapping[str, float]
    """The attributes that make it a community, with their weights, heaviest first."""
    prevalence: float | None
    """The share of members with the first of them; for a number, their mean from 0 to 1."""
    exonerated: float | None
    normality_l1: float | None
    normality_l2: float | None
    normality_top_k: float | None
    edges: int
    cut: int
    conductance: float | None
    link_error: float
    community_score: int
    density: float | None
    average_degree: float
    cut_ratio: float | None
    flake_odf: float
    oddball: float | None
    weighted_cut: float | None
    coherence: float | None
    members: tuple[str, ...]

    @classmethod
    def many(
        cls,
        ids: Sequence[str],
        names: Sequence[str],
        columns: ScoreColumns,
        explanations: Sequence["Explanation"],
    ) -> tuple[Self, ...]:
        rows = zip(*(values.tolist() for values in columns.values()), strict=True)
        return tuple(
            cls(
                id=key,
                name=name,
                **explanation._asdict(),
                **dict(zip(columns, map(defined, row), strict=True)),
            )
            for key, name, explanation, row in zip(ids, names, explanations, rows, strict=True)
        )


@dataclass(frozen=True)
class Partition:
    """The scores of communities that hold every node exactly once."""

    link_error: float
    modularity: float


@dataclass(frozen=True, kw_only=True, eq=False)
class CommunityResult(Result):
    """A list of scored communities."""

    communities: tuple[Community, ...]
    _egonets: bool = field(repr=False)
    _graph: AttributedGraph = field(repr=False)
    """Holds at least the communities that a page draws."""

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame([vars(community) for community in self.communities])

    def figures(self) -> list[Block]:
        return [boundary_figure(self._graph, self.communities, self._egonets)]

    def _counted(self, count: int) -> str:
        return (
            counted(count, "egonet")
            if self._egonets
            else counted(count, "community", "communities")
        )

    def _groups(self, nodes: Nodes) -> list[Group]:
        return [Group(nodes.find_all(each.members), _stored(each)) for each in self.communities]


@dataclass(frozen=True, kw_only=True, eq=False)
class Scores(CommunityResult):
    """How good some communities are, and why."""

    command = "score"

    partition: Partition | None

    @property
    def title(self) -> str:
        if len(self.communities) > 1:
            return f"Scores of {self._counted(len(self.communities))}"
        name = self.communities[0].name
        return (
            f"Scores of the egonet of {name}"
            if self._egonets
            else f"Scores of the community {name}"
        )

    def fields(self) -> dict[str, Any]:
        return {"communities": self.communities, "partition": self.partition}

    def findings(self) -> list[Block]:
        blocks = self._in_full() if len(self.communities) == 1 else self._side_by_side()
        if self.partition:
            totals = f"{self.partition.link_error:,.1f}, modularity {self.partition.modularity:.4f}"
            blocks.append(Text(f"They partition the graph: total link error {totals}."))
        return blocks

    def to_run(self) -> Run:
        """Members get their communities' ids, and the best normality among those."""
        groups = self._groups(self._graph.nodes)
        best = np.full(len(self._graph.nodes), np.nan)
        for community, group in zip(self.communities, groups, strict=True):
            if community.normality is not None:
                best[group.members] = np.fmax(best[group.members], community.normality)
        ids = Column.of_members("communities", groups, [each.id for each in self.communities])
        columns = [Column("", ids.rows, best[ids.rows]), ids]
        return Run("score", self._graph.nodes, columns, "score", groups)

    def _in_full(self) -> list[Block]:
        only = self.communities[0]
        size = f"{counted(only.size, 'member')}, with {counted(only.edges, 'edge')} inside"
        rows = [(label, getattr(only, name), text) for name, (label, text) in _MEANINGS.items()]
        blocks: list[Block] = [
            Text(f"{size} and {only.cut:,} leading out. {_verdict(only)}"),
            Table(["Score", "Value", "Meaning"], rows),
        ]
        if only.focus:
            focus = list(only.focus.items())
            blocks += [Heading("Focus"), Table(["Attribute", "Weight"], focus[:10])]
            blocks += more(len(focus) - 10)
        return blocks

    def _side_by_side(self) -> list[Block]:
        names = ["size", "normality", "exonerated", "conductance", "density", "community_score"]
        rows = [
            [each.name, *(getattr(each, name) for name in names), listing(list(each.focus), 2)]
            for each in self.communities[:_LISTED]
        ]
        headers = ["ego" if self._egonets else "community", *names, "focus"]
        return [
            Table([header.replace("_", " ").capitalize() for header in headers], rows),
            *more(len(self.communities) - _LISTED),
            Text(
                "Normality above 0 is a good community. JSON and CSV hold every score.", faint=True
            ),
        ]


def defined(value: Any) -> Any:
    """None for NaN."""
    return None if isinstance(value, float) and math.isnan(value) else value


def stored_focus(focus: Mapping[str, float]) -> dict[str, list[Any]]:
    """The heaviest attributes as two lists, since a property cannot be a map."""
    return {
        "focus": list(focus)[:_STORED_FOCUS],
        "focus_weights": list(focus.values())[:_STORED_FOCUS],
    }


def _stored(community: Community) -> dict[str, Any]:
    names = [each.name for each in fields(community) if each.name not in ("id", "members")]
    scores = {name: getattr(community, name) for name in names}
    return scores | {"community": community.id} | stored_focus(community.focus)


def _verdict(community: Community) -> str:
    if community.normality is None:
        return "No member has an attribute, so it has no normality."
    leading = next(iter(community.focus))
    if community.normality > 0:
        return f"It is a community, above all by {leading}."
    return f"No attribute sets it apart from its boundary; {leading} comes nearest."
