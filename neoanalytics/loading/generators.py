"""Seeded typed graphs, for trying the signature methods and for the benchmarks."""

import numpy as np
import pyarrow as pa

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.loading.tables import Tables

_DRAWS = 2_000_000


def power_law(
    nodes: int, relationships: int, *, types: int = 10, exponent: float = 2.5, seed: int = 0
) -> Tables:
    """A Chung-Lu graph whose degrees follow a power law, with types drawn evenly.

    >>> import neoanalytics as na
    >>> na.Graph(na.power_law(100, 300, types=2)).schema().relationships
    300
    """
    rng = np.random.default_rng(seed)
    weights = rng.permutation(np.arange(1, nodes + 1) ** (-1 / (exponent - 1)))
    start, end = _drawn(rng, weights, 2 * relationships).reshape(2, -1)
    kind = rng.integers(types, size=relationships)
    return _tables((("Node",),), np.zeros(nodes, np.int32), types, kind, start, end)


def _drawn(rng: np.random.Generator, weights: Floats, count: int) -> Ints:
    """As `rng.choice`, which is ten times slower on millions of weights: it searches unsorted."""
    bounds, drawn = np.cumsum(weights / weights.sum()), np.empty(count, np.int64)
    bounds /= bounds[-1]
    for part in np.array_split(drawn, count // _DRAWS + 1):
        uniform = rng.random(len(part))
        order = uniform.argsort()
        part[order] = bounds.searchsorted(uniform[order], "right")
    return drawn


def planted_roles(
    *, roles: int = 5, size: int = 200, noise: float = 0.1, seed: int = 0
) -> tuple[Tables, Ints]:
    """`Member` nodes tied to shared `Item` nodes, and the role of each member in key order.

    Role r uses the types r and r + 1, so that it shares a type with each role beside it. A share
    `noise` of the relationships has any type instead. Degrees have a heavy tail, from 8 upwards.

    >>> import neoanalytics as na
    >>> tables, role = na.planted_roles(roles=3, size=20)
    >>> na.Graph(tables).schema().labels["Member"], len(role)
    (60, 60)
    """
    rng = np.random.default_rng(seed)
    members, types = roles * size, roles + 1
    role = rng.permutation(np.arange(members) % roles)
    start = np.repeat(np.arange(members), (8 * (1 + rng.pareto(2.0, members))).astype(int))
    kind = role[start] + (np.arange(len(start)) % 2)
    kind = np.where(rng.random(len(start)) < noise, rng.integers(types, size=len(start)), kind)
    end = members + rng.integers(members, size=len(start))
    label_set = np.repeat([0, 1], members)
    return _tables((("Member",), ("Item",)), label_set, types, kind, start, end), role


def _tables(
    labels: tuple[tuple[str, ...], ...], label_set: Ints, types: int, kind: Ints, *ends: Ints
) -> Tables:
    width = len(str(len(label_set)))
    keys = pa.array([f"n{node:0{width}}" for node in range(len(label_set))])
    names = {"name": pa.array([f"node {node}" for node in range(len(label_set))])}
    type_names = tuple(f"T{number}" for number in range(types))
    return Tables(keys, labels, label_set, names, type_names, kind, ends[0], ends[1])
