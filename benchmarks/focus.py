"""`focus`: how well it recovers planted clusters and outliers, and its speed against Louvain."""

import random
from collections.abc import Iterable, Mapping
from itertools import product

import numpy as np
from sklearn.metrics import normalized_mutual_info_score

from benchmarks.harness import SPEED_COLUMNS, Section, faster, seconds, within
from neoanalytics import Graph
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.loading.planted import PlantedPartition, planted_partition
from neoanalytics.methods.focus import Request, focused_clusters

SEEDS = 20
LEAST_NMI, LEAST_F1 = 0.97, 0.85
_BLOCK, _EDGES_A_BLOCK = 100, 1_000


def run() -> list[Section]:
    return [_quality(), _speed()]


def setting(seed: int, *, uneven: bool, deviation: float, deflated: int) -> PlantedPartition:
    """Nine blocks of 100; or if `uneven`, of 30 to 200 with every column in a unit of its own."""
    sizes = np.random.default_rng(seed).integers(30, 201, 9).tolist() if uneven else [_BLOCK] * 9
    return planted_partition(
        sizes, deviation=deviation, deflated=deflated, mixed_units=uneven, seed=seed
    )


def recovery(
    planted: PlantedPartition, graph: AttributedGraph, *, as_published: bool = False
) -> tuple[float, float]:
    """The NMI of the clusters and the F1 of the outliers, from ten exemplars of one block."""
    request = Request(exemplars=tuple(planted.exemplars(10)), as_published=as_published)
    clusters = focused_clusters(graph, request).clusters
    found = {node for cluster in clusters for node in cluster.outliers}
    true = set(np.flatnonzero((planted.truth["focus"] == 1) & planted.truth["outlier"]))
    f1 = 2 * len(found & true) / (len(found) + len(true))
    return _nmi(planted, [cluster.members for cluster in clusters]), f1


def _nmi(planted: PlantedPartition, clusters: Iterable[Ints]) -> float:
    """Outliers and unfocused nodes are one class. A shared node counts in its first cluster."""
    truth = planted.truth
    found = np.full(len(truth), -1)
    for number, members in enumerate(clusters):
        found[members[found[members] < 0]] = number
    true = np.where((truth["focus"] == 1) & ~truth["outlier"], truth["block"], -1)
    return float(normalized_mutual_info_score(true, found))


def _igraph(graph: AttributedGraph):
    import igraph

    random.seed(0)
    return igraph.Graph(len(graph.nodes), np.column_stack(graph.arcs.tocoo().coords))


def _louvain_nmi(planted: PlantedPartition, graph: AttributedGraph) -> float:
    """Louvain is given, for each focused block, the community that holds most of it."""
    community = np.array(_igraph(graph).community_multilevel().membership)
    block = planted.truth["block"].to_numpy()
    focused = np.unique(block[planted.truth["focus"] == 1])
    best = {np.bincount(community[block == number]).argmax() for number in focused}
    return _nmi(planted, [np.flatnonzero(community == number) for number in sorted(best)])


def _means(options: Mapping) -> list[float]:
    scores = []
    for seed in range(SEEDS):
        planted = setting(seed, **options)
        graph = Graph(planted.tables).project()
        ours, printed = recovery(planted, graph), recovery(planted, graph, as_published=True)
        scores.append((*ours, *printed, _louvain_nmi(planted, graph)))
    return np.mean(scores, axis=0).tolist()


def _quality() -> Section:
    rows = []
    for uneven, deviation, deflated in [
        *product((False, True), (0.001, 0.0316), (1, 3)),
        (False, 0.0316, 5),
    ]:
        means = _means({"uneven": uneven, "deviation": deviation, "deflated": deflated})
        met = means[0] >= LEAST_NMI and means[1] >= LEAST_F1 if deflated < 5 else "no target"
        blocks = "30 to 200, mixed units" if uneven else "100"
        rows.append([blocks, f"{deviation:g}", f"{deflated} of 5", *means, met])
    return Section(
        "Focused clusters: recovery of planted clusters and outliers",
        f"Means over {SEEDS} seeds. Nine blocks, with edge probability 0.35 inside and 0.10 to "
        "0.25 between; 50 attributes, 5 in focus; 5% outliers; 10 exemplars from one of the three "
        "blocks sought. NMI is over all nodes, with outliers and unfocused nodes as one class. "
        "Louvain (igraph) sees no attributes and finds no outliers; it is scored on its best "
        f"community for each block. The target is NMI {LEAST_NMI} and F1 {LEAST_F1}.",
        (
            *("Block sizes", "Deviation", "Deflated", "NMI", "Outlier F1"),
            *("As published: NMI", "As published: F1", "Louvain: NMI", "Met"),
        ),
        rows,
    )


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
    louvain = seconds(_igraph(graph).community_multilevel, warm=False)
    graph, request = sparse_graph(10_000_000)
    tenfold = seconds(lambda: focused_clusters(graph, request), warm=False)
    return Section(
        "Focused clusters: speed",
        "The projected graph is in memory and the kernels are compiled. Planted blocks of 100 "
        "nodes, mean degree 20, 50 attributes. A third of the blocks are sought, from 10 "
        "exemplars; the time covers the weights, the clusters and their explained outliers.",
        SPEED_COLUMNS,
        [
            faster("`focus` on 1M edges", ours, "igraph's Louvain", louvain, 1),
            within("`focus` on 10M edges", tenfold, "itself on 1M", ours, 12),
        ],
    )
