"""`focus` on generated graphs: planted clusters and outliers, and noise."""

import random
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import product

import networkx as nx
import numpy as np
from sklearn.metrics import normalized_mutual_info_score

from benchmarks.harness import Section
from neoanalytics import Graph, from_networkx
from neoanalytics.analyses.focus.method import Request, focused_clusters
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.loading.planted import PlantedPartition, planted_partition

SEEDS = 20
LEAST_NMI, LEAST_F1 = 0.97, 0.85
LEAST_F1_BY_EDGES = 0.9
"""The target where outliers deviate in every focus attribute."""
_BLOCK = 100
_EXEMPLARS = 10
_NOISE_GRAPHS, _NOISE_DRAWS = 10, 10


def run() -> list[Section]:
    return [_quality(), _noise()]


def setting(
    seed: int, *, uneven: bool, deviation: float, deflated: int, categories: int = 0
) -> PlantedPartition:
    """Nine blocks of 100; or if `uneven`, of 30 to 200 with every column in a unit of its own."""
    sizes = np.random.default_rng(seed).integers(30, 201, 9).tolist() if uneven else [_BLOCK] * 9
    return planted_partition(
        sizes,
        deviation=deviation,
        deflated=deflated,
        mixed_units=uneven,
        categories=categories,
        seed=seed,
    )


def recovery(
    planted: PlantedPartition, graph: AttributedGraph, *, as_published: bool = False
) -> tuple[float, float]:
    """The NMI of the clusters and the F1 of the outliers, from ten exemplars of one block."""
    request = Request(exemplars=tuple(planted.exemplars(_EXEMPLARS)), as_published=as_published)
    clusters = focused_clusters(graph, request).clusters
    found = {node for cluster in clusters for node in cluster.outliers}
    return _nmi(planted, [cluster.members for cluster in clusters]), _f1(planted, found)


def shuffled(planted: PlantedPartition, graph: AttributedGraph) -> AttributedGraph:
    """The control: the exemplars keep their attributes, and all other nodes exchange theirs."""
    rows = np.arange(len(graph.nodes))
    others = np.setdiff1d(rows, graph.nodes.find_all(planted.exemplars(_EXEMPLARS)))
    rows[others] = np.random.default_rng(0).permutation(others)
    return replace(graph, attributes=graph.attributes.take(rows))


def baseline(
    planted: PlantedPartition, graph: AttributedGraph, community: Ints | None = None
) -> tuple[float, float]:
    """The same scores for Louvain's best community for each block, and its least typical members.

    It is told the focus attributes, and how many outliers each block has. Without each node's
    `community`, igraph finds them.
    """
    if community is None:
        community = np.array(as_igraph(graph).community_multilevel().membership)
    truth = planted.truth
    block, attributes = truth["block"].to_numpy(), graph.attributes
    focus = [name.partition("=")[0] in planted.focus_attributes[1] for name in attributes.names]
    points, best, odd = attributes.scaled[:, focus].toarray(), set(), set()
    for number in np.unique(block[truth["focus"] == 1]):
        best.add(home := np.bincount(community[block == number]).argmax())
        members = np.flatnonzero(community == home)
        gaps = np.abs(points[members] - np.median(points[block == number], axis=0)).sum(axis=1)
        odd |= set(members[np.argsort(-gaps)[: truth["outlier"][block == number].sum()]])
    return _nmi(planted, [np.flatnonzero(community == n) for n in sorted(best)]), _f1(planted, odd)


def _nmi(planted: PlantedPartition, clusters: Iterable[Ints]) -> float:
    """Outliers and unfocused nodes are one class. A shared node counts in its first cluster."""
    truth = planted.truth
    found = np.full(len(truth), -1)
    for number, members in enumerate(clusters):
        found[members[found[members] < 0]] = number
    true = np.where((truth["focus"] == 1) & ~truth["outlier"], truth["block"], -1)
    held_out = ~truth["node"].isin(planted.exemplars(_EXEMPLARS)).to_numpy()
    return float(normalized_mutual_info_score(true[held_out], found[held_out]))


def _f1(planted: PlantedPartition, found: set[int]) -> float:
    true = set(np.flatnonzero((planted.truth["focus"] == 1) & planted.truth["outlier"]))
    return 2 * len(found & true) / (len(found) + len(true))


def as_igraph(graph: AttributedGraph):
    import igraph

    random.seed(0)
    return igraph.Graph(len(graph.nodes), np.column_stack(graph.arcs.tocoo().coords))


def _means(options: Mapping) -> list[float]:
    scores = []
    for seed in range(SEEDS):
        planted = setting(seed, **options)
        graph = Graph(planted.tables).project()
        ours, printed = recovery(planted, graph), recovery(planted, graph, as_published=True)
        control = recovery(planted, shuffled(planted, graph))
        scores.append((*ours, *printed, *baseline(planted, graph), *control))
    return np.mean(scores, axis=0).tolist()


