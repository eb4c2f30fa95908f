"""Small typed multigraphs, and the slow, obvious way to find their paths."""

from collections import Counter, defaultdict
from fractions import Fraction

import numpy as np
from hypothesis import strategies as st

from neoanalytics import cypher
from neoanalytics.graph.arrays import objects
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.typed import TypedGraph

TYPES = ("A", "B c`d", "É")
LABELS = ("Plain", "Two words", "Back`tick é")


@st.composite
def multigraphs(draw, most_nodes=6, most_relationships=10):
    """Each node's labels, and (start, type, end) triples with loops and repeats."""
    labels = draw(st.lists(st.frozensets(st.sampled_from(LABELS)), min_size=1, max_size=most_nodes))
    node = st.integers(0, len(labels) - 1)
    triple = st.tuples(node, st.sampled_from(TYPES), node)
    return labels, draw(st.lists(triple, min_size=1, max_size=most_relationships))


def random_multigraph(seed, size=7, count=14):
    rng = np.random.default_rng(seed)
    labels = [frozenset(rng.choice(LABELS, rng.integers(3)).tolist()) for _ in range(size)]
    triples = [
        (a, TYPES[t], b) for a, t, b in rng.integers(0, (size, 3, size), (count, 3)).tolist()
    ]
    return labels, [*triples, (0, TYPES[1], 0), triples[0]]


def key(node):
    return f"n{node:03}"


def typed_graph(labels, triples):
    label_sets = tuple(tuple(sorted(own)) for own in labels)
    keys = objects([key(node) for node in range(len(labels))])
    nodes = Nodes(keys, keys, label_sets, np.arange(len(labels)))
    types = tuple(sorted({kind for _, kind, _ in triples}))
    rows = np.array([(types.index(kind), a, b) for a, kind, b in triples], int).reshape(-1, 3)
    return TypedGraph.build(nodes, types, *rows.T)[0]


def create(run, labels, triples):
    """Create the graph in Neo4j through `run(query)`."""
    patterns = [
        f"(v{node}{''.join(':' + cypher.name(label) for label in own)} {{id: '{key(node)}'}})"
        for node, own in enumerate(labels)
    ]
    patterns += [f"(v{a})-[:{cypher.name(kind)}]->(v{b})" for a, kind, b in triples]
    run("CREATE " + ", ".join(patterns))


def paths(triples, start, length, symmetric=()):
    """Every path from `start`: its steps, its relationships, and its random-walk probability."""
    arcs = defaultdict(list)
    for number, (a, kind, b) in enumerate(triples):
        arcs[a].append((kind, number, b))
        arcs[b].append((kind if kind in symmetric else f"~{kind}", number, a))

    def extend(node, steps, used, chance):
        choices = [arc for arc in arcs[node] if not used or arc[1] != used[-1]]
        for step, number, head in choices:
            path = (*steps, step), (*used, number), chance / len(choices)
            yield path
            if len(used) + 1 < length:
                yield from extend(head, *path)

    return list(extend(start, (), (), Fraction(1)))


def profile(triples, start, length, symmetric=()):
    return Counter(steps for steps, _, _ in paths(triples, start, length, symmetric))
