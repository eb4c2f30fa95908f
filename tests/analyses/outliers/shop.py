"""A shop in which nothing is wrong, and the faults to plant in it."""

from itertools import combinations

import networkx as nx
import numpy as np


def shop(seed=0):
    """Customers live in six countries, know compatriots, and have orders shipped home."""
    rng, graph = np.random.default_rng(seed), nx.MultiDiGraph()
    for product in range(60):
        graph.add_node(f"p{product}", label="Product", price=round(rng.normal(50, 8), 2))
    for at in range(300):
        home = at % 6
        tastes = [f"taste {home * 20 + own}" for own in rng.choice(20, 8, replace=False)]
        altitude = round(300 * home + rng.normal(0, 10), 1)
        values = {"country": f"land {home}", "altitude": altitude, "tastes": tastes}
        graph.add_node(f"c{at}", label="Customer", **values)
    for at in range(300):
        for other in {*(rng.integers(50, size=3) * 6 + at % 6).tolist()} - {at}:
            graph.add_edge(f"c{at}", f"c{other}", type="KNOWS")
    for at in range(1500):
        buyer = at % 300
        graph.add_node(f"o{at}", label="Order", shipTo=f"land {buyer % 6}")
        graph.add_edge(f"c{buyer}", f"o{at}", type="PLACED")
        for product in rng.choice(60, rng.integers(1, 5), replace=False):
            graph.add_edge(f"o{at}", f"p{product}", type="HOLDS")
    return graph


def faulty_shop(seed=0):
    graph = shop(seed)
    graph.nodes["p1"]["price"] = 480.0
    graph.nodes["c6"]["altitude"] = 1200.0
    graph.nodes["o1"]["shipTo"] = "land 4"
    graph.remove_edge("c2", "o2")
    graph.add_edge("c9", "o3", type="PLACED")
    graph.remove_edges_from(list(graph.out_edges(["o4", "o5"])))
    graph.add_edges_from((("o5", f"p{at}") for at in range(40)), type="HOLDS")
    graph.add_edges_from(combinations([f"c{at}" for at in range(101, 173, 6)], 2), type="KNOWS")
    return graph
