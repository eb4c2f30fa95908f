"""The speed of `focus` against Louvain, and on ten times the edges."""

from benchmarks.focus import as_igraph
from benchmarks.harness import SPEED_COLUMNS, Section, faster, seconds, within
from neoanalytics import Graph
from neoanalytics.analyses.focus.method import Request, focused_clusters
from neoanalytics.analyses.focus.traits import cluster_traits
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.loading.planted import planted_partition

_BLOCK, _EDGES_A_BLOCK = 100, 1_000


def run() -> list[Section]:
    return [_speed()]


def sparse_graph(edges: int) -> tuple[AttributedGraph, Request]:
    """Blocks of 100 with mean degree 20, of which a quarter leaves the block."""
    blocks = edges // _EDGES_A_BLOCK
    planted = planted_partition(
        [_BLOCK] * blocks, p_in=0.15, p_out=5.15 / (_BLOCK * blocks), deviation=0.0316
    )
    return Graph(planted.tables).project(), Request(exemplars=tuple(planted.exemplars(10)))


def _speed() -> Section:
    graph, request = sparse_graph(1_000_000)
    ours = seconds(lambda: focused_clusters(graph, request))
    explained = seconds(lambda: cluster_traits(graph, focused_clusters(graph, request).clusters))
    louvain = seconds(as_igraph(graph).community_multilevel, warm=False)
    graph, request = sparse_graph(10_000_000)
    tenfold = seconds(lambda: focused_clusters(graph, request), warm=False)
    return Section(
        "Focused clusters: speed",
        "The projected graph is in memory and the kernels are compiled. Planted blocks of 100 "
        "nodes, mean degree 20, 50 attributes. A third of the blocks are sought, from 10 "
        "exemplars; the time covers the weights, the clusters, their explained outliers and "
        "the ranking. The last row adds every cluster's traits.",
        SPEED_COLUMNS,
        [
            faster("`focus` on 1M edges", ours, "igraph's Louvain", louvain, 1),
            within("`focus` on 10M edges", tenfold, "itself on 1M", ours, 12),
            faster("`focus` on 1M edges, with traits", explained, "igraph's Louvain", louvain, 1),
        ],
    )
