"""The result of `centrality`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Run
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.centrality.measures import Measured
from neoanalytics.results.base import Result
from neoanalytics.results.ranking import (
    RankedNode,
    best_first,
    ranked,
    ranking_frame,
    ranking_table,
)
from neoanalytics.views.blocks import Block, Figure, Heading, Table, Text
from neoanalytics.views.text import cell

EXPLAINED = 1_000
"""How many of the top nodes come with their sequences."""
_PLOTTED = 1_000
_NAMED = 20
_TYPE_BLIND = ("degree", "betweenness", "eigenvector")
_WORDS = {
    "contribution": (
        "The node's share of all paths of a sequence, summed over its sequences.",
        "Largest shares (paths)",
    ),
    "diversity": ("How many different sequences the node has.", "Rarest sequences (paths)"),
    "similarity": (
        "The cosine with each nearby node of its type, over their distance squared, summed.",
        "Alike through (paths)",
    ),
    "degree": ("Relationships of any type and direction.", "Relationships"),
    "betweenness": ("Shortest paths between other nodes that pass through it.", "Relationships"),
    "eigenvector": ("Being linked to nodes that are well linked themselves.", "Relationships"),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Centrality(Result):
    """The top nodes by one measure, or by each of the six."""

    command = "centrality"

    measures: Mapping[str, tuple[RankedNode, ...]]
    sampled_sources: int | None
    """How many sources betweenness was estimated from; None where it is exact."""
    _table: Nodes = field(repr=False)
    _members: Ints = field(repr=False)
    _scores: Mapping[str, np.ndarray] = field(repr=False)

    @classmethod
    def of(
        cls,
        graph: TypedGraph,
        members: Ints,
        measured: Mapping[str, Measured],
        top: slice,
        parameters: Mapping[str, Any],
    ) -> "Centrality":
        rankings = {}
        for name, measure in measured.items():
            order = best_first(measure.scores)[top]
            explanation = measure.explain(members[order[:EXPLAINED]])
            rankings[name] = ranked(
                graph.nodes, members[order], measure.scores[order], *explanation
            )
        notes = list(graph.notes)
        if measured.keys() & {"betweenness", "eigenvector"}:
            notes.append(
                "Betweenness and eigenvector ignore types, direction, loops and parallel ties."
            )
        sources = measured["betweenness"].sources if "betweenness" in measured else None
        if sources:
            notes.append(
                f"Betweenness is estimated from a sample of {sources:,} of the "
                f"{len(graph.nodes):,} nodes as sources. --samples 0 makes it exact."
            )
        if len(order) > EXPLAINED:
            notes.append(f"Only the top {EXPLAINED:,} nodes come with their sequences.")
        return cls(
            measures=rankings,
            sampled_sources=sources,
            parameters=parameters,
            notes=tuple(notes),
            _table=graph.nodes,
            _members=members,
            _scores={name: measure.scores for name, measure in measured.items()},
        )

    @property
    def nodes(self) -> tuple[RankedNode, ...]:
        """The ranking; with all measures, that by contribution."""
        return next(iter(self.measures.values()))

    @property
    def title(self) -> str:
        what = " ".join(filter(None, [self.parameters["label"], "nodes"]))
        by = "six measures" if len(self.measures) > 1 else next(iter(self.measures))
        return f"The most central {what}, by {by}"

    def scores(self) -> pd.DataFrame:
        """Every node's scores, not only the top ones', indexed by key."""
        return pd.DataFrame(self._scores, pd.Index(self._table.keys[self._members], name="id"))

    def fields(self) -> dict[str, Any]:
        several = {"measures": self.measures} if len(self.measures) > 1 else {}
        return {"nodes": self.nodes, **several, "sampled_sources": self.sampled_sources}

    def to_frame(self) -> pd.DataFrame:
        if len(self.measures) == 1:
            return ranking_frame(self.nodes)
        frames = {name: ranking_frame(nodes) for name, nodes in self.measures.items()}
        return pd.concat(frames, names=["measure"]).reset_index("measure").reset_index(drop=True)

    def findings(self) -> list[Block]:
        if len(self.measures) == 1:
            (name,) = self.measures
            meaning, why = _WORDS[name]
            return [Text(meaning, faint=True), ranking_table(self.nodes, name.title(), why)]
        typed = [name for name in self.measures if name not in _TYPE_BLIND]
        leaders = ranking_table([self.measures[name][0] for name in typed], "", "")
        return [
            Heading("With types"),
            self._side_by_side(typed),
            Heading("Without types"),
            self._side_by_side(list(_TYPE_BLIND)),
            Heading("What earns the lead"),
            Table(
                ("Measure", "Node", "Sequences (paths)"),
                [(name, row[1], row[3]) for name, row in zip(typed, leaders.rows, strict=True)],
            ),
        ]

    def figures(self) -> list[Block]:
        several = len(self.measures) > 1
        groups: dict[str, list[dict[str, Any]]] = {}
        for name, scores in self._scores.items():
            best = np.sort(scores)[::-1][:_PLOTTED]
            series = {
                "name": name,
                "x": np.arange(1, len(best) + 1),
                "y": best / (best[0] or 1) if several else best,
                "labels": [node.name for node in self.measures[name][:_NAMED]],
            }
            title = "Without types" if name in _TYPE_BLIND else "With types"
            groups.setdefault(title if several else "By rank", []).append(series)
        axes = {"xLabel": "rank", "yLabel": "share of the top score" if several else name}
        charts = [
            {"title": title, "type": "lines", "logX": True, "series": series, **axes}
            for title, series in groups.items()
        ]
        if not several:
            bars = [{"label": node.name, "value": node.score} for node in self.nodes[:15]]
            charts.append({"title": "The top", "type": "bars", "bars": bars})
        caption = f"How the scores fall over the first {_PLOTTED:,} ranks. Hover for names."
        return [Figure("chart", {"type": "panels", "charts": charts}, caption)]

    def to_run(self) -> Run:
        several = len(self.measures) > 1
        run = "centrality" if several else next(iter(self.measures))
        columns = [
            Column(name if several else "", self._members, scores)
            for name, scores in self._scores.items()
        ]
        return Run(run, self._table, columns, run)

    def _side_by_side(self, names: list[str]) -> Table:
        rankings = zip(*(self.measures[name] for name in names), strict=True)
        rows = [
            (place, *(f"{node.name} ({cell(node.score)})" for node in nodes))
            for place, nodes in enumerate(rankings, 1)
        ]
        return Table(("#", *(name.title() for name in names)), rows)
