"""The result of `focus`."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics.analyses.focus.figure import cluster_figure
from neoanalytics.analyses.focus.findings import Teller
from neoanalytics.analyses.focus.method import Clustering
from neoanalytics.analyses.focus.method.explanation import Cluster
from neoanalytics.analyses.focus.traits import cluster_traits, exemplar_traits
from neoanalytics.analyses.focus.words import Words, members_of, notes, reasons_for
from neoanalytics.findings import Finding
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Group, Run
from neoanalytics.language.words import counted, listing, plural_of
from neoanalytics.methods.traits import Found
from neoanalytics.results.base import Result
from neoanalytics.results.traits import Trait, in_cell
from neoanalytics.views.blocks import Block, Figure, Heading, Table, Text, more

_LISTED_WEIGHTS, _LISTED_CLUSTERS, _LISTED_OUTLIERS, _LISTED_VALUES = 12, 10, 15, 3
_LISTED_ALIKE = 10


@dataclass(frozen=True)
class Outlier:
    """A node that belongs with a cluster by its edges, and deviates from it."""

    id: str
    name: str
    attributes: tuple[str, ...]
    """Those in which it deviates, the most first."""
    values: Mapping[str, float]
    """Its own. Of a tag or category such as `tags=metal`, 0 for not having it."""
    cluster_values: Mapping[str, float]
    """The members' median, or the share of them that have the tag or category."""
    reason: str
    label: str | None = None


@dataclass(frozen=True)
class FocusedCluster:
    """Well-linked nodes that agree in the focus attributes. Its outliers are not members."""

    id: int
    members: tuple[str, ...]
    exemplars: tuple[str, ...]
    """Those among the members."""
    conductance: float
    """Cut over volume, with edges weighted by similarity. Lower is better."""
    profile: Mapping[str, float]
    """For each focus attribute, the members' median or the share of them that have it."""
    outliers: tuple[Outlier, ...]
    traits: tuple[Trait, ...] = ()
    """What is common among the members and rare among other nodes of their type."""
    found_by: str = "focus"
    """`focus`, or `ties` for the group around the exemplars where the focus gives none."""
    significant: bool = True
    """False if chance could have made it."""


