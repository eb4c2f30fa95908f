"""Graphs with and without planted outliers."""

from collections.abc import Callable
from dataclasses import replace

import networkx as nx
import numpy as np
import pyarrow as pa
from scipy import sparse

import neoanalytics as na
from neoanalytics.graph.arrays import Bools
from neoanalytics.loading.tables import Tables

_CLIQUES, _CLIQUE_SIZE, _CANDIDATES = 5, 15, 50


def words_of(tables: Tables, name: str) -> sparse.csr_array:
    """(n, words) ones."""
    lists = tables.node_properties[name].to_pylist()
    rows = np.repeat(np.arange(len(lists)), [len(own or ()) for own in lists])
    columns = np.unique([word for own in lists for word in own or ()], return_inverse=True)[1]
    return sparse.csr_array(
        (np.ones(len(rows)), (rows.astype(np.int32), columns.astype(np.int32))),
        (len(lists), columns.max() + 1),
    )


def planted(tables: Tables, name: str, seed: int) -> tuple[Tables, Bools]:
    """Five cliques of 15, and 75 other nodes with the words of the farthest of 50 random nodes."""
    rng, words = np.random.default_rng(seed), words_of(tables, name)
    size, count = words.shape[0], _CLIQUES * _CLIQUE_SIZE
    chosen = rng.choice(size, 2 * count, replace=False)
    cliques, (near, far) = chosen[:count].reshape(_CLIQUES, -1), np.triu_indices(_CLIQUE_SIZE, 1)
    source, lengths = np.arange(size), words.sum(axis=1)
    for node in chosen[count:]:
        others = rng.choice(size, _CANDIDATES, replace=False)
        shared = (words[others] @ words[[node]].T).toarray().ravel()
        source[node] = others[np.argmax(lengths[others] - 2 * shared)]
    changed = replace(
        tables,
        node_properties={**tables.node_properties, name: tables.node_properties[name].take(source)},
        kind=np.r_[tables.kind, np.zeros(_CLIQUES * len(near), tables.kind.dtype)],
        start=np.r_[tables.start, cliques[:, near].ravel()],
        end=np.r_[tables.end, cliques[:, far].ravel()],
    )
    return changed, np.isin(np.arange(size), chosen)


def with_values(tables: Tables, seed: int) -> Tables:
    """Random properties of several laws, which have nothing to do with the ties."""
    rng, size = np.random.default_rng(seed), len(tables.keys)
    columns = {
        "height": rng.normal(170, 10, size),
        "income": rng.lognormal(10, 1, size).round(),
        "wealth": rng.pareto(1.5, size),
        "visits": rng.poisson(2, size),
        "colour": rng.choice(["red", "green", "blue"], size, p=[0.9, 0.095, 0.005]),
    }
    values = {name: pa.array(column) for name, column in columns.items()}
    return replace(tables, node_properties={**tables.node_properties, **values})


def _drawn(make: Callable[[int], "nx.Graph[int]"]) -> Callable[[int], Tables]:
    return lambda seed: na.from_networkx(make(seed)).tables


CLEAN: dict[str, Callable[[int], Tables]] = {
    "random": _drawn(lambda seed: nx.gnm_random_graph(1000, 4000, seed, directed=True)),
    "preferential attachment": _drawn(lambda seed: nx.barabasi_albert_graph(1000, 3, seed)),
    "the same, with triangles": _drawn(lambda s: nx.powerlaw_cluster_graph(1000, 4, 0.5, s)),
    "small world": _drawn(lambda seed: nx.watts_strogatz_graph(1000, 8, 0.1, seed)),
    "geometric": _drawn(lambda seed: nx.random_geometric_graph(1000, 0.05, seed=seed)),
    "power law, ten types": lambda seed: na.power_law(2000, 10_000, seed=seed),
    "power law, random values": lambda s: with_values(na.power_law(2000, 8000, types=2, seed=s), s),
    "planted roles": lambda seed: na.planted_roles(seed=seed)[0],
    "planted partition": lambda seed: na.planted_partition(outliers=0, seed=seed).tables,
}
"""Generators that plant no outlier, by seed."""
