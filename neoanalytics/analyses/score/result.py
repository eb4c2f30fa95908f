"""The result of `score`, and what `anomalies` shares with it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from neoanalytics.analyses.score.figure import MOST_DRAWN, boundary_figure
from neoanalytics.analyses.score.findings import Scored, sentences
from neoanalytics.analyses.score.method.chance import Chance
from neoanalytics.analyses.score.method.ranking import Scores as ScoreColumns
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Group, Run
from neoanalytics.language.words import counted, percent
from neoanalytics.results.base import Result
from neoanalytics.results.traits import Trait, in_cell
from neoanalytics.views.blocks import Block, Table, Text, more

if TYPE_CHECKING:
    from neoanalytics.analyses.score.method.batches import Explanation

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
    label: str | None = None
    """An egonet's is its ego's."""
    size: int
    traits: tuple[Trait, ...] = ()
    """What is common among its members and rare among comparable nodes."""
    normality: float | None
    focus: Mapping[str, float]
    """The attributes that give it its normality, with their weights, heaviest first."""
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
        **others: Sequence[Any],
    ) -> tuple[Self, ...]:
        """Each argument has an entry for each community. What is no field is left out."""
        table: dict[str, Sequence[Any]] = {"id": ids, "name": names, **others}
        table |= {name: list(map(defined, values.tolist())) for name, values in columns.items()}
        if explanations:
            table |= zip(explanations[0]._fields, zip(*explanations, strict=True), strict=True)
        table = {each.name: table[each.name] for each in fields(cls) if each.name in table}
        rows = zip(*table.values(), strict=True)
        return tuple(cls(**dict(zip(table, row, strict=True))) for row in rows)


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
    _nodes: Nodes = field(repr=False)
    """Holds every member."""

    def to_frame(self) -> pd.DataFrame:
        frame = pd.DataFrame([vars(community) for community in self.communities])
        return frame.drop(columns=["label", "traits"])

    def figures(self) -> list[Block]:
        names = self._names([each.id for each in self.communities[:MOST_DRAWN]])
        return [boundary_figure(self._graph, self.communities, names, self._egonets)]

    def _counted(self, count: int) -> str:
        return (
            counted(count, "neighbourhood")
            if self._egonets
            else counted(count, "community", "communities")
        )

    def _noun(self, community: Community) -> str:
        return self._nodes.noun(self._nodes.find_all(community.members))

    def _names(self, ids: Sequence[str]) -> list[str]:
        return self._nodes.shown(self._nodes.find_all(ids)) if self._egonets else list(ids)

    def _subject(self, community: Community) -> str:
        """How a sentence about it starts."""
        start = "The group around" if self._egonets else "The community"
        [name] = self._names([community.id])
        return f"{start} {name} ({counted(community.size, self._noun(community))})"

    def _groups(self, nodes: Nodes) -> list[Group]:
        return [Group(nodes.find_all(each.members), _stored(each)) for each in self.communities]


@dataclass(frozen=True, kw_only=True, eq=False)
class Scores(CommunityResult):
    """How good some communities are, and why."""

    command = "score"

    partition: Partition | None
    chance: tuple[Chance | None, ...]
    """For each community, how it compares with random connected groups. JSON has it inside."""

    @property
    def title(self) -> str:
        if len(self.communities) > 1:
            return f"Scores of {self._counted(len(self.communities))}"
        [name] = self._names([self.communities[0].id])
        return (
            f"Scores of the group around {name}"
            if self._egonets
            else f"Scores of the community {name}"
        )

    def fields(self) -> dict[str, Any]:
        pairs = zip(self.communities, self.chance, strict=True)
        communities = [vars(community) | {"chance": chance} for community, chance in pairs]
        return {"communities": communities, "partition": self.partition}

    def to_frame(self) -> pd.DataFrame:
        beaten = [np.nan if each is None else each.beaten / each.groups for each in self.chance]
        return super().to_frame().assign(random_groups_beaten=beaten)

    def sentences(self) -> list[str]:
        def scored(place: int) -> Scored:
            each = self.communities[place]
            words = self._subject(each), self._noun(each)
            return Scored(*words, each.edges, each.cut, each.traits, self.chance[place])

        ends = [(2 * each.edges, 2 * each.edges + each.cut) for each in self.communities]
        return sentences(scored, self.chance, ends, self._counted(len(self.communities)))

    def blocks(self) -> list[Block]:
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
        rows = [(label, getattr(only, name), text) for name, (label, text) in _MEANINGS.items()]
        blocks: list[Block] = []
        if only.traits:
            shares = [(t.phrase, percent(t.share), percent(t.elsewhere)) for t in only.traits]
            blocks.append(Table(["Marked by", "Members", "Elsewhere"], shares))
        size = f"{counted(only.size, 'member')}, with {counted(only.edges, 'tie')} inside"
        blocks.append(Text(f"{size} and {only.cut:,} leading out."))
        if (chance := self.chance[0]) and chance.less_normal is not None:
            standing = f"{chance.less_normal} of the {chance.groups} random groups"
            blocks.append(
                Text(f"Its normality, {only.normality:.2f}, is above that of {standing}.")
            )
        return [*blocks, Table(["Score", "Value", "Meaning"], rows)]

    def _side_by_side(self) -> list[Block]:
        names = self._names([each.id for each in self.communities[:_LISTED]])
        rows = [
            [
                name,
                each.size,
                percent(2 * each.edges / max(2 * each.edges + each.cut, 1)),
                chance and f"{chance.beaten} of {chance.groups}",
                each.normality,
                in_cell(each.traits),
            ]
            for name, each, chance in zip(names, self.communities, self.chance, strict=False)
        ]
        headers = ["Size", "Ties inside", "Random groups beaten", "Normality", "Marked by"]
        return [
            Table(["Around" if self._egonets else "Community", *headers], rows),
            *more(len(self.communities) - _LISTED),
            Text("JSON and CSV hold every score.", faint=True),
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


def stored_traits(traits: Sequence[Trait]) -> dict[str, list[Any]]:
    return {
        "traits": [trait.attribute for trait in traits],
        "trait_shares": [trait.share for trait in traits],
        "trait_shares_elsewhere": [trait.elsewhere for trait in traits],
    }


def _stored(community: Community) -> dict[str, Any]:
    unstored = ("id", "label", "members", "unlike", "similar")
    scores = {name: value for name, value in vars(community).items() if name not in unstored}
    lists = stored_focus(community.focus) | stored_traits(community.traits)
    return scores | {"community": community.id} | lists