@dataclass(frozen=True, kw_only=True, eq=False)
class FocusedClusters(Result):
    """The focus, its clusters (most exemplars first, then the largest) and the nodes most alike."""

    command = "focus"

    weights: Mapping[str, float]
    """The focus attributes, heaviest first. The weights add up to 1, unless there is none."""
    clusters: tuple[FocusedCluster, ...]
    ranking: tuple[str, ...]
    """The other nodes of the exemplars' types, most alike first."""
    alike_in: tuple[str, ...]
    """Where the exemplars are alike beyond chance: `attributes`, `ties`, both or neither."""
    _clustering: "Clustering" = field(repr=False)
    _found: "tuple[Cluster, ...]" = field(repr=False)
    _words: Words = field(repr=False)

    @classmethod
    def of(
        cls, clustering: "Clustering", top: slice, parameters: Mapping[str, Any]
    ) -> "FocusedClusters":
        graph, focus, found = clustering.graph, clustering.steering.focus, clustering.clusters[top]
        words, traits = Words(graph.attributes), cluster_traits(graph, found)
        return cls(
            weights=dict(zip(focus.names, focus.weights.tolist(), strict=True)),
            clusters=tuple(
                _record(graph.nodes, words, place, cluster, traits[place])
                for place, cluster in enumerate(found)
            ),
            ranking=graph.nodes.keys_at(clustering.ranking.nodes[: parameters["ranking"] or None]),
            alike_in=clustering.alike_in,
            parameters=parameters,
            notes=(*graph.notes, *notes(clustering, parameters)),
            _clustering=clustering,
            _found=tuple(found),
            _words=words,
        )

    @property
    def _graph(self) -> AttributedGraph:
        return self._clustering.graph

    @property
    def title(self) -> str:
        nodes, exemplars = self._graph.nodes, self._clustering.exemplars
        outliers = {outlier.id for cluster in self.clusters for outlier in cluster.outliers}
        found = f"{counted(len(self.clusters), 'cluster')}, {counted(len(outliers), 'outlier')}"
        if not len(exemplars):
            return (
                f"Groups that agree in {listing([name for name, _ in self._weights()], 3)}: {found}"
            )
        kind = plural_of(nodes.noun(exemplars))
        return f"More {kind} like {listing(nodes.shown(exemplars), 3)}: {found}"

    def found(self) -> list[Finding]:
        traits = [cluster.traits for cluster in self.clusters]
        return Teller(self._clustering, traits, [trait for _, trait in self._shared]).findings()

    @cached_property
    def _shared(self) -> list[tuple[Found, Trait]]:
        return exemplar_traits(self._clustering) if len(self._clustering.exemplars) else []

    def fields(self) -> dict[str, Any]:
        names = "weights", "clusters", "ranking", "alike_in"
        return {name: getattr(self, name) for name in names}

    def to_frame(self) -> pd.DataFrame:
        """A row for each member and each outlier of each cluster."""
        names, rows = self._graph.nodes.names, []
        for cluster, found in zip(self.clusters, self._found, strict=True):
            members = zip(cluster.members, names[found.members], strict=True)
            rows += [(cluster.id, key, name, False, "") for key, name in members]
            rows += [
                (cluster.id, node.id, node.name, True, node.reason) for node in cluster.outliers
            ]
        return pd.DataFrame(rows, columns=["cluster", "id", "name", "outlier", "reason"])

    def blocks(self) -> list[Block]:
        shown = self._graph.nodes.shown
        outliers = [
            (place, name, self._words.brief(deviations))
            for place, found in enumerate(self._found)
            if found.significant
            for name, deviations in zip(
                shown([*found.outliers]), found.outliers.values(), strict=True
            )
        ]
        columns = "Cluster", "Outlier", "How it differs from the members"
        return [
            *self._cluster_table(),
            *_listed("Who does not fit", columns, outliers, _LISTED_OUTLIERS),
            *self._ranking_table(),
            *_listed("Focus", ("Attribute", "Weight"), self._weights(), _LISTED_WEIGHTS),
        ]

    def _weights(self) -> list[tuple[str, float]]:
        return [(self._words.phrase(name), weight) for name, weight in self.weights.items()]

    def _cluster_table(self) -> list[Block]:
        graph, clusters, found = self._graph, self.clusters, self._found[:_LISTED_CLUSTERS]
        columns: dict[str, list[Any]] = {
            "Cluster": [cluster.id for cluster in clusters],
            "Size": [len(cluster.members) for cluster in clusters],
            "Exemplars": [len(cluster.exemplars) for cluster in clusters],
            "Marked by": [self._marks(cluster) for cluster in clusters],
            "Members": [members_of(graph, cluster.members) for cluster in found],
        }
        if not self.parameters["exemplar"]:
            del columns["Exemplars"]
        rows = list(zip(*columns.values(), strict=False))
        table: list[Block] = [Heading("Clusters"), Table(tuple(columns), rows)]
        return table + more(len(clusters) - len(rows)) if rows else []

    def _marks(self, cluster: FocusedCluster) -> str:
        if not cluster.significant:
            return "could be chance"
        usual = [] if cluster.found_by == "ties" else self._words.usual(cluster.profile)
        plain = "; ".join(usual[:_LISTED_VALUES]) or "its ties alone"
        return in_cell(cluster.traits) if cluster.traits else plain

    def _ranking_table(self) -> list[Block]:
        listed = self._clustering.ranking.nodes[: min(len(self.ranking), _LISTED_ALIKE)]
        if not len(listed):
            return []
        names = self._graph.nodes.shown(listed)
        reasons = reasons_for(self._clustering, self._shared, listed)
        rows = list(zip(range(1, len(listed) + 1), names, reasons, strict=True))
        rest = len(self.ranking) - len(rows)
        return [
            Heading("More like these"),
            Table(("Rank", "Name", "Why"), rows),
            *[Text(f"… and {rest:,} more, which JSON lists.", faint=True)] * (rest > 0),
        ]

    def figures(self) -> list[Block]:
        figures: list[Block] = []
        if self.clusters:
            marks = [self._marks(cluster) for cluster in self.clusters]
            reasons = [[*map(self._words.brief, found.outliers.values())] for found in self._found]
            figures.append(cluster_figure(self._graph, self._found, marks, reasons))
        if len(self.weights) > 1:
            weights = self._weights()[:_LISTED_WEIGHTS]
            bars = [{"label": name, "value": weight} for name, weight in weights]
            caption = "The weights of the focus attributes."
            figures.append(Figure("chart", {"type": "bars", "bars": bars}, caption))
        return figures

    def to_run(self) -> Run:
        misfits: defaultdict[int, list[int]] = defaultdict(list)
        reasons: defaultdict[int, list[str]] = defaultdict(list)
        groups = []
        for cluster, found in zip(self.clusters, self._found, strict=True):
            for node, outlier in zip(found.outliers, cluster.outliers, strict=True):
                misfits[node].append(cluster.id)
                reasons[node].append(outlier.reason)
            usual = self._words.usual(cluster.profile)[:_LISTED_WEIGHTS]
            properties = {
                "name": self._graph.caption(found.members),
                "conductance": cluster.conductance,
                "description": "; ".join(usual) or self._marks(cluster),
                "focus": list(self.weights),
                "weights": list(self.weights.values()),
                "outliers": [outlier.id for outlier in cluster.outliers],
            }
            groups.append(Group(found.members, properties))
        values: dict[str, Mapping[int, Any]] = {
            "outlier": dict.fromkeys(misfits, True),
            "outlier_of": misfits,
            "reason": reasons,
        }
        columns = [Column.of_members("", groups)] + [
            Column(name, np.fromiter(of_node, np.int64), list(of_node.values()))
            for name, of_node in values.items()
        ]
        return Run("focus", self._graph.nodes, columns, "focus", groups)


def _record(
    nodes: Nodes, words: Words, place: int, cluster: "Cluster", traits: tuple[Trait, ...]
) -> FocusedCluster:
    outliers = tuple(
        Outlier(
            nodes.keys[node],
            nodes.names[node],
            tuple(deviation.attribute for deviation in deviations),
            {deviation.attribute: deviation.value for deviation in deviations},
            {deviation.attribute: deviation.usual for deviation in deviations},
            words.reason(deviations),
            nodes.label_of(node),
        )
        for node, deviations in cluster.outliers.items()
    )
    return FocusedCluster(
        place,
        nodes.keys_at(cluster.members),
        nodes.keys_at(cluster.exemplars),
        cluster.conductance,
        cluster.profile,
        outliers,
        traits,
        "ties" if cluster.by_ties else "focus",
        cluster.significant,
    )


def _listed(heading: str, columns: tuple[str, ...], rows: list[Any], most: int) -> list[Block]:
    return [Heading(heading), Table(columns, rows[:most]), *more(len(rows) - most)] if rows else []
