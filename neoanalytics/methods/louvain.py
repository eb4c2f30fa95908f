"""Louvain's method (Blondel et al., 2008), from which circles and focused clusters start."""

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.methods.compiled import kernel


def louvain(
    size: int, first: Ints, second: Ints, resolution: float, random: np.random.Generator
) -> Ints:
    """Each node's group, for edges given in both directions and sorted by `first` end."""
    groups, weights = np.arange(size), np.ones(len(first))
    strengths: Floats = np.bincount(first, minlength=size).astype(np.float64)
    scale = resolution / max(len(first), 1)
    while True:
        starts, merged = np.searchsorted(first, np.arange(size + 1)), np.arange(size)
        scratch = (strengths.copy(), np.zeros(size))
        _move_nodes(
            starts, second, weights, strengths, scale, random.permutation(size), merged, *scratch
        )
        used, merged = np.unique(merged, return_inverse=True)
        if len(used) == size:
            return groups
        size, groups, strengths = (
            len(used),
            merged[groups],
            np.bincount(merged, strengths).astype(np.float64),
        )
        between = merged[first] != merged[second]
        pairs = merged[first[between]] * size + merged[second[between]]
        pairs, pair = np.unique(pairs, return_inverse=True)
        weights = np.bincount(pair, weights[between]).astype(np.float64)
        first, second = np.divmod(pairs, size)


@kernel
def _move_nodes(
    starts: Ints,
    neighbours: Ints,
    weights: Floats,
    strengths: Floats,
    scale: float,
    order: Ints,
    groups: Ints,
    totals: Floats,
    ties: Floats,
) -> None:
    """Move each node to the neighbouring group that gains most modularity, until none gains."""
    moved = True
    while moved:
        moved = False
        for node in order:
            for at in range(starts[node], starts[node + 1]):
                ties[groups[neighbours[at]]] += weights[at]
            best = home = groups[node]
            totals[home] -= strengths[node]
            most = ties[home] - scale * strengths[node] * totals[home]
            for at in range(starts[node], starts[node + 1]):
                group = groups[neighbours[at]]
                gain = ties[group] - scale * strengths[node] * totals[group]
                if gain > most + 1e-9:
                    best, most = group, gain
                ties[group] = 0.0
            groups[node] = best
            totals[best] += strengths[node]
            moved |= best != home
