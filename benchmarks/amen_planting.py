"""Known answers for `anomalies` (by section 7.5 of Perozzi and Akoglu) and for `circles`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

import neoanalytics as na
from neoanalytics.analyses.score.method.scores import score
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.methods.groups.arrays import Communities, GraphArrays


def good_egonets(graph: AttributedGraph, count: int = 400) -> Communities:
    """The egonets of degree 4 to 30 with the lowest conductance."""
    arrays = GraphArrays.of(graph)
    egos = np.flatnonzero((graph.degrees >= 4) & (graph.degrees <= 30))
    conductance = score(arrays, Communities.egonets(arrays, egos))[0]["conductance"]
    return Communities.egonets(arrays, egos[np.argsort(conductance, kind="stable")[:count]])


def plant(
    graph: AttributedGraph, communities: Communities, rewired: float, replaced: float, seed: int
) -> tuple[AttributedGraph, np.ndarray]:
    """A graph in which 5% of `communities` are damaged, and which those are.

    Each inner edge moves one end to an outside node with probability `rewired`. Each member
    takes the attributes of an outside node with probability `replaced`.
    """
    random, size = np.random.default_rng(seed), len(graph.nodes)
    count = len(communities.sizes)
    damaged = random.permutation(count) < count // 20
    ends = np.array(sparse.triu(graph.adjacency).nonzero())
    donors = np.arange(size)
    for place in np.flatnonzero(damaged):
        members = communities.at(place)
        outside = np.setdiff1d(np.arange(size), members)
        inner = np.flatnonzero(np.isin(ends, members).all(axis=0))
        moved = inner[random.random(len(inner)) < rewired]
        ends[random.integers(2, size=len(moved)), moved] = random.choice(outside, len(moved))
        takers = members[random.random(len(members)) < replaced]
        donors[takers] = random.choice(outside, len(takers))
    attributes = graph.attributes.take(donors)
    attributes = replace(attributes, frequency=attributes.binary.mean(axis=0))
    return AttributedGraph.from_edges(graph.nodes, ends[0], ends[1], attributes), damaged


def planted_circles(count: int, seed: int) -> tuple[na.Graph, list[set[str]]]:
    """A graph in which the node `0` has `count` circles of 8 to 30 friends, and those circles.

    Two friends are linked with probability 0.5 in a circle and 0.02 otherwise. A tenth are in a
    second circle. Nine in ten have their circle's tag, and all have noise tags and links to 300
    other nodes.
    """
    random = np.random.default_rng(seed)
    home = np.repeat(np.arange(count), random.integers(8, 31, count))
    friends, size = np.arange(1, len(home) + 1), len(home) + 301
    belongs = np.zeros((size, count), bool)
    belongs[friends, home] = True
    doubled = friends[random.random(len(friends)) < 0.1]
    belongs[doubled, random.integers(count, size=len(doubled))] = True
    chance = np.full((size, size), 0.005)
    chance[np.ix_(friends, friends)] = 0.02
    chance[belongs @ belongs.T] = 0.5
    chance[0] = belongs.any(axis=1)
    edges = np.triu(random.random((size, size)) < chance, 1)
    tags = np.hstack(
        [belongs & (random.random(belongs.shape) < 0.9), random.random((size, 30)) < 0.1]
    )
    graph = na.from_scipy(sparse.csr_array(edges * 1), sparse.csr_array(tags * 1))
    return graph, [set(map(str, np.flatnonzero(column))) for column in belongs.T]


def shuffled_circles(
    circles: Sequence[set[str]], friends: Sequence[str], seed: int
) -> list[set[str]]:
    """The control: circles of the same sizes and overlaps, with the friends' names shuffled."""
    swap = dict(zip(friends, np.random.default_rng(seed).permutation(friends), strict=True))
    return [{str(swap[friend]) for friend in circle} for circle in circles]


def noise(seed: int, size: int = 300, degree: int = 12, hubs: bool = False) -> na.Graph:
    """Random edges, 40 random tags of falling frequency, and three random numbers.

    With `hubs`, the degrees follow a power law, and the node `0` has the largest.
    """
    random = np.random.default_rng(seed)
    weights = np.arange(1.0, size + 1) ** (-0.6 if hubs else 0)
    start, end = random.choice(size, (2, size * degree // 2), p=weights / weights.sum())
    tags = random.random((size, 40)) < 0.6 / np.arange(1, 41) ** 0.7
    nodes = pd.DataFrame(random.lognormal(size=(size, 3)), columns=["x", "y", "z"])
    nodes = nodes.assign(id=range(size), tags=[[f"t{t}" for t in np.flatnonzero(r)] for r in tags])
    return na.from_frames(nodes, pd.DataFrame({"source": start, "target": end}))


def best_match_f1(truth: Sequence[set[str]], found: Sequence[set[str]]) -> float:
    """Each set's F1 with its best match on the other side, averaged both ways."""
    f1 = np.array([[2 * len(a & b) / (len(a) + len(b)) for b in found] for a in truth])
    return float((f1.max(axis=0).mean() + f1.max(axis=1).mean()) / 2)


def average_precision(worst_first: np.ndarray, damaged: np.ndarray) -> float:
    hits = damaged[worst_first]
    return float((np.cumsum(hits) / np.arange(1, len(hits) + 1))[hits].mean())
