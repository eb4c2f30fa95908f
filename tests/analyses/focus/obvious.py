"""Slow, obvious versions of the focus kernels, and small graphs to run them on."""

import math
from itertools import combinations

import networkx as nx
import numpy as np

import neoanalytics as na


def distance(first, second, weights, discrete):
    total = known = 0.0
    for a, b, weight, is_discrete in zip(first, second, weights, discrete, strict=True):
        if is_discrete:
            total += weight * (a != b or a == -1)
        elif math.isnan(a) or math.isnan(b):
            continue
        else:
            total += weight * min((a - b) ** 2 / 2, 4)
        known += weight
    return math.sqrt(total / known) if known > 0.499 else 1.0


def conductance(matrix, members):
    inside = np.isin(np.arange(len(matrix)), list(members))
    volume = matrix[inside].sum()
    return matrix[inside][:, ~inside].sum() / volume if volume else math.inf


def best_addition(matrix, members):
    """The neighbour that lowers the conductance most, if any does."""
    neighbours = [n for n in range(len(matrix)) if n not in members and matrix[n, [*members]].any()]
    scores = {n: round(conductance(matrix, members | {n}), 11) for n in neighbours}
    best = min(scores, key=scores.get, default=None)
    return best if scores and scores[best] < round(conductance(matrix, members), 11) else None


def grow_as_printed(matrix, core):
    """Algorithm A1, recomputing every conductance. Members are tried in order of discovery."""
    members, structural, seen = set(), set(), {}

    def add(node):
        members.add(node)
        seen.update(dict.fromkeys([node, *np.flatnonzero(matrix[node]).tolist()]))

    for node in core:
        add(node)
    while True:
        while True:
            structural.add(best_addition(1.0 * (matrix > 0), members))
            if (best := best_addition(matrix, members)) is None:
                break
            add(best)
        expanded, before = set(members), None
        while before != members:
            before = set(members)
            for node in seen:
                now = conductance(matrix, members)
                if node in members and conductance(matrix, members - {node}) <= now:
                    members.remove(node)
        if members == expanded:
            return members, structural - members - {None}


def cliques(*groups, **options):
    """A ring of cliques. Group g is a list of property dicts, and its nodes are `g-0`, `g-1`, …"""
    graph = nx.Graph()
    for number, group in enumerate(groups):
        keys = [f"{number}-{place}" for place in range(len(group))]
        graph.add_nodes_from(zip(keys, group, strict=True))
        graph.add_edges_from(combinations(keys, 2))
    graph.add_edges_from((f"{g}-0", f"{(g + 1) % len(groups)}-1") for g in range(len(groups)))
    return na.from_networkx(graph, **options)


def keys(group, count):
    return tuple(f"{group}-{place}" for place in range(count))
