"""The merge operation and the eigenvalue, against their definitions."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from neoanalytics.analyses.summarize.method.links import Links
from neoanalytics.analyses.summarize.method.refinement import merges_for
from neoanalytics.analyses.summarize.method.spectrum import Spectrum, leading_eigenvalue
from tests.analyses.summarize import obvious

seeds = st.integers(0, 10**6)


def assert_replayed(arcs, merges):
    merged, supernode, _ = Links.of(arcs).merged(np.array(merges))
    groups = obvious.groups_of(supernode)
    found = {(groups[a], groups[b]): w for (a, b), w in obvious.arcs_of(merged.matrix).items()}
    expected = obvious.replay(obvious.arcs_of(arcs), merges)
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-300)


def test_one_merge_by_hand():
    # w(0,1) = .6 and w(1,0) = .2. Node 2 points to both, and only 1 points to 3.
    arcs = sparse.csr_array([[0, 0.6, 0, 0], [0.2, 0, 0, 0.5], [0.1, 0.3, 0, 0], [0, 0, 0, 0]])
    merged, supernode, _ = Links.of(arcs).merged(np.array([[0, 1]]))
    assert supernode.tolist() == [0, 0, 1, 2]
    expected = {(1, 0): (1.6 * 0.1 + 1.2 * 0.3) / 4, (0, 2): 1.6 * 0.5 / 2}
    assert obvious.arcs_of(merged.matrix) == pytest.approx(expected)


@given(seeds, st.booleans(), st.integers(1, 22))
def test_merges_in_any_order_follow_definition_2(seed, directed, count):
    arcs, _ = obvious.random_graph(seed, directed=directed, density=0.2)
    links = Links.of(arcs)
    order = np.random.default_rng(seed).permutation(len(links.ends))
    forest = merges_for(links, np.zeros(24, np.int64), order)
    assert_replayed(arcs, links.ends[forest[:count]].tolist())


def test_a_hub_that_takes_many_leaves_keeps_exact_weights():
    arcs = sparse.csr_array(nx.to_scipy_sparse_array(nx.star_graph(450)) * 0.02)
    assert_replayed(arcs, [(0, leaf) for leaf in range(1, 440)])


@given(seeds, st.booleans(), st.sampled_from([(20, 0.1), (150, 0.008), (150, 0.03)]))
def test_the_eigenvalue_is_exact(seed, directed, shape):
    arcs, _ = obvious.random_graph(seed, shape[0], directed, shape[1])
    expected = obvious.eigenvalue(obvious.arcs_of(arcs))
    assert leading_eigenvalue(Links.of(arcs)) == pytest.approx(expected, rel=1e-9)


def test_a_long_directed_ring_has_the_geometric_mean_of_its_weights():
    weights, nodes = np.random.default_rng(0).uniform(0.2, 1, 600), np.arange(600)
    ring = sparse.csr_array((weights, (nodes, np.roll(nodes, 1))))
    assert leading_eigenvalue(Links.of(ring)) == pytest.approx(np.exp(np.log(weights).mean()))


def test_a_long_path_has_its_known_eigenvalue():
    path = sparse.csr_array(nx.to_scipy_sparse_array(nx.path_graph(3000)) * 1.0)
    assert leading_eigenvalue(Links.of(path)) == pytest.approx(2 * np.cos(np.pi / 3001), rel=1e-9)


def test_an_acyclic_graph_has_eigenvalue_zero():
    assert leading_eigenvalue(Links.of(sparse.csr_array(np.triu(np.ones((6, 6)), 1)))) == 0


@pytest.mark.parametrize("directed", [False, True])
def test_the_estimate_follows_the_true_change_of_the_eigenvalue(directed):
    links = Links.of(obvious.random_graph(1, 40, directed, 0.15)[0] * 0.2)
    before = leading_eigenvalue(links)
    true = [leading_eigenvalue(links.merged(pair[None])[0]) - before for pair in links.ends[:60]]
    estimated = Spectrum.of(links, 200).change(links)[:60]
    assert np.corrcoef(true, estimated)[0, 1] > 0.9
