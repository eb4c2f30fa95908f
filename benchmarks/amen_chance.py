"""`score`, `anomalies` and `circles` against chance: their verdicts, and their explanations."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

import neoanalytics as na
from benchmarks.amen import facebook_circles, projected
from benchmarks.amen_planting import noise, planted_circles
from benchmarks.harness import Section, dataset
from neoanalytics.analyses.score.method.chance import grow
from neoanalytics.analyses.score.method.scores import score
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.methods.groups.arrays import Communities, GraphArrays
from neoanalytics.methods.traits import find_traits

SEEDS = range(40)
_SMALLEST = 10


def run() -> list[Section]:
    folder = dataset("facebook")
    facebook = na.from_files(folder / "nodes.csv", folder / "relationships.csv")
    return [verdicts(), real_communities(facebook), explanations(projected("facebook"))]


def findings(graph: na.Graph) -> list[bool]:
    """Whether `anomalies`, `circles` and `score` claim something, the last two for the node `0`."""
    [chance] = graph.score(ego="0").chance
    circles = graph.circles("0").circles
    real = any(circle.significant for circle in circles)
    return [graph.anomalies().significant, real, bool(chance and chance.significant)]


def verdicts() -> Section:
    graphs: dict[str, Callable[[int], na.Graph]] = {
        "Random, mean degree 4": lambda seed: noise(seed, degree=4),
        "Random, mean degree 30": lambda seed: noise(seed, degree=30),
        "Random, with hubs": lambda seed: noise(seed, hubs=True),
        "Four planted circles": lambda seed: planted_circles(4, seed)[0],
    }
    rows = [
        [name, *np.mean([findings(make(seed)) for seed in SEEDS], axis=0).tolist()]
        for name, make in graphs.items()
    ]
    method = (
        f"The share of {len(SEEDS)} seeds in which a command claims something beyond chance. The "
        "random graphs have 300 nodes with random tags and numbers, and there it should be at most "
        "0.05. `circles` and `score` take one ego, the largest hub where there are hubs."
    )
    columns = ["Graph", "`anomalies`", "`circles`", "`score`"]
    return Section("Noise is called noise", method, columns, rows)


def true_groups(graph: AttributedGraph) -> list[np.ndarray]:
    circles = [circle for own in facebook_circles().values() for circle in own]
    return [graph.nodes.find_all(sorted(circle)) for circle in circles if len(circle) >= _SMALLEST]


def real_communities(facebook: na.Graph) -> Section:
    graph, random = facebook.project(), np.random.default_rng(0)
    truth, arrays, everyone = true_groups(graph), GraphArrays.of(graph), np.arange(len(graph.nodes))
    kinds = {
        "The egos' own circles": truth,
        "Control: random connected groups": [
            grow(arrays, everyone, len(group), 1_000 + at) for at, group in enumerate(truth)
        ],
        "Control: random nodes": [random.choice(everyone, len(group), False) for group in truth],
    }
    rows = []
    for name, groups in kinds.items():
        result = facebook.score(communities=dict(enumerate(map(graph.nodes.keys_at, groups))))
        real = [bool(chance and chance.significant) for chance in result.chance]
        positive = [(each.normality or 0) > 0 for each in result.communities]
        marked = [bool(each.traits) for each in result.communities]
        rows.append([name, *np.mean([real, positive, marked], axis=1).tolist()])
    method = (
        f"The {len(truth)} circles of {_SMALLEST} or more that facebook's egos labelled, without "
        "the egos, and groups of the same sizes. Each figure is a share of the groups. Nothing was "
        "fitted to them. Linked people are alike, so a random connected group rightly has traits."
    )
    columns = [
        "Groups",
        "`significant`",
        "Baseline: normality above 0",
        "Has a trait",
    ]
    return Section("Real communities", method, columns, rows)


def held_out_shares(
    graph: AttributedGraph, groups: Sequence[np.ndarray], seed: int
) -> dict[str, list[float]]:
    """For each way to explain half of a group: how often it does, and the attribute's shares."""
    random, binary = np.random.default_rng(seed), graph.attributes.binary.toarray() > 0
    halves = [np.array_split(random.permutation(group), 2) for group in groups]
    seen = [np.sort(first) for first, _ in halves]
    merits = score(GraphArrays.of(graph), Communities.of(seen), "l1")[1]
    choices = {
        "Traits": [
            [t.attribute for t in own] for own in find_traits(graph.attributes, seen, most=1)
        ],
        "The paper's focus": [merits.attribute[at] for at in merits.focus(merits.weights("l1"))],
        "The commonest attribute": [[binary[half].sum(axis=0).argmax()] for half in seen],
    }
    table = {}
    for name, chosen in choices.items():
        shares = [
            [binary[unseen, best[0]].mean(), np.delete(binary[:, best[0]], group).mean()]
            for best, group, (_, unseen) in zip(chosen, groups, halves, strict=True)
            if len(best)
        ]
        inside, outside = np.reshape(shares, (-1, 2)).T
        count = max(len(shares), 1)
        table[name] = [
            len(shares) / len(groups),
            inside.sum() / count,
            outside.sum() / count,
            (inside - outside).sum() / len(groups),
        ]
    return table


def with_shuffled_attributes(graph: AttributedGraph, seed: int) -> AttributedGraph:
    order = np.random.default_rng(seed).permutation(len(graph.nodes))
    return replace(graph, attributes=graph.attributes.take(order))


def explanations(graph: AttributedGraph) -> Section:
    groups, seeds = true_groups(graph), range(5)
    trials = [held_out_shares(graph, groups, seed) for seed in seeds]
    controls = [held_out_shares(with_shuffled_attributes(graph, s), groups, s) for s in seeds]
    rows = [[name, *np.mean([t[name] for t in trials], axis=0).tolist()] for name in trials[0]]
    control = np.mean([each["Traits"] for each in controls], axis=0).tolist()
    rows.append(["Control: traits, attributes shuffled", *control])
    method = (
        "The same circles, five seeds. Half of each circle is explained by one attribute, whose "
        "share is then counted among the other half, and among all nodes outside the circle. The "
        "gap is the mean of their difference, with 0 for a circle that got no explanation."
    )
    columns = ["Explanation", "Circles explained", "Held-out members", "Elsewhere", "Gap"]
    return Section("Explanations on held-out members", method, columns, rows)
