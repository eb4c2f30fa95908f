"""The scores as their definitions read, on NetworkX graphs, and small graphs to try them on."""

import itertools
import math
from functools import cache

import networkx as nx
import numpy as np
from hypothesis import strategies as st

import neoanalytics as na

CO_STARS = {"via": "ACTED_IN,~ACTED_IN", "attribute_via": "ACTED_IN.genres"}
CO_STAR_FLAGS = ("--via", "ACTED_IN,~ACTED_IN", "--attribute-via", "ACTED_IN.genres")


def small_graph(edges, tags):
    """From `1-2 2-3`, and for each of the nodes 1, 2, … a word such as `1100` for tags a to d."""
    graph = nx.Graph(edge.split("-") for edge in edges.split())
    for node, word in enumerate(tags.split(), 1):
        graph.add_node(
            str(node), tags=[tag for tag, bit in zip("abcd", word, strict=True) if bit == "1"]
        )
    return graph


def scorer_graph():
    """The graph on which the authors' released scorer was run."""
    edges = "1-2 1-3 1-4 2-3 2-4 3-4 4-5 3-6 5-6 5-7 6-7 7-8 8-9 8-10 9-10"
    return small_graph(edges, "1100 1100 1000 1110 0110 0010 0011 0001 1001 0000")


def random_graph(seed, size=14, density=0.3):
    """Nodes with some tags and a number from 0 to 1. The node `0` is a hub."""
    random = np.random.default_rng(seed)
    graph = nx.gnp_random_graph(size, density, seed=seed)
    graph.add_edges_from((0, node) for node in range(1, size) if node < 4 or random.random() < 0.7)
    for node in graph:
        graph.nodes[node]["tags"] = [tag for tag in "abcd" if node == 1 or random.random() < 0.35]
        graph.nodes[node]["level"] = float(
            node if node < 2 else random.choice([0, random.random()])
        )
    return nx.relabel_nodes(graph, str)


graphs = st.builds(random_graph, st.integers(0, 10_000), density=st.sampled_from([0.1, 0.3, 0.7]))
member_sets = st.sets(st.integers(0, 13).map(str), min_size=1)


def analysed(graph):
    return na.from_networkx(graph)


@cache
def vector(graph, node):
    data = graph.nodes[node]
    values = {f"tags={tag}": 1.0 for tag in data["tags"]} | {"level": data.get("level", 0)}
    return {name: value for name, value in values.items() if value}


@cache
def expected(graph, a, b):
    return graph.degree(a) * graph.degree(b) / (2 * graph.number_of_edges())


def surprise(graph, a, b):
    return 1 - min(1, expected(graph, a, b))


def agreement(graph, a, b, name):
    here, there = (vector(graph, node).get(name, 0) for node in (a, b))
    return here * there if name == "level" else float(here == there)


def merits(graph, members):
    """x(f) for each attribute that a member has."""
    pairs = list(itertools.product(members, repeat=2))
    cut = list(nx.edge_boundary(graph, members))
    lowest = -sum(expected(graph, a, b) for a, b in pairs)
    inner = sum(surprise(graph, a, b) for a, b in pairs if graph.has_edge(a, b))
    found = {}
    for name in {name for node in members for name in vector(graph, node)}:
        value = {node: vector(graph, node).get(name, 0) for node in members}
        consistency = sum(
            (graph.has_edge(a, b) - expected(graph, a, b)) * value[a] * value[b] for a, b in pairs
        )
        outer = sum(surprise(graph, a, b) * agreement(graph, a, b, name) for a, b in cut)
        separation = outer / (inner + outer) if outer else 0
        found[name] = (consistency - lowest) / (len(members) ** 2 - lowest) - separation
    return found


def normality(graph, members, norm="l1", k=3):
    values = sorted(merits(graph, members).values(), reverse=True)
    if not values:
        return None
    if norm == "top-k":
        return sum(values[:k]) / len(values[:k])
    if norm == "l2" and values[0] > 0:
        return math.hypot(*(value for value in values if value > 0))
    return values[0]


def exonerated(graph, members, focus):
    cut = list(nx.edge_boundary(graph, members))
    if not cut or not focus:
        return None
    held = sum(
        surprise(graph, a, b) * weight * agreement(graph, a, b, name)
        for a, b in cut
        for name, weight in focus.items()
    )
    return 1 - held / sum(focus.values()) / len(cut)


def baselines(graph, members):
    inner, size = graph.subgraph(members), len(members)
    edges, cut = inner.number_of_edges(), nx.cut_size(graph, members)
    missing = nx.complement(inner).number_of_edges()
    rest = set(graph) - members
    sided = nx.volume(graph, members) and nx.volume(graph, rest)
    return {
        "size": size,
        "edges": edges,
        "cut": cut,
        "conductance": nx.conductance(graph, members) if sided else None,
        "link_error": missing + cut / 2,
        "community_score": nx.volume(graph, members) - missing - cut,
        "density": nx.density(inner) if size > 1 else None,
        "average_degree": 2 * edges / size,
        "cut_ratio": cut / (size * len(rest)) if rest else None,
        "flake_odf": sum(inner.degree(v) < graph.degree(v) / 2 for v in members) / size,
        "weighted_cut": _weighted_cut(graph, members),
        "coherence": _coherence(graph, members),
    }


def _dot(a, b):
    return sum(value * b.get(name, 0) for name, value in a.items())


def _weighted_cut(graph, members):
    weighted = graph.copy()
    for a, b, data in weighted.edges(data=True):
        data["weight"] = _dot(vector(graph, a), vector(graph, b))
    volume = nx.volume(weighted, members, "weight")
    return nx.cut_size(weighted, members, weight="weight") / volume if volume else None


def _coherence(graph, members):
    def rarity(name):
        share = sum(name in vector(graph, node) for node in graph) / len(graph)
        return 1 if name == "level" else 1 - math.log(share)

    rows = [{name: x * rarity(name) for name, x in vector(graph, v).items()} for v in members]
    if len(rows) < 2 or not any(rows):
        return None
    cosines = [
        _dot(a, b) / math.sqrt(_dot(a, a) * _dot(b, b)) if a and b else 0
        for a, b in itertools.combinations(rows, 2)
    ]
    return sum(cosines) / len(cosines)
