"""`communities` against known classes, beside Leiden, k-means and a shuffle."""

import random
from typing import Any

import igraph
import numpy as np
import pandas as pd
from sklearn.cluster import KMeans
from sklearn.feature_extraction.text import TfidfTransformer
from sklearn.metrics import normalized_mutual_info_score

import neoanalytics as na
from benchmarks.harness import Section, dataset
from neoanalytics.graph.lens import Lens

SEEDS = range(5)
TARGETS = {
    "acm": (0.45, 0.38),
    "citeseer": (0.42, 0.38),
    "freebase-films": (0.16, 0.15),
    "air-routes": (0.65, None),
}


def run() -> list[Section]:
    columns = ("Graph", "Count given", "Target", "Count chosen", "Its target", "Counts", "Met")
    return [
        Section(
            "Communities against known classes",
            "Each figure is the NMI between the communities and the graph's known classes, as the "
            "mean of five seeds. `communities` groups its default subject, once with the number "
            "of classes given and once choosing the number itself. The classes of air-routes are "
            "the continents, so its continent nodes are left out. The defaults were chosen with "
            "these four graphs in view. Leiden (igraph, modularity) runs on the whole typed graph "
            "without parallel relationships. k-means is told the number of classes, and clusters "
            "the attributes weighted by TF-IDF. The control is our partition with its members "
            "shuffled.",
            (*columns, "Leiden", "k-means", "Shuffled"),
            [_row(name) for name in TARGETS],
        )
    ]


def _row(name: str) -> list[object]:
    folder = dataset(name)
    graph = na.from_files(folder / "nodes.csv", folder / "relationships.csv")
    without = "continent" if name == "air-routes" else None
    classes = _continents(graph) if without else _classes(name)
    count = classes.nunique()

    def nmi(keys: Any, labels: Any) -> float:
        return normalized_mutual_info_score(classes, pd.Series(labels, keys)[classes.index])

    def mean(frames: list[pd.DataFrame]) -> float:
        return float(np.mean([nmi(f["node"].array, f["community"].array) for f in frames]))

    given = [graph.communities(count=count, seed=s, without=without).to_frame() for s in SEEDS]
    results = [graph.communities(seed=seed, without=without) for seed in SEEDS]
    chosen = [result.to_frame() for result in results]
    shuffled = [
        frame.assign(community=np.random.default_rng(seed).permutation(frame["community"]))
        for seed, frame in enumerate(chosen)
    ]
    typed = graph._source.typed_graph(Lens.of(without=without))
    whole = igraph.Graph(len(typed.nodes), np.c_[typed.start, typed.end].tolist()).simplify()
    leiden = float(np.mean([nmi(typed.nodes.keys, _leiden(whole, seed)) for seed in SEEDS]))
    projected, means = graph.project(about=results[0].parameters["about"], without=without), None
    if len(projected.attributes):
        rows = TfidfTransformer().fit_transform(projected.attributes.scaled)
        rows.indices, rows.indptr = rows.indices.astype(np.int32), rows.indptr.astype(np.int32)
        fits = [KMeans(count, n_init=1, random_state=seed).fit_predict(rows) for seed in SEEDS]
        means = float(np.mean([nmi(projected.nodes.keys, labels) for labels in fits]))
    first, second = TARGETS[name][0], TARGETS[name][1] or leiden - 0.03
    counts = ", ".join(str(len(result.communities)) for result in results)
    ours = [mean(given), first, mean(chosen), second, counts]
    return [
        name,
        *ours,
        mean(given) >= first and mean(chosen) >= second,
        leiden,
        means,
        mean(shuffled),
    ]


def _leiden(graph: igraph.Graph, seed: int) -> list[int]:
    random.seed(seed)
    return list(graph.community_leiden("modularity", n_iterations=5).membership)


def _classes(name: str) -> pd.Series:
    table = pd.read_csv(dataset(name) / "classes.csv", dtype=str)
    return pd.Series(table.iloc[:, 1].array, table.iloc[:, 0].array)


def _continents(graph: na.Graph) -> pd.Series:
    typed = graph._source.typed_graph()
    own = typed.nodes.carrying(["continent"])[typed.start]
    return pd.Series(typed.start[own], typed.nodes.keys[typed.end[own]])
