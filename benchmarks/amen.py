"""`score`, `anomalies` and `circles`: speed, planted anomalies, and true and planted circles."""

from collections.abc import Callable, Sequence

import networkx as nx
import numpy as np
import pandas as pd

import neoanalytics as na
from benchmarks.amen_planting import (
    average_precision,
    best_match_f1,
    good_egonets,
    plant,
    planted_circles,
)
from benchmarks.harness import SPEED_COLUMNS, Section, dataset, faster, seconds, within
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.methods.circles.batches import Circling, Task
from neoanalytics.methods.circles.search import Search
from neoanalytics.methods.communities.arrays import GraphArrays
from neoanalytics.methods.communities.batches import Scoring
from neoanalytics.methods.communities.parts import Part
from neoanalytics.methods.communities.ranking import WORSE_IF_LARGER, worst_first
from neoanalytics.methods.communities.scores import score
from neoanalytics.results.anomalies import Standing

DAMAGE = {"structure": (0.5, 0.0), "attributes": (0.0, 0.5), "both": (0.5, 0.5)}
ANOMALY_SEEDS = range(10)
CIRCLE_SEEDS = range(3)

Finder = Callable[[str, int], Sequence[set[str]]]


def run() -> list[Section]:
    facebook = projected("facebook")
    return [speed(facebook), anomalies(), true_circles(facebook), circle_counts()]


def projected(name: str) -> AttributedGraph:
    folder = dataset(name)
    return na.from_files(folder / "nodes.csv", folder / "relationships.csv").project()


def speed(graph: AttributedGraph) -> Section:
    peer = _networkx(graph)
    egos = [(key,) for key in graph.nodes.keys]
    ours = seconds(lambda: Scoring(Part(graph), True, "l2", 3).scores(egos))
    theirs = seconds(
        lambda: [nx.conductance(peer, {ego, *peer[ego]}) for ego in peer], repeats=1, warm=False
    )
    largest = graph.nodes.keys[graph.degrees.argmax()]
    egonet = nx.ego_graph(peer, largest)
    circles = seconds(lambda: Circling(Part(graph), Search(), 0).run([Task(largest)]))
    louvain = seconds(lambda: nx.community.louvain_communities(egonet, seed=0))
    rows = [
        faster(f"Every score of {len(egos):,} egonets", ours, "NetworkX, conductance", theirs, 10),
        within(f"Circles of {len(egonet) - 1:,} friends", circles, "NetworkX, Louvain", louvain, 5),
    ]
    method = "On facebook, with the graph in memory and the kernels compiled."
    return Section("Scores and circles: speed", method, SPEED_COLUMNS, rows)


def precisions(graph: AttributedGraph, seeds: Sequence[int]) -> dict[str, list[float]]:
    """For each score, its mean average precision under each kind of damage."""
    communities = good_egonets(graph)
    found = np.zeros((len(WORSE_IF_LARGER), len(DAMAGE), len(seeds)))
    for kind, shares in enumerate(DAMAGE.values()):
        for trial, seed in enumerate(seeds):
            changed, damaged = plant(graph, communities, *shares, seed)
            standing = Standing.of(score(GraphArrays.of(changed), communities)[0], "combined")
            back = np.argsort(standing.order)
            for row, name in enumerate(WORSE_IF_LARGER):
                order = worst_first(standing.scores[name][back], name)
                found[row, kind, trial] = average_precision(order, damaged)
    return dict(zip(WORSE_IF_LARGER, found.mean(axis=2).tolist(), strict=True))


def anomalies() -> Section:
    names = ("citeseer", "lastfm")
    first, second = (precisions(projected(name), ANOMALY_SEEDS) for name in names)
    both = {name.replace("_", "-"): first[name] + second[name] for name in first}
    rows = [[f"`{name}`", *values, float(np.mean(values))] for name, values in both.items()]
    method = (
        "Average precision of each `--rank`, over ten seeds; chance is about 0.06. Of the 400 "
        "egonets of degree 4 to 30 with the lowest conductance, 5% are damaged: half of their "
        "inner edges are rewired to outside nodes, or half of their members take an outside "
        "node's attributes, or both. Target: `combined` has the best mean. It was designed on "
        "these two graphs, with other seeds."
    )
    columns = ["Rank", *(f"{name}: {kind}" for name in names for kind in DAMAGE), "Mean"]
    return Section("Planted anomalies", method, columns, sorted(rows, key=lambda row: -row[-1]))


