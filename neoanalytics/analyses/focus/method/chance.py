"""Tests against chance: of the exemplars' likeness, of a focus, and of a group's density."""

import numpy as np
from scipy import special

from neoanalytics.analyses.focus.method.growth import among
from neoanalytics.analyses.focus.method.space import Space, pair_distances
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.stats import SEARCHED_LEVEL
from neoanalytics.stats.chance import log_ways, poisson_surprise

_RANDOM_PAIRS = 20_000  # enough to measure a share of short edges as small as one in a thousand


def chance_of_places(
    scores: Floats, folds: list[Ints], peers: Bools, unseen: Floats, read: float
) -> float:
    """How often random peers would score as highly by the exemplars before them.

    Column f of `scores` rests on folds 0 to f alone, so if the exemplars were drawn at random, the
    place of each one in fold f + 1 is uniform. Fisher's method joins these p-values. If only the
    share `read` of the graph is there, the scores of the other nodes add up to `unseen` at most.
    """
    others, shares = peers.copy(), []
    for column, fold in enumerate(folds[1:]):
        others[folds[column]] = False
        rivals = scores[others, column]
        for score in scores[fold, column]:
            above = np.count_nonzero(rivals >= score - 1e-9 * abs(score))
            hidden = unseen[column] / max(score, 1e-300)
            shares.append(min((above + hidden) * read / len(rivals), 1.0))
    return float(special.gammaincc(len(shares), -np.log(shares).sum())) if shares else 1.0


def chance_of_edges(graph: AttributedGraph, space: Space, lengths: Floats, limits: Floats) -> float:
    """How often as many edges are within one of the `limits` if their ends are paired at random.

    `lengths` has each edge twice.
    """
    ends = graph.adjacency.indices
    if not len(ends):
        return 1.0
    first, second = ends[np.random.default_rng(0).integers(len(ends), size=(2, _RANDOM_PAIRS))]
    paired = pair_distances(space, first[first != second], second[first != second])
    short, by_chance = (
        np.array([np.count_nonzero(found <= limit) for limit in limits])
        for found in (lengths, paired)
    )
    edges = len(ends) // 2
    chance = special.bdtrc(short // 2 - 1, short // 2 + by_chance, edges / (edges + len(paired)))
    return float(chance.min() * len(set(short)))


def inner_edges(graph: AttributedGraph, members: Ints) -> int:
    """The edges among the sorted `members`."""
    return int(np.count_nonzero(among(graph.adjacency[members].indices, members))) // 2


def too_dense_for_chance(graph: AttributedGraph, members: Ints) -> bool:
    """Whether a random graph with these degrees would hardly have *any* such set of this size."""
    expected = graph.degrees[members].sum() ** 2 / max(4 * graph.edge_count, 1)
    surprise = poisson_surprise(inner_edges(graph, members), expected)
    return bool(log_ways(graph.node_count, len(members)) - surprise <= np.log(SEARCHED_LEVEL))


def set_apart(graph: AttributedGraph, members: Ints) -> bool:
    """Whether the members have a cycle, and their inner edges are nearer to all than to chance."""
    inner, volume = inner_edges(graph, members), graph.degrees[members].sum()
    return bool(inner >= len(members) and 4 * inner > volume * (1 + volume / 2 / graph.edge_count))
