"""The result of `describe`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics import limits
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.run import Column, Group, Run
from neoanalytics.methods.describe.cloud import tags_of
from neoanalytics.methods.describe.expression import Matcher, alternatives
from neoanalytics.methods.describe.outcome import Described
from neoanalytics.methods.describe.parser import spell
from neoanalytics.results.base import Result
from neoanalytics.results.describe_query import members_query
from neoanalytics.views.blocks import Block, Figure, Heading, Query, Table, Text, more
from neoanalytics.words import counted, listing

_SPELT_OUT, _RULES, _IN_WORDS, _DRAWN, _LONGEST_QUERY = 10, 5, 3, 24, 500
_DRAWN_EDGES = 1_500
_SCORES = ("community_score", "complexity", "precision", "recall")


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
    """The shares of the members, and of all other nodes, that meet it."""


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
        rows = [[getattr(community, name) for name in columns] for community in self.communities]
        return pd.DataFrame(rows, columns=columns)

    def findings(self) -> list[Block]:
        if not self.communities:
            return [
                Text(
                    "No dense group here stands out by its attributes. Link nodes of one kind "
                    "with --via, or add attributes with --attribute-via or --signatures."
                )
            ]
        columns = ("Community", "Size", "Score", "Attributes", "Precision", "Recall", "Members")
        rows = [
            (
                community.id,
                community.size,
                *(getattr(community, name) for name in _SCORES),
                listing(self._graph.best_known(found.members), 3),
            )
            for community, found in zip(self.communities, self._found, strict=True)
        ]
        blocks: list[Block] = [Table(columns, rows)]
        matcher = Matcher(self._graph.attributes)
        for community in self.communities[:_SPELT_OUT]:
            blocks += self._spelt_out(community, matcher)
        return blocks + more(len(rows) - _SPELT_OUT)

    def figures(self) -> list[Block]:
        shown = self.communities[:_DRAWN]
        if not shown:
            return []
        share = max(limits.DRAWN_NODES.value // len(shown), 1)
        panels = [
            {name: getattr(community, name) for name in ("id", "size", "tags", "cypher", *_SCORES)}
            | self._drawing(self._found[community.id], share)
            for community in shown
        ]
        caption = "The more a condition says about membership, the larger it is. Hover for details."
        if len(shown) < len(self.communities):
            caption += f" These are the first {len(shown)} communities."
        return [Figure("clouds", {"communities": panels}, caption)]

    def to_run(self) -> Run:
        stored = ("description", "summary", "cypher", *_SCORES)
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

    def _spelt_out(self, community: DescribedCommunity, matcher: Matcher) -> list[Block]:
        rules, attributes = alternatives(self._found[community.id].query), self._graph.attributes
        rows, covered = [], np.zeros(len(self._graph.nodes), bool)
        for place, rule in enumerate(rules[:_RULES]):
            before, covered = covered.sum(), covered | matcher.matches(rule)
            text = spell(rule, attributes, inner=len(rules) > 1)
            rows.append([int(covered.sum() - before), f"OR {text}" if place else text])
        if len(rules) > _RULES:
            rest = counted(len(rules) - _RULES, "more rule")
            rows.append(
                [community.size - int(covered.sum()), f"OR {rest}, which JSON and CSV list"]
            )
        elsewhere = Text("Its Cypher is in JSON, CSV and the page's panel.", faint=True)
        return [
            Heading(f"Community {community.id}: {counted(community.size, 'node')}"),
            Text(community.summary),
            Table(["Adds", "Exactly the nodes with"], rows),
            Query(community.cypher) if len(community.cypher) <= _LONGEST_QUERY else elsewhere,
        ]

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
            "names": self._graph.nodes.names[drawn],
            "described": np.isin(drawn, found.members),
            "dense": np.isin(drawn, found.group),
            "edges": np.column_stack([edges.row[kept], edges.col[kept]]),
            "hidden": len(nodes) - len(drawn),
        }


def _record(
    graph: AttributedGraph, matcher: Matcher, place: int, found: Described
) -> DescribedCommunity:
    tags = tuple(
        Tag(spell(tag.condition, graph.attributes), tag.negated, tag.gain, tag.inside, tag.outside)
        for tag in tags_of(found.query, found.members, matcher)
    )
    return DescribedCommunity(
        id=place,
        size=len(found.members),
        members=graph.nodes.keys_at(found.members),
        description=spell(found.query, graph.attributes),
        summary=_in_words(tags),
        cypher=members_query(graph, found.query),
        community_score=found.score,
        complexity=found.complexity,
        precision=found.precision,
        recall=found.recall,
        group=graph.nodes.keys_at(found.group),
        tags=tags,
    )


def _in_words(tags: Sequence[Tag]) -> str:
    """The most telling conditions.

    >>> _in_words([Tag("tags=metal", False, 0.1, 1.0, 0.12), Tag("tags=pop", True, 0.0, 0.0, 0.3)])
    'All have tags=metal (others: 12%); none have tags=pop (others: 30%).'
    """
    clauses = "; ".join(
        f"{_share(tag.members)} have {tag.condition} (others: {_share(tag.others)})"
        for tag in tags[:_IN_WORDS]
    )
    return f"{clauses[0].upper()}{clauses[1:]}."


def _share(share: float) -> str:
    if share in (0, 1):
        return "all" if share else "none"
    return "under 1%" if share < 0.01 else "over 99%" if share > 0.99 else f"{share:.0%}"