def facebook_circles() -> dict[str, list[set[str]]]:
    """Each ego's own circles of three or more friends."""
    table = pd.read_csv(dataset("facebook") / "circles.csv", dtype=str)
    return {
        str(ego): [set(nodes) for _, nodes in rows.groupby("circle")["node"] if len(nodes) >= 3]
        for ego, rows in table.groupby("ego")
    }


def quality(part: Part, find: Finder, seeds: Sequence[int]) -> list[float]:
    """Circles, F1 and L1 normality: means over an ego's circles, then over egos and seeds."""
    rows = []
    for ego, truth in facebook_circles().items():
        for seed in seeds:
            found = find(ego, seed)
            groups = [sorted(circle | {ego}) for circle in found]
            normality = Scoring(part, False, "l1", 1).scores(groups)["normality"]
            rows.append([len(found), best_match_f1(truth, found), np.nanmean(normality)])
    return list(np.mean(rows, axis=0).tolist())


def searching(part: Part, search: Search, given: Finder | None = None) -> Finder:
    def find(ego: str, seed: int) -> list[set[str]]:
        starts = given and {str(at): list(some) for at, some in enumerate(given(ego, seed))}
        [outcome] = Circling(part, search, seed).run([Task(ego, starts)])
        return [set(circle["members"]) - {ego} for circle in outcome.circles]

    return find


def true_circles(graph: AttributedGraph) -> Section:
    part, peer, truth = Part(graph), _networkx(graph), facebook_circles()
    # Sorted, since a subgraph's order, and with it Louvain's result, follows Python's hashes.
    friends = {ego: nx.Graph(sorted(map(sorted, peer.subgraph(peer[ego]).edges))) for ego in truth}
    groups = {
        (ego, seed): nx.community.louvain_communities(friends[ego], seed=seed)
        for ego in truth
        for seed in CIRCLE_SEEDS
    }

    def own(ego: str, seed: int) -> list[set[str]]:
        return truth[ego]

    def louvain(ego: str, seed: int) -> list[set[str]]:
        return [group for group in groups[ego, seed] if len(group) >= 3]

    finders = {
        "`circles`, defaults": searching(part, Search()),
        "`--starts structural`": searching(part, Search(starts="structural")),
        "`--starts grown` (Algorithm 2)": searching(part, Search(starts="grown")),
        "NetworkX's Louvain, groups of 3 or more": louvain,
        "Louvain, re-circled (Algorithm 1)": searching(part, Search(), louvain),
        "The egos' own circles": own,
        "Their own, re-circled": searching(part, Search(), own),
    }
    rows = [[name, *quality(part, find, CIRCLE_SEEDS)] for name, find in finders.items()]
    method = (
        "The ten egos of facebook, three seeds each. F1 is best-match against the circles of three "
        "or more that the egos labelled, averaged both ways, without the ego. Normality is L1, "
        "with the ego. Target for the defaults: F1 at least 0.46 at a normality of at least 0.15. "
        "The defaults were chosen on these egos; the next table checks them on other graphs."
    )
    return Section("True circles", method, ["Method", "Circles", "F1", "Normality"], rows)


def circle_counts() -> Section:
    rows = []
    for count in (2, 3, 5, 8, 12):
        trials = []
        for seed in range(10):
            graph, truth = planted_circles(count, seed)
            found = [set(circle.members) - {"0"} for circle in graph.circles("0").circles]
            trials.append([len(found), len(found) == count, best_match_f1(truth, found)])
        rows.append([count, *np.mean(trials, axis=0).tolist()])
    method = (
        "Generated egonets with overlapping circles of 8 to 30 friends, noisy tags and stray "
        "edges, ten seeds each. The number of circles is chosen from the data."
    )
    return Section("Planted circles", method, ["Planted", "Found", "Exactly right", "F1"], rows)


def _networkx(graph: AttributedGraph) -> nx.Graph:
    peer = nx.Graph()
    peer.add_nodes_from(graph.nodes.keys)
    first, second = graph.adjacency.nonzero()
    peer.add_edges_from(zip(graph.nodes.keys[first], graph.nodes.keys[second], strict=True))
    return peer
