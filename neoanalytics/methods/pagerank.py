"""PageRank, personalised or not, and the smoothing of node values that it defines.

All of it is one walk, which follows an edge with probability `DAMPING` and otherwise stops. It is
computed by pushing (Andersen, Chung and Lang, "Local Graph Partitioning using PageRank Vectors",
FOCS 2006), so a loose tolerance leaves the far parts of a large graph untouched.
"""

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.kernels.compiled import kernel

DAMPING = 0.85  # the customary value, which NetworkX and Graph Data Science also use


def pagerank(
    arcs: sparse.csr_array, restart: Floats | None = None, *, tolerance: float = 1e-10
) -> Floats:
    """(n,) the share of its time that a walk along weighted `arcs` spends at each node.

    It restarts in proportion to `restart`, by default anywhere, and does so at a dead end too.
    The errors add up to about `tolerance`.

    >>> star = sparse.csr_array([[0, 0, 1.0], [0, 0, 1.0], [0, 0, 0]])
    >>> pagerank(star).round(2).tolist()
    [0.21, 0.21, 0.57]
    """
    mass = np.ones(arcs.shape[0]) if restart is None else restart
    least = tolerance * mass.sum() / max(arcs.nnz + len(mass), 1)
    stopped = walk(arcs, mass[:, None], least)[:, 0]
    return np.asarray(stopped / stopped.sum())


def walk(
    arcs: sparse.csr_array, mass: Floats, least: float, *, strengths: Floats | None = None
) -> Floats:
    """(n, k) where each column of `mass` stops. What walks on from a dead end is lost.

    A node passes its mass on while that exceeds `least` for each of its edges, which bounds the
    work by the sum of `mass` / (`least` × (1 − `DAMPING`)). In a part of a graph, `strengths` are
    the weighted degrees in the whole, and what takes an unread edge is lost.
    """
    waiting = np.array(mass, np.float64, order="C")
    passed = np.zeros_like(waiting)
    totals = arcs.sum(axis=1) if strengths is None else strengths
    onward = DAMPING / np.where(totals > 0, totals, np.inf)
    weights = arcs.data.astype(np.float64, copy=False)
    _push(arcs.indptr, arcs.indices, weights, onward, least, waiting, passed, np.empty(len(mass.T)))
    return (1 - DAMPING) * (passed + waiting)


def smooth(adjacency: sparse.csr_array, values: Floats, tolerance: float) -> Floats:
    """(n, k) for each node, the mean of `values` where a walk from it stops, within `tolerance`.

    This solves H = (1 − DAMPING) × values + DAMPING × (the mean of H over the neighbours), on a
    symmetric `adjacency`. A node without edges keeps its values.

    >>> pair = sparse.csr_array([[0, 1.0], [1.0, 0]])
    >>> smooth(pair, np.array([[3.0], [0.0]]), 1e-9).round(2).tolist()
    [[1.62], [1.38]]
    """
    strengths = adjacency.sum(axis=1)[:, None]
    least = tolerance * (adjacency.data.mean() if adjacency.nnz else 1.0)
    stopped = walk(adjacency, values * strengths, least)
    return np.divide(stopped, strengths, out=np.array(values, np.float64), where=strengths > 0)


@kernel
def _push(
    indptr: Ints,
    indices: Ints,
    weights: Floats,
    onward: Floats,
    least: float,
    waiting: Floats,
    passed: Floats,
    moving: Floats,
) -> None:
    """Pass on `waiting` mass, node by node, until none has more than `least` an edge."""
    moved = True
    while moved:
        moved = False
        for node in range(len(onward)):
            first, stop, amount = indptr[node], indptr[node + 1], 0.0
            for column in range(len(moving)):
                amount += abs(waiting[node, column])
            if not amount > least * max(stop - first, 1):
                continue
            moved = True
            for column in range(len(moving)):
                moving[column] = waiting[node, column] * onward[node]
                passed[node, column] += waiting[node, column]
                waiting[node, column] = 0.0
            for edge in range(first, stop):
                other, weight = indices[edge], weights[edge]
                for column in range(len(moving)):
                    waiting[other, column] += weight * moving[column]
