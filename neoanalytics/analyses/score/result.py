"""The result of `score`, and what `anomalies` shares with it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics.analyses.score.community import Community
from neoanalytics.analyses.score.figure import MOST_DRAWN, boundary_figure
from neoanalytics.analyses.score.findings import Teller
from neoanalytics.analyses.score.method.chance import Chance
from neoanalytics.findings import Finding
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Group, Run
from neoanalytics.language.words import counted, percent
from neoanalytics.results.base import Result
from neoanalytics.results.traits import Trait, in_cell
from neoanalytics.views.blocks import Block, Table, Text, more

_LISTED = 40
_STORED_FOCUS = 20
_KEY = (
    "Random groups are beaten by the share of ties inside. The verdict also weighs density and "
    "attributes. JSON and CSV hold every score."
)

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

    def _names(self, ids: Sequence[str]) -> list[str]:
        return self._nodes.shown(self._nodes.find_all(ids)) if self._egonets else list(ids)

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

    def found(self) -> list[Finding]:
        return Teller(self._graph, self._egonets, self.communities, self.chance).findings()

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
                chance and chance.verdict,
                in_cell(each.traits) if each.traits else "no trait",
            ]
            for name, each, chance in zip(names, self.communities, self.chance, strict=False)
        ]
        headers = ["Size", "Ties inside", "Random groups beaten", "Normality", "Verdict"]
        return [
            Table(["Around" if self._egonets else "Community", *headers, "Marked by"], rows),
            *more(len(self.communities) - _LISTED),
            Text(_KEY, faint=True),
        ]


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
