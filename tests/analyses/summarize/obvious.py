"""The paper's definitions, written out slowly, and small random graphs to try them on."""

import networkx as nx
import numpy as np
from scipy import sparse

from neoanalytics.graph.attributes import Attributes


def replay(arcs, merges):
    """Definition 2. `arcs` maps (start, end) to a weight; a supernode is a frozenset of nodes."""
    weights = {(frozenset([a]), frozenset([b])): w for (a, b), w in arcs.items()}
    holder = {}
    for one, other in merges:
        x, y = (holder.get(node, frozenset([node])) for node in (one, other))
        assert x != y
        first, second = weights.pop((x, y), 0), weights.pop((y, x), 0)
        into, out_of = {x: first, y: second}, {x: second, y: first}
        terms = {}
        for a, b in [pair for pair in weights if x in pair or y in pair]:
            pair, omega = ((a, x | y), into[b]) if b in into else ((x | y, b), out_of[a])
            terms.setdefault(pair, []).append((1 + omega) * weights.pop((a, b)))
        weights |= {pair: sum(found) / (2 * len(found)) for pair, found in terms.items()}
        holder |= dict.fromkeys(x | y, x | y)
    return weights


def eigenvalue(arcs):
    """The spectral radius, from each strong component's dense matrix."""
    graph = nx.DiGraph((a, b, {"weight": w}) for (a, b), w in arcs.items())
    parts = (graph.subgraph(part) for part in nx.strongly_connected_components(graph))
    return max((abs(np.linalg.eigvals(nx.to_numpy_array(p))).max() for p in parts), default=0.0)


def attribute_distance(values, groups):
    """Equation 3."""

    def scatter(rows):
        return ((values[rows] - values[rows].mean(axis=0)) ** 2).sum()

    return sum(scatter(list(rows)) for rows in groups) / scatter(list(range(len(values))))


def arcs_of(matrix):
    entries = matrix.tocoo()
    pairs = zip(entries.row.tolist(), entries.col.tolist(), strict=True)
    return dict(zip(pairs, entries.data, strict=True))


def groups_of(supernode):
    return [frozenset(np.flatnonzero(supernode == s).tolist()) for s in range(supernode.max() + 1)]


def random_graph(seed, size=24, directed=True, density=0.12):
    """Weighted arcs with at least one cycle, and attributes of both kinds with a missing value."""
    random = np.random.default_rng(seed)
    weights = random.uniform(0.05, 1, (size, size)) * (random.random((size, size)) < density)
    weights[0, 1] = weights[1, 0] = 0.5
    weights = weights if directed else np.triu(weights) + np.triu(weights).T
    np.fill_diagonal(weights, 0)
    numeric = random.normal(size=(size, 2)) * [1, 1000]
    numeric[0, 0] = np.nan
    tags = sparse.csr_array(random.random((size, 4)) < 0.3)
    return sparse.csr_array(weights), Attributes.of(list("xyabcd"), numeric, tags)
