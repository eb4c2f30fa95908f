"""The spread of the seeds beside top degree and the controls, in cascades that chose nothing."""

import networkx as nx
import numpy as np
import pytest

from neoanalytics.analyses.influence.method import TopicGraph, select_seeds, simulate
from neoanalytics.analyses.influence.method.baselines import top_degree
from neoanalytics.analyses.influence.method.cascades import simulate_random
from neoanalytics.analyses.influence.method.shortcut import seeds_through, topic_summary


def shares_of_the_direct_spread(graph, budget, reduction, seed):
    chances = graph.chances(np.ones(1))
    supernode = topic_summary(graph, reduction, budget)
    partition = np.random.default_rng(seed).permutation(len(supernode)) % (supernode.max() + 1)
    chosen = {
        "direct": select_seeds(chances, budget, seed).seeds,
        "best member": seeds_through(chances, supernode, budget, seed, best=True).seeds,
        "random member": seeds_through(chances, supernode, budget, seed, best=False).seeds,
        "random partition": seeds_through(chances, partition, budget, seed, best=True).seeds,
        "top degree": top_degree(chances, budget),
    }
    spreads = {name: simulate(chances, seeds, 300, seed).mean for name, seeds in chosen.items()}
    spreads["random"] = simulate_random(chances, budget, 300, seed).mean
    return {name: spread / spreads["direct"] for name, spread in spreads.items()}


@pytest.mark.parametrize("seed", range(2))
def test_a_summary_sees_the_villages_that_top_degree_and_a_random_partition_miss(seed):
    """One seed is enough for each village, and the best-connected all live in the largest two."""
    villages = nx.random_partition_graph([50, 40, *[25] * 10], 0.6, 0.0005, seed=seed)
    arcs = nx.to_scipy_sparse_array(villages).tocoo()
    graph = TopicGraph(arcs.shape[0], arcs.row, arcs.col, np.full((arcs.nnz, 1), 0.2))
    shares = shares_of_the_direct_spread(graph, 10, 0.9, seed)
    assert shares["best member"] >= 0.9
    assert max(shares["top degree"], shares["random partition"], shares["random"]) < 0.9


@pytest.mark.parametrize("seed", range(2))
def test_the_best_member_finds_the_hubs_that_a_random_one_misses(seed):
    arcs = nx.to_scipy_sparse_array(nx.barabasi_albert_graph(1_000, 1, seed=seed)).tocoo()
    graph = TopicGraph(1_000, arcs.row, arcs.col, np.ones((arcs.nnz, 1))).by_degree()
    shares = shares_of_the_direct_spread(graph, 40, 0.95, seed)
    assert shares["best member"] >= 0.95
    assert max(shares["random member"], shares["random"]) < 0.95
