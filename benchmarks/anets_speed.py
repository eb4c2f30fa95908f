"""`summarize`: speed and memory."""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
from scipy import sparse

import neoanalytics as na
from benchmarks.anets_graphs import count_at, real_graph, real_projection
from benchmarks.harness import SPEED_COLUMNS, Section, faster, seconds, within

LARGEST = (77_381, 367_151, 300)
"""Nodes, edges and attributes of the paper's largest graph."""


def run() -> list[Section]:
    from sklearn.cluster import AgglomerativeClustering

    graph, projected = real_graph("facebook"), real_projection("facebook")
    ward = AgglomerativeClustering(
        count_at(len(projected.nodes), 0.7), connectivity=sparse.csr_matrix(projected.adjacency)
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
