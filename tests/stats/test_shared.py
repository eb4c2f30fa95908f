"""The shared statistics, each against a library's or an obvious version."""

import networkx as nx
import numpy as np
import pytest
from scipy import sparse, stats
from sklearn.feature_extraction.text import TfidfTransformer

from neoanalytics.stats import LEVEL
from neoanalytics.stats.chance import (
    binomial_surprise,
    more_than_luck,
    poisson_surprise,
    shuffled_within,
)
from neoanalytics.stats.groups import group_means, listed_membership, membership, modularity
from neoanalytics.stats.rows import rarity, tf_idf, unit, unit_rows

seeds = pytest.mark.parametrize("seed", range(3))


def counts_for(seed):
    counts = np.random.default_rng(seed).poisson(0.5, (30, 8))
    counts[0] = 0
    return counts


@seeds
def test_tf_idf_is_scikit_learns_and_leaves_its_input_alone(seed):
    counts = counts_for(seed)
    given = sparse.csr_array(counts.astype(float))
    expected = TfidfTransformer(smooth_idf=False).fit_transform(counts).toarray()
    assert tf_idf(given, 1 + rarity((counts > 0).mean(axis=0))).toarray() == pytest.approx(expected)
    assert (given.toarray() == counts).all()
    assert tf_idf(given.astype(np.float32)).dtype == np.float32


@seeds
def test_sparse_and_dense_rows_are_scaled_alike(seed):
    counts = counts_for(seed)
    rows = unit_rows(sparse.csr_array(counts)).toarray()
    assert rows == pytest.approx(unit(counts.astype(float)))
    assert np.linalg.norm(rows, axis=1) == pytest.approx(counts.any(axis=1).astype(float))


@seeds
def test_groups_give_their_means_and_the_modularity_of_networkx(seed):
    counts, graph = counts_for(seed), nx.gnm_random_graph(30, 70, seed)
    labels = np.arange(30) % 4
    groups = [np.flatnonzero(labels == label) for label in range(4)]
    members = membership(labels)
    assert (members != listed_membership(groups, 30)).nnz == 0
    means = np.array([counts[group].mean(axis=0) for group in groups])
    assert group_means(sparse.csr_array(counts), labels).toarray() == pytest.approx(means)
    between = members @ nx.to_scipy_sparse_array(graph) @ members.T
    expected = nx.community.modularity(graph, map(set, groups))
    assert modularity(between.trace(), between.sum(axis=1)) == pytest.approx(expected)


@pytest.mark.parametrize("tests", [1, 2, 8, 100])
def test_luck_passes_for_more_at_most_at_the_level(tests):
    least = next(passed for passed in range(tests + 1) if more_than_luck(passed, tests))
    assert stats.binom.sf(least - 1, tests, LEVEL) <= LEVEL + 1e-12
    assert stats.binom.sf(least - 2, tests, LEVEL) > LEVEL


def test_the_surprises_bound_their_tails_closely():
    counts = np.arange(7, 21)
    for surprise, exact in (
        (poisson_surprise(counts, 6), stats.poisson.sf(counts - 1, 6)),
        (20 * binomial_surprise(counts / 20, np.array(0.3)), stats.binom.sf(counts - 1, 20, 0.3)),
    ):
        assert (exact <= np.exp(-surprise) * (1 + 1e-9)).all()
        assert (np.exp(-surprise) < 10 * exact).all()
    assert poisson_surprise([0, 0, 6], [0, 6, 6]).tolist() == [0, 0, 0]


@seeds
def test_a_shuffle_keeps_each_kind_to_itself(seed):
    random = np.random.default_rng(seed)
    kinds = random.integers(3, size=60)
    dealt = shuffled_within(kinds, random.permutation(60))
    assert sorted(dealt) == list(range(60)) and (kinds[dealt] == kinds).all()
    assert np.mean(dealt == np.arange(60)) < 0.25
