"""The result of `centrality`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics.analyses.centrality.findings import Ranking, Teller
from neoanalytics.analyses.centrality.method.measures import Measured
from neoanalytics.analyses.centrality.method.weights import Weights
from neoanalytics.analyses.shared.ties import Ties
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Run
from neoanalytics.language.words import noun_of, plural_of
from neoanalytics.methods.signatures import Profiles, Steps
from neoanalytics.model.wording import Wording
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
    "pagerank": (
        "The share of its time that a random walk along the relationships spends at the node.",
        "Relationships",
    ),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Centrality(Result):
    """The top nodes by one measure, or by each of the six."""

    command = "centrality"

    measures: Mapping[str, tuple[RankedNode, ...]]
    sampled_sources: int | None
    """How many sources betweenness was estimated from; None where it is exact."""
    by_label: Mapping[str, tuple[RankedNode, ...]] = field(default_factory=dict)
    """Where the nodes are of several labels: the top of each, by the first measure."""
    _wording: Wording = field(repr=False)
    _members: Ints = field(repr=False)
    _scores: Mapping[str, np.ndarray] = field(repr=False)
    _weights: Weights | None = field(default=None, repr=False)

    @classmethod
    def of(
        cls,
        steps: Steps,
        members: Ints,
        measured: Mapping[str, Measured],
        top: slice,
        parameters: Mapping[str, Any],
        labels: Sequence[str] = (),
        weights: Weights | None = None,
    ) -> "Centrality":
        """`labels` are the main labels to rank apart, in their order."""
        graph, first = steps.graph, next(iter(measured))
        apart = {label: np.flatnonzero(graph.nodes.of_main(label)[members]) for label in labels}
        everyone = np.arange(len(members))
        own, *parts = _rankings(
            graph.nodes, members, measured[first], [everyone, *apart.values()], top
        )
        rankings = {first: own} | {
            name: _rankings(graph.nodes, members, measure, [everyone], top)[0]
            for name, measure in measured.items()
            if name != first
        }
        notes = list(graph.notes)
        if "eigenvector" in measured and (
            zeros := int((measured["eigenvector"].scores == 0).sum())
        ):
            notes.append(
                "The eigenvector lives on one component, so a score of 0 says nothing about a "
                f"node: {zeros:,} of {len(members):,} have it."
            )
        if measured.keys() & {"betweenness", "eigenvector"}:
            notes.append(
                "Betweenness and eigenvector ignore types, direction, loops and parallel ties."
            )
        sources = measured["betweenness"].sources if "betweenness" in measured else None
        if sources:
            size = len(members) if "about" in parameters else len(graph.nodes)
            notes.append(
                f"Betweenness is estimated from a sample of {sources:,} of the "
                f"{size:,} nodes as sources. --samples 0 makes it exact."
            )
        if len(own) > EXPLAINED:
            notes.append(f"Only the top {EXPLAINED:,} nodes come with their sequences.")
        return cls(
            measures=rankings,
            sampled_sources=sources,
            parameters=parameters,
            notes=tuple(notes),
            by_label=dict(zip(apart, parts, strict=True)),
            _wording=Wording(steps),
            _members=members,
            _weights=weights,
            _scores={name: measure.scores for name, measure in measured.items()},
        )

    @property
    def nodes(self) -> tuple[RankedNode, ...]:
        """The ranking; with all measures, that by contribution."""
        return next(iter(self.measures.values()))

    @property
    def _table(self) -> Nodes:
        return self._wording.steps.graph.nodes

    @property
    def title(self) -> str:
        label = self.parameters["label"] or self.parameters.get("about")
        what = plural_of(noun_of(label) if label else self._table.noun())
        by = "six measures" if len(self.measures) > 1 else next(iter(self.measures))
        weight = self.parameters.get("weight")
        return f"The most central {what}, by {by}" + (f", weighted by {weight}" if weight else "")

    def found(self) -> list[Finding]:
        ties, members = Ties(self._wording.steps), self._members
        teller = Teller(ties, self._wording, self._weights, dict(self.parameters))
        test = ties.seen.labelled("n", self.parameters["label"] or self.parameters.get("about"))
        rankings = [
            Ranking(name, members, self._scores[name], top, test)
            for name, top in self.measures.items()
        ]
        if len(rankings) > 1:
            return teller.of_all(rankings)
        (whole,) = rankings
        apart = [
            Ranking(
                whole.measure, members[own], whole.scores[own], top, ties.seen.of_main("n", label)
            )
            for label, top in self.by_label.items()
            for own in [self._table.of_main(label)[members]]
        ]
        return teller.of_one(apart or rankings)

    def scores(self) -> pd.DataFrame:
        """Every node's scores, not only the top ones', indexed by key.

        >>> import neoanalytics as na
        >>> na.demo().centrality("degree", label="Person", top=3).scores().shape
        (404, 1)
        """
        return pd.DataFrame(self._scores, pd.Index(self._table.keys[self._members], name="id"))

    def fields(self) -> dict[str, Any]:
        several = {"measures": self.measures} if len(self.measures) > 1 else {}
        rest = {"by_label": self.by_label, "sampled_sources": self.sampled_sources}
        return {"nodes": self.nodes, **several, **rest}

    def to_frame(self) -> pd.DataFrame:
        if len(self.measures) == 1:
            return ranking_frame(self.nodes)
        frames = {name: ranking_frame(nodes) for name, nodes in self.measures.items()}
        return pd.concat(frames, names=["measure"]).reset_index("measure").reset_index(drop=True)

    def blocks(self) -> list[Block]:
        if len(self.measures) == 1:
            (name,) = self.measures
            meaning, reasons = _WORDS[name]
            if weights := self._weights:
                each = "tie" if weights.weight.measure else "relationship"
                meaning += f" Each {each} counts as its {weights.name}."
            blocks: list[Block] = []
            for label, nodes in (self.by_label or {"": self.nodes}).items():
                blocks += [Heading(label)] if label else []
                blocks.append(ranking_table(nodes, self._wording, name.title(), reasons))
            return [*blocks, Text(f"{name.title()}: {meaning[0].lower()}{meaning[1:]}", faint=True)]
        typed = [name for name in self.measures if name not in _TYPE_BLIND]
        leaders = ranking_table([self.measures[name][0] for name in typed], self._wording, "", "")
        return [
            Heading("With types"),
            self._side_by_side(typed),
            Heading("Without types"),
            self._side_by_side(list(_TYPE_BLIND)),
            Heading("What earns the lead"),
            Table(
                ("Measure", "Node", "Kinds of path (paths)"),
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
                "labels": self._shown(self.measures[name][:_NAMED]),
            }
            title = "Without types" if name in _TYPE_BLIND else "With types"
            groups.setdefault(
                title if several else f"All {plural_of(self._table.noun(self._members))}, by rank",
                [],
            ).append(series)
        axes = {"xLabel": "rank", "yLabel": "share of the top score" if several else name}
        charts = [
            {"title": title, "type": "lines", "logX": True, "series": series, **axes}
            for title, series in groups.items()
        ]
        if not several:
            top = next(iter(self.by_label.values()), self.nodes)[:15]
            places = self._table.find_all(node.id for node in top)
            pairs = zip(self._shown(top), top, strict=True)
            bars = [{"label": name, "value": node.score} for name, node in pairs]
            charts.append(
                {
                    "title": f"The top {plural_of(self._table.noun(places))}",
                    "type": "bars",
                    "bars": bars,
                }
            )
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
        columns = [
            [
                f"{shown}: {cell(node.score)}"
                for shown, node in zip(self._shown(nodes), nodes, strict=True)
            ]
            for nodes in map(self.measures.__getitem__, names)
        ]
        rows = [(place, *row) for place, row in enumerate(zip(*columns, strict=True), 1)]
        return Table(("#", *(name.title() for name in names)), rows)

    def _shown(self, nodes: Sequence[RankedNode]) -> list[str]:
        return self._table.shown(self._table.find_all(node.id for node in nodes))


def _rankings(
    nodes: Nodes, members: Ints, measure: Measured, parts: Sequence[Ints], top: slice
) -> list[tuple[RankedNode, ...]]:
    """The top of each of some parts of `members`. One pass over the graph explains them all."""
    orders = [part[best_first(measure.scores[part], top.stop)] for part in parts]
    explained = np.unique(np.concatenate([order[:EXPLAINED] for order in orders]))
    profiles, weights = measure.explain(members[explained])
    rankings = []
    for order in orders:
        rows = np.searchsorted(explained, order[:EXPLAINED])
        own = Profiles(profiles.counts[rows], profiles.sequences)
        rankings.append(ranked(nodes, members[order], measure.scores[order], own, weights[rows]))
    return rankings
