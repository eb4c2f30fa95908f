"""Louvain's method (Blondel et al., 2008), from which circles and focused clusters start."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.kernels.compiled import kernel


class _Level(NamedTuple):
    """A graph whose nodes are the groups of the level below. Each row of edges ascends."""

    starts: Ints
    neighbours: Ints
    weights: Floats
    strengths: Floats


def louvain(
    size: int,
    first: Ints,
    second: Ints,
    resolution: float,
    random: np.random.Generator,
    weights: Floats | None = None,
) -> Ints:
    """Each node's group, for edges given in both directions and sorted by `first` end."""
    return partitions(size, first, second, [resolution], random, weights).ravel()


def partitions(
    size: int,
    first: Ints,
    second: Ints,
    resolutions: Sequence[float],
    random: np.random.Generator,
    weights: Floats | None = None,
) -> Ints:
    """A row of `louvain` for each resolution."""
    starts = first.searchsorted(np.arange(size + 1))
    shares = (
        np.ones(len(first)) if weights is None else weights * (len(first) / (weights.sum() or 1))
    )
    strengths = np.bincount(first, shares, size).astype(np.float64)
    bottom = _Level(starts, second.astype(np.int64), shares, strengths)
    found = np.empty((len(resolutions), size), np.int64)
    found[:] = np.arange(size)
    for groups, resolution in zip(found, resolutions, strict=True):
        level, below, scale = bottom, -1, resolution / max(len(first), 1)
        while len(level.strengths) != below:
            order = np.arange(below := len(level.strengths))
            random.shuffle(order)
            if len(level.neighbours):
                level = _climb(level, scale, order, groups)
    return found


@kernel
def _climb(level: _Level, scale: float, order: Ints, groups: Ints) -> _Level:
    """The next level. `groups` held each first node's place in this one, and then does in that."""
    size = len(order)
    merged, totals, number = np.zeros(size, np.int64), np.zeros(size), np.zeros(size, np.int64)
    for node in range(size):
        merged[node], totals[node] = node, level.strengths[node]
    _move_nodes(level, scale, order, merged, totals, np.zeros(size))
    for used in merged:
        number[used] = 1
    count = 0
    for group in range(size):
        number[group], count = count, count + number[group]
    for node in range(size):
        merged[node] = number[merged[node]]
    for node in range(len(groups)):
        groups[node] = merged[groups[node]]
    return _contracted(level, merged, count)


@kernel
def _contracted(level: _Level, merged: Ints, count: int) -> _Level:
    """One node a group. Edges are filed under their far ends, so that the rows come out sorted."""
    strengths, starts = np.zeros(count), np.zeros(count + 1, np.int64)
    head, following = np.zeros(count, np.int64), np.zeros(len(merged), np.int64)
    for node in range(len(merged)):  # a chain of each group's members, numbered from 1
        group = merged[node]
        following[node], head[group] = head[group], node + 1
        strengths[group] += level.strengths[node]
        starts[group + 1] += level.starts[node + 1] - level.starts[node]
    ends = np.zeros(count, np.int64)
    for group in range(count):
        ends[group] = starts[group]
        starts[group + 1] += starts[group]
    neighbours, weights = np.zeros(starts[count], np.int64), np.zeros(starts[count])
    for group in range(count):
        link = head[group]
        while link:
            for at in range(level.starts[link - 1], level.starts[link]):
                far = merged[level.neighbours[at]]
                if far != group:
                    if ends[far] == starts[far] or neighbours[ends[far] - 1] != group:
                        neighbours[ends[far]] = group
                        ends[far] += 1
                    weights[ends[far] - 1] += level.weights[at]
            link = following[link - 1]
    used = 0
    for group in range(count):  # close the gaps between the rows
        first, starts[group] = starts[group], used
        for at in range(first, ends[group]):
            neighbours[used], weights[used] = neighbours[at], weights[at]
            used += 1
    starts[count] = used
    return _Level(starts, neighbours[:used], weights[:used], strengths)


@kernel
def _move_nodes(
    level: _Level, scale: float, order: Ints, groups: Ints, totals: Floats, ties: Floats
) -> None:
    """Move each node to the neighbouring group that gains most modularity, until none gains."""
    starts, neighbours, weights, strengths = level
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
