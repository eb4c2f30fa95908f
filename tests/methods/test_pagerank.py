"""PageRank and smoothing against NetworkX and against linear solves."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from neoanalytics.methods.pagerank import pagerank, smooth, walk

seeds = st.integers(0, 10**6)


def arcs(seed, size=12):
    """Weighted and directed, with dead ends and lone nodes."""
    random = np.random.default_rng(seed)
    return (random.random((size, size)) < 0.12) * random.uniform(0.1, 5, (size, size))


@given(seeds, st.booleans())
def test_pagerank_is_networkxs(seed, personal):
    restart = np.arange(12.0) % 3 if personal else None
    expected = nx.pagerank(
        nx.DiGraph(arcs(seed)),
        personalization=dict(enumerate(restart)) if personal else None,
        tol=1e-12,
        max_iter=1_000,
    )
    found = pagerank(sparse.csr_array(arcs(seed)), restart)
    assert found == pytest.approx([expected[node] for node in range(12)], abs=1e-8)


@given(seeds)
def test_smoothing_solves_its_equation(seed):
    matrix, values = arcs(seed) + arcs(seed).T, np.random.default_rng(seed).normal(size=(12, 2))
    matrix += np.diag(matrix.sum(axis=1) == 0)  # a lone node is its own neighbour
    step = matrix / matrix.sum(axis=1, keepdims=True)
    expected = np.linalg.solve(np.eye(12) - 0.85 * step, 0.15 * values)
    found = smooth(sparse.csr_array(arcs(seed) + arcs(seed).T), values, 1e-9)
    assert found == pytest.approx(expected, abs=1e-6)


def test_a_loose_walk_stays_near_its_start():
    path = sparse.csr_array(np.eye(500, k=1) + np.eye(500, k=-1))
    visits = walk(path, np.eye(500, 1), 1e-4)[:, 0]
    assert 5 < np.count_nonzero(visits) < 30
    assert 0.99 < visits.sum() <= 1
