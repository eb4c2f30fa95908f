"""`score`, `anomalies` and `circles`: speed, planted anomalies, and true and planted circles."""

from collections.abc import Callable, Sequence
from functools import cache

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
    shuffled_circles,
)
from benchmarks.harness import SPEED_COLUMNS, Section, dataset, faster, seconds, within
from neoanalytics.analyses.anomalies.method.standing import Standing
from neoanalytics.analyses.circles.method.batches import Circling, Task
from neoanalytics.analyses.circles.method.search import Search
from neoanalytics.analyses.score.method.batches import Scoring
from neoanalytics.analyses.score.method.ranking import WORSE_IF_LARGER, worst_first
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.methods.groups.parts import Part

DAMAGE = {"structure": (0.5, 0.0), "attributes": (0.0, 0.5), "both": (0.5, 0.5)}
ANOMALY_SEEDS = range(10)
CONTROL = "random order"
CIRCLE_SEEDS = range(3)

_DESIGNED_ON = (
    "Average precision of each `--rank`, over seeds 0 to 9. Of the 400 egonets of degree 4 to 30 "
    "with the lowest conductance, 5% are damaged: half of their inner edges are rewired to outside "
    "nodes, or half of their members take an outside node's attributes, or both. The default, "
    "`combined`, was designed on these two graphs with other seeds. Its targets are 0.35 and 0.20 "
    "for attributes alone, and a mean of 0.58. The plain baselines are `conductance` for structure "
    "and `coherence` for attributes."
)
_HELD_OUT = (
    "The same on two graphs that played no part in the design. In acm, papers are linked when they "
    "share an author."
)

Finder = Callable[[str, int], Sequence[set[str]]]


def run() -> list[Section]:
    facebook = projected("facebook")
    designed_on = {name: projected(name) for name in ("citeseer", "lastfm")}
    held_out = {"facebook": facebook, "acm": projected("acm", via="~WROTE,WROTE")}
    return [
        speed(facebook),
        anomalies("Planted anomalies", _DESIGNED_ON, designed_on),
        anomalies("Planted anomalies on other graphs", _HELD_OUT, held_out),
        true_circles(facebook),
        circle_counts(),
    ]


def projected(name: str, via: str | None = None) -> AttributedGraph:
    folder = dataset(name)
    return na.from_files(folder / "nodes.csv", folder / "relationships.csv").project(via=via)


def speed(graph: AttributedGraph) -> Section:
    peer = _networkx(graph)
    egos = [(key,) for key in graph.nodes.keys]
    ours = seconds(lambda: Scoring(Part(graph), True, "l2", 3).with_likeness(egos).scores(egos))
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
    """For each score and the control, its mean average precision under each kind of damage."""
    communities = good_egonets(graph)
    keys = [graph.nodes.keys_at(communities.at(at)) for at in range(len(communities.sizes))]
    found = np.zeros((len(WORSE_IF_LARGER) + 1, len(DAMAGE), len(seeds)))
    for kind, shares in enumerate(DAMAGE.values()):
        for trial, seed in enumerate(seeds):
            changed, damaged = plant(graph, communities, *shares, seed)
            scores = Scoring(Part(changed), False, "l2", 3).with_likeness(keys).scores(keys)
            standing = Standing.of(scores, "combined", changed.edge_count)
            back = np.argsort(standing.order)
            orders = [worst_first(standing.scores[name][back], name) for name in WORSE_IF_LARGER]
            orders.append(np.random.default_rng([seed, kind, 1]).permutation(len(keys)))
            found[:, kind, trial] = [average_precision(order, damaged) for order in orders]
    return dict(zip([*WORSE_IF_LARGER, CONTROL], found.mean(axis=2).tolist(), strict=True))


def anomalies(title: str, method: str, graphs: dict[str, AttributedGraph]) -> Section:
    tables = [precisions(graph, ANOMALY_SEEDS) for graph in graphs.values()]
    rows = []
    for name in tables[0]:
        values = [value for table in tables for value in table[name]]
        label = f"Control: {name}" if name == CONTROL else f"`{name.replace('_', '-')}`"
        rows.append([label, *values, float(np.mean(values))])
    columns = ["Rank", *(f"{name}: {kind}" for name in graphs for kind in DAMAGE), "Mean"]
    return Section(title, method, columns, sorted(rows, key=lambda row: -row[-1]))


def facebook_circles() -> dict[str, list[set[str]]]:
    """Each ego's own circles of three or more friends."""
    table = pd.read_csv(dataset("facebook") / "circles.csv", dtype=str)
    return {
        str(ego): [set(nodes) for _, nodes in rows.groupby("circle")["node"] if len(nodes) >= 3]
        for ego, rows in table.groupby("ego")
    }


def quality(part: Part, find: Finder, seeds: Sequence[int]) -> list[float]:
    """Circles, F1 and L1 normality: means over an ego's circles, then over egos and seeds."""
    return list(by_ego(part, find, seeds).mean(axis=0).tolist())


