"""How well `roles` recovers planted roles, and how often it sees roles in random graphs."""

from collections.abc import Callable
from statistics import fmean
from typing import Literal, get_args

import networkx as nx
import pandas as pd
from sklearn.cluster import KMeans
from sklearn.metrics import normalized_mutual_info_score

import neoanalytics as na
from benchmarks.harness import Section
from neoanalytics.loading.generators import planted_roles, power_law

SEEDS = range(10, 20)
_RUNS = 40
Method = Literal["kmeans", "hierarchical"]


def _ordered_pairs(seed: int) -> na.Graph:
    ties = pd.DataFrame(nx.gnm_random_graph(200, 600, seed).edges, columns=["source", "target"])
    return na.from_frames(pd.DataFrame({"id": range(200)}), ties)


RANDOM_GRAPHS: dict[str, Callable[[int], na.Graph]] = {
    "Directed, one type": lambda seed: na.from_networkx(nx.gnm_random_graph(200, 600, seed, True)),
    "Undirected, stored from lower to higher key": _ordered_pairs,
    "Power-law degrees, three types at random": lambda seed: na.Graph(
        power_law(200, 800, types=3, seed=seed)
    ),
}


def run() -> list[Section]:
    return [_planted(), _false_alarms()]


def recovery(
    planted: int, method: Method, seed: int, size: int = 200, noise: float = 0.1
) -> tuple[float, float, int, bool]:
    """The NMI of `roles` and of k-means on raw counts, then its count and its verdict."""
    tables, truth = planted_roles(roles=planted, seed=seed, size=size, noise=noise)
    graph = na.Graph(tables)
    result = graph.roles("Member", method=method)
    found = result.to_frame().sort_values("id")["role"]
    counts = graph.profiles(label="Member").matrix.toarray()
    plain = KMeans(planted, n_init=3, random_state=0).fit_predict(counts)
    ours, theirs = (float(normalized_mutual_info_score(truth, one)) for one in (found, plain))
    return ours, theirs, len(result.roles), result.significant


def _planted() -> Section:
    rows = []
    for planted in (3, 5, 8):
        for method in get_args(Method):
            runs = [recovery(planted, method, seed) for seed in SEEDS]
            ours, plain, counts, verdicts = zip(*runs, strict=True)
            control = fmean(recovery(planted, method, seed, noise=1)[0] for seed in SEEDS[:2])
            right, real = (f"{n} of {len(SEEDS)}" for n in (counts.count(planted), sum(verdicts)))
            figures = [fmean(ours), min(ours), fmean(plain), control]
            rows.append([planted, method, right, real, *figures, fmean(ours) >= 0.95])
    figures_of = ("Mean NMI", "Lowest NMI", "Raw counts", "Random types")
    return Section(
        "Planted roles",
        "`roles` with the count chosen from the data, on `planted_roles`: 200 members a role, "
        "neighbouring roles share a relationship type, and 10% of types are noise. The runs use "
        "ten seeds that the method was not designed on. The baseline is k-means on raw path "
        "counts, told the true count. The control, on two seeds, draws every type at random. The "
        "target is a mean NMI of 0.95.",
        ("Roles", "Method", "Count right", "Significant", *figures_of, "Met"),
        rows,
    )


def _false_alarms() -> Section:
    rows = []
    for name, make in RANDOM_GRAPHS.items():
        results = [make(seed).roles(seed=seed) for seed in range(100, 100 + _RUNS)]
        alarms = sum(result.significant for result in results)
        silhouette = fmean(result.silhouette or 0 for result in results)
        rows.append([name, silhouette, f"{alarms} of {_RUNS}", alarms <= _RUNS / 20])
    return Section(
        "Roles in random graphs",
        "`roles` with its defaults on graphs of 200 nodes that have none. The target is that at "
        "most 1 run in 20 is significant.",
        ("Graph", "Mean silhouette", "Significant", "Met"),
        rows,
    )
