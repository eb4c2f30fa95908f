"""The result of `describe`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics import limits
from neoanalytics.analyses.describe.findings import Teller
from neoanalytics.analyses.describe.method.cloud import tags_of
from neoanalytics.analyses.describe.method.outcome import Described
from neoanalytics.analyses.describe.method.parser import spell
from neoanalytics.analyses.describe.query import members_query
from neoanalytics.analyses.describe.words import in_words, summary_of
from neoanalytics.analyses.score.method.chance import Chance, chances_of
from neoanalytics.findings import Finding
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.run import Column, Group, Run
from neoanalytics.language.words import counted, listing, percent
from neoanalytics.query.expression import Matcher, alternatives
from neoanalytics.results.base import Result
from neoanalytics.views.blocks import Block, Figure, Query, Table, Text

_RULES, _DRAWN, _LONGEST_QUERY = 3, 24, 500
_DRAWN_EDGES = 1_500
_SCORES = ("community_score", "complexity", "precision", "recall")
_CHECKS = ("held_out_f1", "significant")
_ON_A_PANEL = ("id", "tags", "cypher", "precision", "recall")


@dataclass(frozen=True)
class Tag:
    """One condition of a description."""

    condition: str
    negated: bool
    """Whether the description mostly uses it to shut nodes out."""
    gain: float
    """What it alone says about membership, in bits a node."""
    members: float
    others: float
    """The shares of the members, and of the other nodes that it applies to, that meet it."""


@dataclass(frozen=True)
class DescribedCommunity:
    """The nodes that one description selects."""

    id: int
    size: int
    members: tuple[str, ...]
    description: str
    """It selects exactly the members, and is a valid `query`."""
    summary: str
    """Its most telling conditions, in words."""
    cypher: str
    """A query that returns exactly the members, as `n`."""
    community_score: int
    complexity: int
    """The number of distinct attributes in the description."""
    precision: float
    """The share of the members that are in `group`."""
    recall: float
    """The share of `group` that are members."""
    group: tuple[str, ...]
    """The dense group that the description was made for."""
    tags: tuple[Tag, ...]
    held_out_f1: float = 0.0
    """How well descriptions fitted to two thirds of the nodes find `group` in the other third."""
    significant: bool = False
    """Whether it beats all that the search finds once attributes are shuffled among the nodes."""
    names: tuple[str, ...] = ()
    """The captions of `members`."""


@dataclass(frozen=True, kw_only=True, eq=False)
class DescribedCommunities(Result):
    """Communities with their descriptions, by falling community score over complexity."""

    command = "describe"

    communities: tuple[DescribedCommunity, ...]
    _graph: AttributedGraph = field(repr=False)
    _found: tuple[Described, ...] = field(repr=False)

    @classmethod
    def of(
        cls,
        graph: AttributedGraph,
        found: Sequence[Described],
        parameters: Mapping[str, Any],
        notes: tuple[str, ...],
    ) -> "DescribedCommunities":
        matcher = Matcher(graph.attributes)
        return cls(
            communities=tuple(_record(graph, matcher, *pair) for pair in enumerate(found)),
            parameters=parameters,
            notes=notes,
            _graph=graph,
            _found=tuple(found),
        )

    @property
    def title(self) -> str:
        return counted(len(self.communities), "described community", "described communities")

    def fields(self) -> dict[str, Any]:
        return {"communities": self.communities}

    def to_frame(self) -> pd.DataFrame:
        """A row for each community."""
        columns = ["id", "size", *_SCORES, "summary", "description", "members", "cypher"]
        columns += [*_CHECKS, "names"]
        rows = [[getattr(community, name) for name in columns] for community in self.communities]
        return pd.DataFrame(rows, columns=columns)

    def found(self) -> list[Finding]:
        searched = self.parameters.get("rounds") != 0
        return Teller(self._graph, self._found, self._chances).findings(searched)

    def blocks(self) -> list[Block]:
        if not self.communities:
            hint = "Link nodes of one kind with --about or --via, or try --attribute-via."
            return [Text(hint, faint=True)]
        columns = ("#", "Size", "Exactly those", "Linked", "F1", "Verdict")
        rows = [
            (
                community.id,
                community.size,
                f"{self._shortened(found)}\n– {listing(self._graph.best_known(found.members), 2)}",
                percent(found.density),
                f"{community.held_out_f1:.2f}",
                self._verdict(community),
            )
            for community, found in zip(self.communities, self._found, strict=True)
        ]
        key = (
            "Linked is the share of the members' pairs. F1, from 0 to 1, is how well such a "
            "description finds held-out members, to which it was not fitted."
        )
        return [Table(columns, rows), Text(key, faint=True), *self._best_query()]

    def figures(self) -> list[Block]:
        shown = self.communities[:_DRAWN]
        if not shown:
            return []
        share = max(limits.DRAWN_NODES.value // len(shown), 1)
        panels = [
            {name: getattr(community, name) for name in _ON_A_PANEL}
            | {"verdict": self._verdict(community), "caption": self._graph.caption(found.members)}
            | {"held_out_f1": f"{found.held_out_f1:.2f}"}
            | self._drawing(found, share)
            for community, found in zip(shown, self._found, strict=False)
        ]
        caption = "The more a condition says about membership, the larger it is. Hover for details."
        if len(shown) < len(self.communities):
            caption += f" These are the first {len(shown)} communities."
        return [Figure("clouds", {"communities": panels}, caption)]

    def to_run(self) -> Run:
        stored = ("description", "summary", "cypher", *_SCORES, *_CHECKS)
        groups = [
            Group(
                found.members,
                {name: getattr(community, name) for name in stored}
                | {"name": self._graph.caption(found.members)},
            )
            for community, found in zip(self.communities, self._found, strict=True)
        ]
        column = Column.of_members("", groups)
        return Run("described", self._graph.nodes, [column], "described", groups)

    @cached_property
    def _chances(self) -> list[Chance | None]:
        """The verdict of `score` on each group whose description is significant."""
        real = [own for own in self._found if own.significant]
        chances = iter(chances_of(self._graph, [own.members for own in real]))
        return [next(chances) if own.significant else None for own in self._found]

    def _verdict(self, community: DescribedCommunity) -> str:
        if not community.significant:
            return "description may be chance"
        chance = self._chances[community.id]
        if chance is None or chance.significant:
            return "beyond chance"
        return f"well described, but {chance.verdict}"

    def _shortened(self, found: Described) -> str:
        rules = alternatives(found.query)
        lines = [in_words(rule, self._graph.attributes) for rule in rules[:_RULES]]
        if len(rules) > _RULES:
            lines.append(f"{counted(len(rules) - _RULES, 'more rule')}, which JSON and CSV list")
        return "\nor ".join(lines)

    def _best_query(self) -> list[Block]:
        """The first significant community, or else the first, with its Cypher if that is short."""
        best = max(self.communities, key=lambda community: community.significant)
        said = f"Community {best.id}{'' if best.significant else ' may be chance'}. {best.summary}"
        if len(best.cypher) > _LONGEST_QUERY:
            return [Text(f"{said} Its Cypher is in JSON, CSV and the page's panel.")]
        return [Text(f"{said} This returns its members:"), Query(best.cypher)]

    def _drawing(self, found: Described, most: int) -> dict[str, Any]:
        """The members and the dense group: as many of the best linked as a panel can draw."""
        nodes = np.union1d(found.members, found.group)
        links = self._graph.adjacency[nodes][:, nodes]
        order = np.argsort(-np.diff(links.indptr), kind="stable")[:most]
        edges = links[order][:, order].tocoo()
        later = edges.row > edges.col
        if np.count_nonzero(later) > _DRAWN_EDGES:
            order = order[: np.sort(edges.row[later])[_DRAWN_EDGES]]
        kept, drawn = later & (edges.row < len(order)), nodes[order]
        return {
            "names": self._graph.nodes.shown(drawn),
            "described": np.isin(drawn, found.members),
            "dense": np.isin(drawn, found.group),
            "edges": np.column_stack([edges.row[kept], edges.col[kept]]),
            "hidden": len(nodes) - len(drawn),
        }


def _record(
    graph: AttributedGraph, matcher: Matcher, place: int, found: Described
) -> DescribedCommunity:
    cloud = tags_of(found.query, found.members, matcher, graph.attributes)
    tags = tuple(
        Tag(spell(tag.condition, graph.attributes), tag.negated, tag.gain, tag.inside, tag.outside)
        for tag in cloud
    )
    return DescribedCommunity(
        id=place,
        size=len(found.members),
        members=graph.nodes.keys_at(found.members),
        description=spell(found.query, graph.attributes),
        summary=summary_of(cloud, graph.attributes),
        cypher=members_query(graph, found.query),
        community_score=found.score,
        complexity=found.complexity,
        precision=found.precision,
        recall=found.recall,
        group=graph.nodes.keys_at(found.group),
        tags=tags,
        held_out_f1=found.held_out_f1,
        significant=found.significant,
        names=tuple(graph.nodes.names[found.members]),
    )