def _quality() -> Section:
    rows = []
    for uneven, deviation, deflated, categories in [
        *product((False, True), (0.001, 0.0316), (1, 3), [0]),
        (False, 0.0316, 5, 0),
        *product([False], [0.0], (1, 5), [8]),
    ]:
        options = {"deviation": deviation, "deflated": deflated, "categories": categories}
        nmi, f1, *others = _means(options | {"uneven": uneven})
        met = nmi >= LEAST_NMI and f1 >= (LEAST_F1 if deflated < 5 else LEAST_F1_BY_EDGES)
        blocks = "30 to 200, mixed units" if uneven else "100"
        values = f"{categories} categories" if categories else f"deviation {deviation:g}"
        pairs = [f"{a:.3f}, {b:.3f}" for a, b in zip(others[::2], others[1::2], strict=True)]
        rows.append([blocks, values, f"{deflated} of 5", nmi, f1, *pairs, met])
    return Section(
        "Focused clusters: recovery of planted clusters and outliers",
        f"Means over {SEEDS} seeds. Nine blocks, with edge probability 0.35 inside and 0.10 to "
        "0.25 between; 50 attributes, 5 in focus; 5% outliers; 10 exemplars from one of the three "
        "blocks sought. NMI is over all nodes but the exemplars, with outliers and unfocused "
        "nodes as one class. The baseline is Louvain's (igraph) best community for each block, "
        "and as outliers the right number of its members that lie farthest from the block's true "
        "centre. The control shuffles the attributes of all nodes but the exemplars. An outlier "
        "has as many of its five focus attributes changed as the column Deflated says. The "
        "columns As published, Louvain and Shuffled give the NMI and then the F1. The target is "
        f"NMI {LEAST_NMI} and F1 {LEAST_F1}, or {LEAST_F1_BY_EDGES} with all five deflated.",
        (
            *("Block sizes", "Values", "Deflated", "NMI", "Outlier F1"),
            *("As published", "Louvain", "Shuffled", "Met"),
        ),
        rows,
    )


def noise_graph(seed: int, size: int, degree: int, *, groups: int = 1) -> Graph:
    """Random numbers, categories and tags. Node v has most of its ties in group v % `groups`."""
    draw = np.random.default_rng(seed)
    graph = nx.empty_graph(size)
    starts, ends = draw.integers(size, size=(2, size * degree // 2))
    inside = draw.random(len(ends)) < 0.9
    ends[inside] += starts[inside] % groups - ends[inside] % groups
    graph.add_edges_from(zip(starts.tolist(), ends.tolist(), strict=True))
    for values in graph.nodes.values():
        values.update({f"x{place}": draw.normal() for place in range(4)})
        values.update({f"c{count}": "abcde"[draw.integers(count)] for count in (2, 3, 5)})
        values["tags"] = [f"t{tag}" for tag in draw.choice(20, 4, replace=False)]
    return from_networkx(graph)


def verdicts(graph: Graph, size: int, draws: int, seed: int, *, groups: int = 1) -> list[float]:
    """The shares of draws of five from a group: called alike, and given a significant cluster."""
    draw = np.random.default_rng(seed)
    results = [
        graph.focus(draw.choice(size // groups, 5, replace=False) * groups) for _ in range(draws)
    ]
    found = [(bool(r.alike_in), any(c.significant for c in r.clusters)) for r in results]
    return np.mean(found, axis=0).tolist()


def _noise() -> Section:
    rows = []
    for size, degree, groups in ((200, 4, 1), (1_000, 20, 1), (1_000, 20, 20)):
        alike, grouped = np.mean(
            [
                verdicts(
                    noise_graph(s, size, degree, groups=groups),
                    size,
                    _NOISE_DRAWS,
                    s,
                    groups=groups,
                )
                for s in range(_NOISE_GRAPHS)
            ],
            axis=0,
        )
        ties = "random" if groups == 1 else f"90% within {groups} groups"
        met = max(alike, grouped) <= 0.05 if groups == 1 else min(alike, grouped) >= 0.95
        rows.append([f"{size:,}", degree, ties, alike, grouped, met])
    return Section(
        "Focused clusters: noise",
        f"The share of {_NOISE_GRAPHS * _NOISE_DRAWS} runs, on {_NOISE_GRAPHS} graphs with random "
        "numbers, categories and tags, in which five random exemplars are called alike beyond "
        "chance, and in which a cluster is. The target is at most 0.05. The last row shows that "
        "the tests can pass: its exemplars are from one group, and its target is 0.95.",
        ("Nodes", "Mean degree", "Ties", "Called alike", "A significant cluster", "Met"),
        rows,
    )
