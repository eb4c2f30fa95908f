"""The result of `focus`."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Group, Run
from neoanalytics.results.base import Result
from neoanalytics.results.focus_figure import cluster_figure
from neoanalytics.results.focus_words import Words
from neoanalytics.views.blocks import Block, Figure, Heading, Table, more
from neoanalytics.words import counted, listing

if TYPE_CHECKING:
    from neoanalytics.methods.focus import Clustering
    from neoanalytics.methods.focus.explanation import Cluster

_CLUSTER_COLUMNS = ("Cluster", "Size", "Exemplars", "Conductance", "Usual values", "Members")
_LISTED_WEIGHTS, _LISTED_CLUSTERS, _LISTED_OUTLIERS, _LISTED_VALUES = 12, 20, 40, 3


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


@dataclass(frozen=True, kw_only=True, eq=False)
class FocusedClusters(Result):
    """The focus, and its clusters: those with the most exemplars first, then the largest."""

    command = "focus"

    weights: Mapping[str, float]
    """The focus attributes, heaviest first. The weights add up to 1."""
    clusters: tuple[FocusedCluster, ...]
    _graph: AttributedGraph = field(repr=False)
    _found: "tuple[Cluster, ...]" = field(repr=False)
    _words: Words = field(repr=False)

    @classmethod
    def of(
        cls, clustering: "Clustering", top: slice, parameters: Mapping[str, Any]
    ) -> "FocusedClusters":
        graph, focus, found = clustering.graph, clustering.steering.focus, clustering.clusters[top]
        words = Words(graph.attributes)
        return cls(
            weights=dict(zip(focus.names, focus.weights.tolist(), strict=True)),
            clusters=tuple(_record(graph.nodes, words, *pair) for pair in enumerate(found)),
            parameters=parameters,
            notes=(*graph.notes, *_notes(clustering, parameters)),
            _graph=graph,
            _found=tuple(found),
            _words=words,
        )

    @property
    def title(self) -> str:
        outliers = {outlier.id for cluster in self.clusters for outlier in cluster.outliers}
        names = [self._graph.nodes.name_of(key) for key in self.parameters["exemplar"]]
        what = f"like {listing(names, 3)}" if names else f"by {listing(list(self.weights), 3)}"
        clusters = counted(len(self.clusters), "focused cluster")
        return f"{clusters} {what}, with {counted(len(outliers), 'outlier')}"

    def fields(self) -> dict[str, Any]:
        return {"weights": self.weights, "clusters": self.clusters}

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

    def findings(self) -> list[Block]:
        weights = list(self.weights.items())
        blocks = _listed("Focus", ("Attribute", "Weight"), weights, _LISTED_WEIGHTS)
        clusters: list[tuple[Any, ...]] = [
            (
                cluster.id,
                len(cluster.members),
                len(cluster.exemplars),
                cluster.conductance,
                "; ".join(self._words.usual(cluster.profile)[:_LISTED_VALUES]),
                listing(self._graph.best_known(found.members), 3),
            )
            for cluster, found in zip(self.clusters, self._found, strict=True)
        ]
        columns: tuple[str, ...] = _CLUSTER_COLUMNS
        if not self.parameters["exemplar"]:
            columns, clusters = columns[:2] + columns[3:], [row[:2] + row[3:] for row in clusters]
        blocks += _listed("Clusters", columns, clusters, _LISTED_CLUSTERS)
        outliers = [(c.id, node.name, node.reason) for c in self.clusters for node in c.outliers]
        heading = ("Cluster", "Outlier", "How it differs from the members")
        return blocks + _listed("Who does not fit", heading, outliers, _LISTED_OUTLIERS)

    def figures(self) -> list[Block]:
        if not self.clusters:
            return []
        usual = [self._words.usual(cluster.profile) for cluster in self.clusters]
        reasons = [[outlier.reason for outlier in cluster.outliers] for cluster in self.clusters]
        weights = list(self.weights.items())[:_LISTED_WEIGHTS]
        bars = [{"label": name, "value": weight} for name, weight in weights]
        return [
            cluster_figure(self._graph, self._found, usual, reasons),
            Figure("chart", {"type": "bars", "bars": bars}, "The weights of the focus attributes."),
        ]

    def to_run(self) -> Run:
        misfits: defaultdict[int, list[int]] = defaultdict(list)
        reasons: defaultdict[int, list[str]] = defaultdict(list)
        groups = []
        for cluster, found in zip(self.clusters, self._found, strict=True):
            for node, outlier in zip(found.outliers, cluster.outliers, strict=True):
                misfits[node].append(cluster.id)
                reasons[node].append(outlier.reason)
            properties = {
                "name": self._graph.caption(found.members),
                "conductance": cluster.conductance,
                "description": "; ".join(self._words.usual(cluster.profile)[:_LISTED_WEIGHTS]),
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


def _record(nodes: Nodes, words: Words, place: int, cluster: "Cluster") -> FocusedCluster:
    outliers = tuple(
        Outlier(
            nodes.keys[node],
            nodes.names[node],
            tuple(deviation.attribute for deviation in deviations),
            {deviation.attribute: deviation.value for deviation in deviations},
            {deviation.attribute: deviation.usual for deviation in deviations},
            words.reason(deviations),
        )
        for node, deviations in cluster.outliers.items()
    )
    members, exemplars = nodes.keys_at(cluster.members), nodes.keys_at(cluster.exemplars)
    return FocusedCluster(place, members, exemplars, cluster.conductance, cluster.profile, outliers)


def _listed(heading: str, columns: tuple[str, ...], rows: list[Any], most: int) -> list[Block]:
    return [Heading(heading), Table(columns, rows[:most]), *more(len(rows) - most)] if rows else []


def _notes(clustering: "Clustering", parameters: Mapping[str, Any]) -> list[str]:
    graph, notes = clustering.graph, []
    if not clustering.steering.significant:
        notes.append(
            "What the exemplars have in common could be chance. More of them make the focus surer."
        )
    numeric = graph.attributes.names[: graph.attributes.numeric_count]
    focused = np.isin(numeric, clustering.steering.focus.names)
    if np.isnan(graph.attributes.numeric[:, focused]).any() and not parameters["as_published"]:
        notes.append(
            "`focus` compares nodes on the numbers they have. A missing one never deviates."
        )
    if parameters["local"]:
        notes.append(f"Read {len(graph.nodes):,} of {counted(graph.node_count, 'node')}.")
    placed = {node for cluster in clustering.clusters for node in cluster.exemplars.tolist()}
    exemplars = graph.nodes.find_all(parameters["exemplar"]).tolist()
    left = [graph.nodes.names[node] for node in exemplars if node not in placed]
    if not clustering.clusters:
        notes.append(
            "No well-linked group agrees in this focus. If nodes of this kind are linked only "
            "through others, join them with --via. A smaller --gamma asks for less agreement."
        )
    elif left:
        notes.append(
            f"In no cluster: {listing(left)}. --keep-exemplars puts every exemplar in one."
        )
    return notes
