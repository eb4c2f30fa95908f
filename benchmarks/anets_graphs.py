"""The real graphs that summaries and influence are measured on, each read once."""

from functools import cache

import neoanalytics as na
from benchmarks.harness import dataset
from neoanalytics.analyses.summarize.method import Objective
from neoanalytics.graph.attributed import AttributedGraph

_LABELS = {"air-routes": "airport"}


def titled(name: str, *held_out: str) -> str:
    """A graph's name, marked if no default was chosen by this table's figures on it."""
    return f"{name} (held out)" if name in held_out else name


def count_at(size: int, reduction: float) -> int:
    return round((1 - reduction) * size)


@cache
def real_graph(name: str) -> "na.Graph":
    if name == "demo":
        return na.demo()
    return na.from_files(dataset(name) / "nodes.csv", dataset(name) / "relationships.csv")


@cache
def real_projection(name: str) -> AttributedGraph:
    return real_graph(name).project(label=_LABELS.get(name), largest_component=True)


@cache
def real_objective(name: str, probability: float) -> Objective:
    graph = real_projection(name)
    return Objective.of(graph.adjacency * probability, graph.attributes)
