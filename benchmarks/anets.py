"""`summarize` and `influence`: quality beside the baselines, speed and memory."""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from multiprocessing import get_context
from time import perf_counter

import numpy as np
from scipy import sparse

import neoanalytics as na
from benchmarks.anets_baselines import Cascades, metis, papers_start, structure_only
from benchmarks.harness import SPEED_COLUMNS, Section, dataset, faster, seconds, within
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.methods.influence import TopicGraph, select_seeds, simulate
from neoanalytics.methods.influence.shortcut import seeds_through, topic_summary
from neoanalytics.methods.summary import Coarsening, Objective, summarize
from neoanalytics.methods.summary.explanation import entropies
from neoanalytics.methods.summary.vectors import Vectors

TARGETS = {"disney": (0.26, 0.30), "citeseer": (0.285, 0.32), "facebook": (0.165, 0.24)}
"""Our target for D at a reduction of 0.7, and the paper's result."""
REDUCTIONS = (0.3, 0.5, 0.7, 0.9)
METHODS = ("Ours", "The paper's start", "Structure only", "METIS")
LARGEST = (77_381, 367_151, 300)
"""Nodes, edges and attributes of the paper's largest graph."""


def run() -> list[Section]:
    return [targets(), distances(), likeness(), *speed(), influence()]


def targets() -> Section:
    rows = []
    for name, (target, paper) in TARGETS.items():
        ours = _summaries(name, 0.7)[0]
        parts = [ours.structural_distance, ours.attribute_distance, f"{ours.distance:.4f}"]
        objective = _objective(name)
        count = _count(objective.links.node_count, 0.7)
        others = [summarize(objective, count, seed=seed).summary.distance for seed in range(1, 6)]
        parts.append(f"{min(others):.4f} to {max(others):.4f}")
        rows.append([name, *parts, paper, target, ours.distance <= target])
    return Section(
        "Summaries against the paper",
        "`summarize --reduction 0.7 --probability 0.1 --largest-component`, otherwise with the "
        "defaults, which were chosen on these graphs and lastfm. Lower is better.",
        ("Graph", "Structural", "Attribute", "D", "Seeds 1 to 5", "The paper's D", "Target", "Met"),
        rows,
    )


def distances() -> Section:
    rows = []
    for name in TARGETS:
        vectors = _objective(name).vectors
        for reduction in REDUCTIONS:
            cells = [_with_entropy(found, vectors) for found in _summaries(name, reduction)]
            rows.append([name, f"{reduction:g}", *cells])
    return Section(
        "Summaries against other methods",
        "D with the same settings, and in brackets the attribute entropy in bits: the paper's mean "
        "over supernodes, which favours one giant among many lone nodes, then the mean over nodes. "
        "The paper's start and structure-only coarsening (CoarseNet) merge edges in the order of a "
        "score that is computed once. METIS's parts are merged whether they are connected or not.",
        ("Graph", "Reduction", *METHODS),
        rows,
    )


def likeness() -> Section:
    rows = []
    for name, probability, runs in (
        ("disney", 0.1, 1_000),
        ("citeseer", 0.1, 1_000),
        ("facebook", 0.02, 100),
        ("facebook", 0.1, 20),
    ):
        simulated = Cascades.of(_objective(name, probability), 150, runs)
        found = map(simulated.likeness, _summaries(name, 0.7, probability))
        rows.append(
            [name, f"{probability:g}", *(f"{rho:.2f}, {ratio:.2f}×" for rho, ratio in found)]
        )
    return Section(
        "Cascades on a summary and on its graph",
        "Independent cascades start from each of up to 150 random nodes, and from their supernodes "
        "at a reduction of 0.7. Each cell has the rank correlation of the two spreads, and the "
        "summary's mean spread over the graph's; 1 is ideal for both. A spread leaves out its "
        "start, and a supernode that is reached counts with all its members.",
        ("Graph", "Probability", *METHODS),
        rows,
    )


def speed() -> list[Section]:
    from sklearn.cluster import AgglomerativeClustering

    graph, projected = _graph("facebook"), _projected("facebook")
    ward = AgglomerativeClustering(
        _count(len(projected.nodes), 0.7), connectivity=sparse.csr_matrix(projected.adjacency)
    )
    points = projected.attributes.scaled.toarray()
    ours = seconds(lambda: graph.summarize(reduction=0.7, probability=0.1))
    theirs = seconds(lambda: ward.fit(points), warm=False)
    (small, _), (large, peak) = _in_new_process(0.1), _in_new_process(1)
    rows = [
        faster("Summarise facebook", ours, "scikit-learn's Ward clustering", theirs, 2),
        within("Summarise 77k nodes", large, "a tenth of the nodes and edges", small, 15),
    ]
    method = (
        "The whole of `summarize(reduction=0.7, probability=0.1)` on a graph in memory, with the "
        "kernels compiled. Ward has the same connectivity and number of clusters. The generated "
        "graph has the size of the paper's largest: 77,381 nodes, 367,151 edges and 300 dense "
        "numeric attributes, with power-law degrees and planted groups. Both sizes get 8 sweeps."
    )
    return [
        Section("Summary speed", method, SPEED_COLUMNS, rows),
        Section(
            "Summary memory",
            "The peak resident memory of a process that generates that graph and summarises it.",
            ("Peak", "Target", "Met"),
            [[f"{peak / 1e9:.2f} GB", "under 2 GB", peak < 2e9]],
        ),
    ]


