"""The picture of focused clusters and their outliers."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from neoanalytics import limits
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.language.words import counted
from neoanalytics.views.blocks import Figure

if TYPE_CHECKING:
    from neoanalytics.analyses.focus.method.explanation import Cluster

_MOST_CLUSTERS = 10
_MOST_NODES = 600
_MOST_EDGES = 1_500
_MOST_CONTEXT = 250
_EDGES_A_NODE = 3
_OUTLIER_COLOUR = "#111827"
_OUTLIER = "outlier"


def cluster_figure(
    graph: AttributedGraph,
    clusters: "Sequence[Cluster]",
    marks: Sequence[str],
    reasons: Sequence[Sequence[str]],
) -> Figure:
    """The first clusters, within the whole graph where that is small enough to read."""
    room = min(limits.DRAWN_NODES.value, _MOST_NODES)
    drawn = clusters[: min(_MOST_CLUSTERS, room)]
    nodes: dict[int, dict[str, Any]] = {}
    homes: dict[int, set[int]] = {}
    hidden = 0

    def draw(node: int, place: int, detail: str, **style: Any) -> None:
        mark = nodes.setdefault(node, {"details": []})
        mark |= style | {"group": mark.get("group", style["group"])}
        mark["details"].append(detail)
        homes.setdefault(node, set()).add(place)

    shares = _shares([len(cluster.members) + len(cluster.outliers) for cluster in drawn], room)
    for place, (cluster, share) in enumerate(zip(drawn, shares, strict=True)):
        outliers = list(zip(cluster.outliers, reasons[place], strict=True))
        hidden += len(outliers) + len(cluster.members) - share
        outliers = outliers[: max(share // 2, share - len(cluster.members))]
        exemplary = np.isin(cluster.members, cluster.exemplars)
        order = np.lexsort((-graph.degrees[cluster.members], ~exemplary))[: share - len(outliers)]
        about = f"Cluster {place}: {marks[place]}"
        for node, ringed in zip(cluster.members[order].tolist(), exemplary[order], strict=True):
            draw(node, place, about, group=f"cluster {place}", ring=bool(ringed))
        for node, reason in outliers:
            detail = f"Outlier of cluster {place}: {reason}"
            draw(node, place, detail, group=_OUTLIER, radius=8)
    for mark in nodes.values():
        if mark["group"] == _OUTLIER:
            mark["colour"] = _OUTLIER_COLOUR
    if len(graph.nodes) <= min(room, _MOST_CONTEXT) and graph.adjacency.nnz <= 2 * _MOST_EDGES:
        for node in range(len(graph.nodes)):
            nodes.setdefault(node, {"faint": True, "details": ["In no cluster drawn"]})
    else:
        for node in _go_betweens(graph, list(nodes), room - len(nodes)):
            nodes[node] = {"faint": True, "details": ["Links members of the cluster"]}
    for mark, name in zip(nodes.values(), graph.nodes.shown(list(nodes)), strict=True):
        mark["label"] = name

    edges, thinned = _edges(graph, nodes, homes)
    caption = "Each cluster has a colour."
    if any(cluster.outliers for cluster in drawn):
        caption += " Outliers are large, with dashed edges; hover for the reason."
    if any(len(cluster.exemplars) for cluster in drawn):
        caption += " Exemplars have rings."
    if len(drawn) < len(clusters):
        caption += f" These are the first {len(drawn)} of {len(clusters):,} clusters."
    if hidden:
        caption += f" {counted(hidden, 'less linked node')} of them had no room."
    if thinned:
        caption += f" Each node shows about {_EDGES_A_NODE} of its edges, all within its cluster."
    groups = [f"cluster {place}" for place in range(len(drawn))]
    groups += [_OUTLIER] * any(mark.get("group") == _OUTLIER for mark in nodes.values())
    data = {"nodes": list(nodes.values()), "edges": edges, "nodeGroups": groups, "height": 620}
    return Figure("network", data, caption)


def _go_betweens(graph: AttributedGraph, drawn: list[int], room: int) -> list[int]:
    """If the `drawn` nodes have no edge among them, the neighbours that most of them share."""
    ends = graph.adjacency[drawn].indices
    if np.isin(ends, drawn).any():
        return []
    others, links = np.unique(ends, return_counts=True)
    order = np.argsort(-links, kind="stable")[: min(np.count_nonzero(links > 1), room, len(drawn))]
    return list(others[order].tolist())


def _shares(sizes: list[int], room: int) -> list[int]:
    """`room` shared out evenly, with what small clusters leave going to the large."""
    shares = [0] * len(sizes)
    for served, place in enumerate(np.argsort(sizes)):
        shares[place] = min(sizes[place], (room - sum(shares)) // (len(sizes) - served))
    return shares


def _together(homes: set[int], others: set[int]) -> bool:
    """Whether two nodes share a cluster, or one of them only links members."""
    return bool(homes & others) or not (homes and others)


def _edges(
    graph: AttributedGraph, nodes: dict[int, dict[str, Any]], homes: dict[int, set[int]]
) -> tuple[list[dict[str, Any]], bool]:
    """The edges among `nodes`, and whether there were too many to draw them all."""
    drawn, marks = np.fromiter(nodes, np.int64), list(nodes.values())
    among = graph.adjacency[drawn][:, drawn]
    thinned = among.nnz > 2 * _MOST_EDGES
    home = [homes.get(node, set()) for node in nodes]
    pairs = set()
    for node, others in enumerate(np.split(among.indices, among.indptr[1:-1])):
        ends = others.tolist()
        if thinned:
            ends = [other for other in ends if _together(home[node], home[other])]
            ends = sorted(ends, key=lambda other: (other - node) % len(marks) * 37 % 101)
        pairs |= {
            (min(node, end), max(node, end)) for end in ends[: _EDGES_A_NODE if thinned else None]
        }
    edges = [
        {
            "source": source,
            "target": target,
            "faint": not home[source] & home[target],
            "dashed": "radius" in marks[source] or "radius" in marks[target],
        }
        for source, target in sorted(pairs)
    ]
    return edges, thinned