def by_ego(part: Part, find: Finder, seeds: Sequence[int]) -> np.ndarray:
    rows = []
    for ego, truth in facebook_circles().items():
        for seed in seeds:
            found = find(ego, seed)
            groups = [sorted(circle | {ego}) for circle in found]
            normality = Scoring(part, False, "l1", 1).scores(groups)["normality"]
            rows.append([len(found), best_match_f1(truth, found), np.nanmean(normality)])
    return np.reshape(rows, (-1, len(seeds), 3)).mean(axis=1)


def shuffling(graph: AttributedGraph, find: Finder) -> Finder:
    def shuffled(ego: str, seed: int) -> list[set[str]]:
        friends = graph.nodes.keys_at(graph.neighbours(graph.nodes.find(ego)))
        return shuffled_circles(find(ego, seed), friends, seed)

    return shuffled


def searching(part: Part, search: Search, given: Finder | None = None) -> Finder:
    def find(ego: str, seed: int) -> list[set[str]]:
        starts = given and {str(at): list(some) for at, some in enumerate(given(ego, seed))}
        [outcome] = Circling(part, search, seed).run([Task(ego, starts)])
        return [set(circle["members"]) - {ego} for circle in outcome.circles]

    return find


def true_circles(graph: AttributedGraph) -> Section:
    part, peer, truth = Part(graph), _networkx(graph), facebook_circles()
    friends = {ego: _friendships(peer, ego) for ego in truth}
    groups = {
        (ego, seed): nx.community.louvain_communities(friends[ego], seed=seed)
        for ego in truth
        for seed in CIRCLE_SEEDS
    }

    def own(ego: str, seed: int) -> list[set[str]]:
        return truth[ego]

    def louvain(ego: str, seed: int) -> list[set[str]]:
        return [group for group in groups[ego, seed] if len(group) >= 3]

    ours, baseline = cache(searching(part, Search())), "NetworkX's Louvain, groups of 3 or more"
    finders = {
        "`circles`, defaults": ours,
        "`--starts structural`": searching(part, Search(starts="structural")),
        "`--starts grown` (Algorithm 2)": searching(part, Search(starts="grown")),
        baseline: louvain,
        "Control: the defaults' circles, friends shuffled": shuffling(graph, ours),
        "Louvain, re-circled (Algorithm 1)": searching(part, Search(), louvain),
        "The egos' own circles": own,
        "Their own, re-circled": searching(part, Search(), own),
    }
    rows = [[name, *quality(part, find, CIRCLE_SEEDS)] for name, find in finders.items()]
    gaps = (by_ego(part, ours, CIRCLE_SEEDS) - by_ego(part, louvain, CIRCLE_SEEDS))[:, 1]
    gap, error = gaps.mean(), gaps.std(ddof=1) / np.sqrt(len(gaps))
    verdict = "only tie" if abs(gap) < 2 * error else "beat" if gap > 0 else "lose to"
    method = (
        "The ten egos of facebook, three seeds each. The true circles are those of three or more "
        "that the egos labelled. Each found circle is scored by its F1 with the best-matching "
        "true one, and each true one likewise, and the two means are averaged. F1 leaves out the "
        "ego. Normality is that of `--norm l1`, and includes the ego. Target for the defaults: F1 "
        f"at least 0.46 at a normality of at least 0.15. In F1 they {verdict} Louvain: {gap:+.3f}, "
        f"with a standard error of {error:.3f} over the egos. Normality is what the search "
        "maximises, so it is no independent evidence. The defaults were chosen on these egos; the "
        "next table checks them on other graphs."
    )
    return Section("True circles", method, ["Method", "Circles", "F1", "Normality"], rows)


def circle_counts() -> Section:
    rows = []
    for count in (2, 3, 5, 8, 12):
        trials = []
        for seed in range(10):
            graph, truth = planted_circles(count, seed)
            found = [set(circle.members) - {"0"} for circle in graph.circles("0").circles]
            friends = sorted(set.union(*truth))
            peer = _friendships(_networkx(graph.project()), "0")
            louvain = [c for c in nx.community.louvain_communities(peer, seed=seed) if len(c) >= 3]
            others = louvain, shuffled_circles(found, friends, seed)
            scores = [best_match_f1(truth, each) for each in (found, *others)]
            trials.append([len(found), len(found) == count, *scores])
        rows.append([count, *np.mean(trials, axis=0).tolist()])
    method = (
        "Generated egonets with overlapping circles of 8 to 30 friends, noisy tags and stray "
        "edges, ten seeds each. The number of circles is chosen from the data."
    )
    columns = ["Planted", "Found", "Exactly right", "F1", "Louvain's F1", "Control: shuffled"]
    return Section("Planted circles", method, columns, rows)


def _friendships(peer: nx.Graph, ego: str) -> nx.Graph:
    """Sorted, since a subgraph's order, and with it Louvain's result, follows Python's hashes."""
    return nx.Graph(sorted(map(sorted, peer.subgraph(peer[ego]).edges)))


def _networkx(graph: AttributedGraph) -> nx.Graph:
    peer = nx.Graph()
    peer.add_nodes_from(graph.nodes.keys)
    first, second = graph.adjacency.nonzero()
    peer.add_edges_from(zip(graph.nodes.keys[first], graph.nodes.keys[second], strict=True))
    return peer