def influence() -> Section:
    rows = [
        _influence_row(name, model)
        for name in ("disney", "citeseer", "lastfm", "facebook")
        for model in ("uniform", "by degree")
    ]
    return Section(
        "Influence, directly and through a summary",
        "Five seeds for a random mix of ten topics, on the largest component. Each direction of an "
        "edge has a random probability for each topic: uniform up to 0.1, or up to 2 over the "
        "degree of its end. The summary has a reduction of 0.7. *Best* and *random* are the "
        "spreads through it, by the member pulled back, over the direct spread; the target for "
        "*best* is 0.97. All are simulated on the original graph. A speed-up is the time of the "
        "direct selection over that through the summary.",
        (
            *("Graph", "Probabilities", "Direct spread", "Best", "Met", "Random"),
            *("Speed-up, summary given", "Speed-up, with summarising"),
        ),
        rows,
    )


def _with_entropy(summary: Coarsening, vectors: Vectors) -> str:
    bits = entropies(vectors, summary.supernode)
    return f"{summary.distance:.3f} ({bits.mean():.1f}, {bits[summary.supernode].mean():.1f})"


def _influence_row(name: str, model: str) -> list[object]:
    projected, random = _projected(name), np.random.default_rng(0)
    arcs, size = projected.adjacency.tocoo(), len(projected.nodes)
    ceiling = 0.1 if model == "uniform" else np.minimum(2 / projected.degrees[arcs.col, None], 1)
    graph = TopicGraph(size, arcs.row, arcs.col, random.random((arcs.nnz, 10)) * ceiling)
    chances = graph.chances(random.dirichlet(np.ones(10)))
    select_seeds(chances[:10, :10], 1, 0)  # loads the kernel
    times = [perf_counter()]
    direct = select_seeds(chances, 5, 0)
    times.append(perf_counter())
    supernode = topic_summary(graph, 0.7)
    times.append(perf_counter())
    best = seeds_through(chances, supernode, 5, 0, best=True)
    times.append(perf_counter())
    drawn = seeds_through(chances, supernode, 5, 0, best=False)
    runs = min(20_000, 100_000_000 // arcs.nnz)
    base, *others = (simulate(chances, found.seeds, runs, 0) for found in (direct, best, drawn))
    ratio, random_ratio = (spread.mean / base.mean for spread in others)
    directly, summarising, through = np.diff(times)
    return [
        *(name, model, f"{base.mean:,.1f} ± {base.standard_error:.2f}"),
        *(ratio, ratio >= 0.97, random_ratio),
        *(f"{directly / through:.2f}×", f"{directly / (summarising + through):.2f}×"),
    ]


def _in_new_process(share: float) -> tuple[float, int]:
    """A child's peak memory starts from its parent's, so a small fork server is the parent."""
    with ProcessPoolExecutor(1, mp_context=get_context("forkserver")) as pool:
        return pool.submit(_summarise_generated, share).result()


def _summarise_generated(share: float) -> tuple[float, int]:
    """The seconds that a summary takes, and the peak memory of this process in bytes."""
    nodes, edges, attributes = LARGEST
    _generated(200, 800, 3).summarize(sweeps=8)  # loads the kernels
    graph = _generated(int(share * nodes), int(share * edges), attributes)
    time = seconds(
        lambda: graph.summarize(reduction=0.7, probability=0.1, sweeps=8),
        repeats=1 if share == 1 else 3,
        warm=False,
    )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time, peak * (1 if sys.platform == "darwin" else 1024)


def _generated(nodes: int, edges: int, attributes: int) -> "na.Graph":
    """A connected power-law graph, whose groups of 100 hold most edges and look alike."""
    random = np.random.default_rng(0)
    weights = random.permutation(np.arange(1, nodes + 1) ** (-2 / 3))
    bounds = np.concatenate([[0], np.cumsum(weights)])
    start = random.choice(nodes, 2 * edges, p=weights / bounds[-1])
    local, first = random.random(len(start)) < 0.7, start // 100 * 100
    low, high = (
        bounds[first * local],
        bounds[np.where(local, np.minimum(first + 100, nodes), nodes)],
    )
    end = np.searchsorted(bounds, random.uniform(low, high), side="right") - 1
    later = np.arange(1, nodes)
    earlier = random.integers(np.where(later % 100, later // 100 * 100, 0), later)
    pairs = np.sort(np.vstack([np.column_stack([earlier, later]), np.column_stack([start, end])]))
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    pairs = pairs[np.sort(np.unique(pairs @ [nodes, 1], return_index=True)[1])[:edges]]
    values = random.random((nodes // 100 + 1, attributes))[np.arange(nodes) // 100]
    values += random.normal(0, 0.2, values.shape)
    arcs = sparse.csr_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(nodes, nodes))
    return na.from_scipy(arcs + arcs.T, values)


def _count(size: int, reduction: float) -> int:
    return round((1 - reduction) * size)


@cache
def _graph(name: str) -> "na.Graph":
    return na.from_files(dataset(name) / "nodes.csv", dataset(name) / "relationships.csv")


@cache
def _projected(name: str) -> AttributedGraph:
    return _graph(name).project(largest_component=True)


@cache
def _objective(name: str, probability: float = 0.1) -> Objective:
    return Objective.of(_projected(name).adjacency * probability, _projected(name).attributes)


@cache
def _summary_of(name: str, reduction: float, probability: float) -> list[Coarsening]:
    objective = _objective(name, probability)
    count = _count(objective.links.node_count, reduction)
    others = (method(objective, count) for method in (papers_start, structure_only, metis))
    return [summarize(objective, count).summary, *others]


def _summaries(name: str, reduction: float, probability: float = 0.1) -> list[Coarsening]:
    """One summary by each of `METHODS`, computed once."""
    return _summary_of(name, reduction, probability)
