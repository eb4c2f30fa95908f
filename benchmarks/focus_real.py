"""`focus` on real graphs: true circles from five members, and classes from ten."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.harness import Section, dataset
from neoanalytics import from_files
from neoanalytics.analyses.focus.method import Clustering, Request, focused_clusters
from neoanalytics.analyses.focus.method.ties import sweep
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.methods.pagerank import pagerank

LEAST_CIRCLE_F1, LEAST_CITESEER, MARGIN = 0.5, 0.58, 0.01
_SEED = 2_014
"""No constant of the method was chosen on these draws."""
_CIRCLE_DRAWS, _CLASS_DRAWS = 4, 20
_SWEPT, _RISE = 1_000, 1.02


def run() -> list[Section]:
    return [_circles(), _rankings()]


def load(name: str) -> tuple[AttributedGraph, list[Ints]]:
    """A graph as stored, and its true groups of ten or more."""
    folder = dataset(name)
    files = from_files(folder / "nodes.csv", folder / "relationships.csv")
    if name == "air-routes":
        # The continents are nodes, which would give the answer away.
        graph, ties = (
            files.project(label="airport"),
            pd.read_csv(folder / "relationships.csv", dtype=str),
        )
        nodes = pd.read_csv(folder / "nodes.csv", dtype=str)
        continents = nodes[":ID"][nodes[":LABEL"] == "continent"]
        truth = ties[ties[":START_ID"].isin(continents)].groupby(":START_ID")[":END_ID"]
    elif name == "facebook":
        graph, circles = files.project(), pd.read_csv(folder / "circles.csv", dtype=str)
        truth = circles.groupby(["ego", "circle"])["node"]
    else:
        graph, classes = files.project(), pd.read_csv(folder / "classes.csv", dtype=str)
        truth = classes.groupby("class")["node"]
    return graph, [np.sort(graph.nodes.find_all(keys)) for _, keys in truth if len(keys) >= 10]


def circle_f1(graph: AttributedGraph, circles: list[Ints], draws: int, way: str) -> Floats:
    """(2,) the mean F1 of `focus`, `pagerank` or `control`, with and without the exemplars."""
    scores = []
    for circle, exemplars, strangers in _draws(circles, 5, draws):
        if way == "control":
            found = np.union1d(_first_cluster(graph, strangers), exemplars)
        else:
            found = (_first_cluster if way == "focus" else _swept)(graph, exemplars)
        scores.append((_f1(found, circle, []), _f1(found, circle, exemplars)))
    return np.mean(scores, axis=0)


def precisions(graph: AttributedGraph, classes: list[Ints], draws: int) -> Floats:
    """(3,) ours, personalised PageRank and the control: a class's share of as many ranked nodes."""
    scores, everyone = [], np.concatenate(classes)
    for members, exemplars, strangers in _draws(classes, 10, draws):
        ours, control = (_focus(graph, nodes).ranking.nodes for nodes in (exemplars, strangers))
        walked = everyone[np.argsort(-_pagerank(graph, exemplars)[everyone], kind="stable")]
        others = (order[~np.isin(order, exemplars)] for order in (ours, walked, control))
        scores.append([np.isin(order[: len(members) - 10], members).mean() for order in others])
    return np.mean(scores, axis=0)


def _draws(groups: list[Ints], count: int, draws: int) -> Iterator[tuple[Ints, Ints, Ints]]:
    """Each group with random members as exemplars, and as many members of any group."""
    random, everyone = np.random.default_rng(_SEED), np.unique(np.concatenate(groups))
    for group in groups * draws:
        yield group, *(np.sort(random.choice(nodes, count, False)) for nodes in (group, everyone))


def _focus(graph: AttributedGraph, exemplars: Ints) -> Clustering:
    return focused_clusters(graph, Request(exemplars=graph.nodes.keys_at(exemplars)))


def _first_cluster(graph: AttributedGraph, exemplars: Ints) -> Ints:
    clusters = _focus(graph, exemplars).clusters
    return clusters[0].members if clusters else exemplars[:0]


def _pagerank(graph: AttributedGraph, exemplars: Ints) -> Floats:
    restart = np.bincount(exemplars, minlength=len(graph.nodes)).astype(np.float64)
    return pagerank(graph.adjacency, restart, tolerance=1e-4)


def _swept(graph: AttributedGraph, exemplars: Ints) -> Ints:
    """PageRank over degree, cut at the first minimum of conductance after the exemplars."""
    closeness = _pagerank(graph, exemplars) / graph.degrees
    closeness[exemplars] = np.inf
    order = np.argsort(-closeness, kind="stable")[:_SWEPT]
    conductance = sweep(graph, order)[len(exemplars) :]
    risen = np.append(conductance > _RISE * np.minimum.accumulate(conductance), True).argmax()
    return order[: len(exemplars) + conductance[:risen].argmin() + 1]


def _f1(found: Ints, true: Ints, left_out: Ints | list[int]) -> float:
    found, true = np.setdiff1d(found, left_out), np.setdiff1d(true, left_out)
    return 2 * np.isin(found, true).sum() / (len(found) + len(true))


def _circles() -> Section:
    graph, circles = load("facebook")
    ways = "focus", "pagerank", "control"
    whole, held_out = np.transpose([circle_f1(graph, circles, _CIRCLE_DRAWS, way) for way in ways])
    return Section(
        "Focus: true circles on facebook",
        f"The F1 of the first cluster, from 5 random members of each of the {len(circles)} circles "
        f"of 10 or more, over {_CIRCLE_DRAWS} draws. A run that finds no cluster scores 0. The "
        "baseline is personalised PageRank over degree, cut at the first minimum of conductance. "
        "The control steers `focus` by 5 members of any circle, and the 5 true exemplars are then "
        "added to its cluster. The method's constants were chosen on this graph, with other "
        "draws.",
        ("Scored on", "`focus`", "PageRank", "Control", "Target", "Met"),
        [
            ["The whole circle", *whole, LEAST_CIRCLE_F1, whole[0] >= LEAST_CIRCLE_F1],
            ["Its other members", *held_out, None, None],
        ],
    )


def _rankings() -> Section:
    rows = []
    for name in ("acm", "freebase-films", "citeseer", "air-routes"):
        ours, walked, control = precisions(*load(name), _CLASS_DRAWS)
        target = LEAST_CITESEER if name == "citeseer" else walked - MARGIN
        rows.append([name, ours, walked, control, target, ours >= target])
    return Section(
        "Focus: more nodes like these",
        "`focus` is given 10 random members of a class. If the class has n other members, the "
        "figure is their share of the first n nodes of `ranking`, "
        f"over {_CLASS_DRAWS} draws a class. The baseline is "
        "personalised PageRank (damping 0.85) on the same graph, and the control steers `focus` by "
        "10 nodes of any class. The method's constants were chosen on the first three graphs, with "
        "other draws. It was not designed on air-routes, where the classes are the airports' "
        "continents.",
        ("Graph", "`ranking`", "PageRank", "Control", "Target", "Met"),
        rows,
    )
