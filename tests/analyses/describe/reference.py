"""Slow, obvious versions of the method, and small graphs to try them on."""

import math
from itertools import combinations

import networkx as nx
import numpy as np
from scipy import sparse

from neoanalytics.graph.attributes import Attributes


def paper_graph():
    """Nodes 1 to 10 of the paper's example. Node 0 is isolated."""
    graph = nx.empty_graph(11)
    graph.add_edges_from([*combinations(range(1, 7), 2), *combinations(range(7, 11), 2)])
    graph.remove_edges_from([(1, 5), (3, 5), (2, 6), (4, 6)])
    graph.add_edges_from([(4, 7), (6, 9)])
    return graph


def scenes():
    """Three cliques of eight in a ring, each with its own description, and sixteen loners."""
    graph = nx.Graph()
    kinds = {
        "metal": {"tags": ["metal", "live"], "age": 30},
        "pop": {"tags": ["metal", "pop"], "age": 30},
        "young": {"tags": ["live"], "age": 15},
    }
    for kind, properties in kinds.items():
        members = [f"{kind}{number}" for number in range(8)]
        graph.add_nodes_from(members, **properties)
        graph.add_edges_from(combinations(members, 2))
    nx.add_cycle(graph, [f"{kind}0" for kind in kinds])
    for number in range(16):
        graph.add_node(f"loner{number}", tags=[["pop", "live"][number % 2]], age=25 + number)
        graph.add_edge(f"loner{number}", f"{list(kinds)[number % 3]}{1 + number % 7}")
    return graph


def scene(kind):
    return tuple(f"{kind}{number}" for number in range(8))


def adjacency(graph):
    return nx.to_scipy_sparse_array(graph, sorted(graph), dtype=float)


def random_attributes(seed, size=150, numeric=2, binary=12):
    """Common and rare tags, and numbers with ties and missing values."""
    random = np.random.default_rng(seed)
    numbers = random.integers(0, 40, (size, numeric)) / 3
    numbers[1:, :1][random.random(size - 1) < 0.2] = np.nan
    ones = random.random((size, binary)) < random.choice([0.013, 0.2, 0.5], binary)
    names = [f"x{at}" for at in range(numeric)] + [f"tags=t{at}" for at in range(binary)]
    return Attributes.of(names, numbers, sparse.csr_array(ones))


def score(graph, members):
    """The sum of degrees, less the edges missing inside and those that leave."""
    within = sum(not graph.has_edge(*pair) for pair in combinations(members, 2))
    return sum(graph.degree[node] for node in members) - within - nx.cut_size(graph, members)


def climb(graph, start, priority):
    members = set(start)
    while True:
        moves = [(score(graph, members - {n}), 0, -priority[n], n) for n in members]
        outside = nx.node_boundary(graph, members)
        moves += [(score(graph, members | {n}), 1, priority[n], n) for n in outside]
        best, _, _, node = max(moves)
        if best <= score(graph, members):
            return sorted(members)
        members ^= {node}


def gain(cell, members, cover):
    """The information gain of splitting the bitset `cell` by `cover`, times its size."""

    def entropy(part):
        counts = (part & members).bit_count(), (part & ~members).bit_count()
        return -sum(count * math.log(count / sum(counts)) for count in counts if count)

    return entropy(cell) - entropy(cell & cover) - entropy(cell & ~cover)
