"""The compiled parts of `focus` against their obvious versions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from neoanalytics.analyses.focus.method.cores import seeded_cores
from neoanalytics.analyses.focus.method.growth import Network, Scratch, grow
from neoanalytics.analyses.focus.method.outliers import medians
from neoanalytics.analyses.focus.method.published import heavy_cores, minimise_equation_1
from neoanalytics.analyses.focus.method.space import Space, edge_distances
from tests.analyses.focus import obvious

seeds = st.integers(0, 10**6)
NOBODY = np.zeros(0, np.int64)


def weighted(seed, size=18):
    random = np.random.default_rng(seed)
    block = random.integers(3, size=size)
    linked = random.random((size, size)) < np.where(block[:, None] == block, 0.7, 0.12)
    linked[0, 1] = True
    upper = np.triu(linked * random.uniform(0.05, 1, (size, size)) ** 3, 1)
    return upper + upper.T


def network_of(matrix, pinned=NOBODY):
    adjacency = sparse.csr_array(matrix)
    return Network.of(adjacency, adjacency.data, np.diff(adjacency.indptr), pinned)


def line(values):
    return Space(np.array(values, float)[:, None].copy(), np.ones(1), np.zeros(1, bool))


@given(seeds)
def test_edge_distances(seed):
    random, adjacency = np.random.default_rng(seed), sparse.csr_array(weighted(seed))
    numbers = np.where(random.random((18, 3)) < 0.3, np.nan, random.normal(0, 2, (18, 3)))
    points = np.hstack([numbers, random.integers(-1, 2, (18, 2))])
    space = Space(points, random.dirichlet(np.ones(5)), np.arange(5) >= 3)
    pairs = zip(*adjacency.tocoo().coords, strict=True)
    expected = [obvious.distance(points[a], points[b], *space[1:]) for a, b in pairs]
    assert edge_distances(space, adjacency) == pytest.approx(expected)


@given(seeds)
def test_published_growth_is_the_printed_algorithm(seed):
    matrix, scratch = weighted(seed), Scratch.blank(18)
    for _ in range(2):  # the second time on used scratch
        found = grow(network_of(matrix), line([0] * 18), np.arange(2), np.inf, True, scratch)
        assert tuple(map(set, found)) == obvious.grow_as_printed(matrix, [0, 1])


@given(seeds)
def test_growth_ends_in_a_local_minimum_within_reach(seed):
    matrix, far = weighted(seed), np.arange(18) % 4 == 3
    network = network_of(matrix, pinned=np.array([1]))
    grown, _ = grow(network, line(far), np.arange(2), 0.5, False, Scratch.blank(18))
    members, reached = set(grown.tolist()), network.conductance(np.sort(grown))
    assert reached == pytest.approx(obvious.conductance(matrix, members))
    assert 1 in members
    assert not far[grown].any()
    for node in set(np.flatnonzero(~far).tolist()) - {1}:
        assert obvious.conductance(matrix, members ^ {node}) >= reached - 1e-9


def test_a_chain_of_small_steps_is_cut_into_cores():
    path = np.eye(9, k=1) + np.eye(9, k=-1)
    # Steps of 0.1 are 0.07 long, so a reach of 0.15 takes in two of them.
    space, heavy = line(np.arange(9) / 10), np.ones(16, bool)
    cores = seeded_cores(network_of(path), space, heavy, np.arange(9), 0.15)
    assert [core.tolist() for core in cores] == [[0, 1, 2], [3, 4, 5], [6, 7, 8]]


@given(seeds, st.sampled_from([2**-20, 2**10]))
def test_published_cores_do_not_depend_on_the_scale(seed, factor):
    adjacency = sparse.csr_array(weighted(seed))
    plain, scaled = (heavy_cores(adjacency, adjacency.data * f) for f in (1, factor))
    assert [core.tolist() for core in plain] == [core.tolist() for core in scaled]
    assert set(np.nonzero(adjacency.toarray() == adjacency.max())[0]) <= {*np.concatenate(plain)}


@given(seeds, st.sampled_from([0.1, 1, 30]))
def test_equation_1_is_minimised(seed, gamma):
    random = np.random.default_rng(seed)
    cost, gaps = 10 ** random.uniform(-2, 0, 4), random.normal(size=(30, 4)) ** 2

    def objective(weights):
        return cost @ weights - gamma * np.log(np.sqrt(gaps @ weights).sum())

    best = minimise_equation_1(cost, sparse.csr_array(gaps), gamma)
    rivals = np.abs(best + random.normal(size=(200, 4)) * 0.05 * gamma / cost)
    assert (best >= 0).all()
    assert objective(best) <= min(map(objective, rivals)) + 1e-6 * gamma


def test_medians_skip_missing_values():
    points = np.array([[1, np.nan, np.nan], [9, 4, np.nan], [2, 6, np.nan]])
    np.testing.assert_array_equal(medians(points), [2, 5, np.nan])
