"""`describe`: its descriptions on held-out members and on shuffled attributes, and its time."""

from dataclasses import replace
from statistics import fmean

import numpy as np
from sklearn.tree import DecisionTreeClassifier

import neoanalytics as na
from benchmarks.describe_baselines import (
    best_neighbourhood,
    conjunction_f1,
    f1,
    held_out,
    mask,
    small_tree,
    tree_f1,
)
from benchmarks.harness import SPEED_COLUMNS, Section, dataset, seconds, within
from neoanalytics.analyses.describe.method.held_out import folds_for
from neoanalytics.analyses.describe.method.mining import Terrain, dense_groups, describe_group
from neoanalytics.analyses.describe.method.outcome import Described, Settings
from neoanalytics.analyses.describe.method.search import search, seeds
from neoanalytics.graph.attributed import AttributedGraph

_GRAPHS = ("facebook", "citeseer", "lastfm")
_RUNS = 20


def run() -> list[Section]:
    graphs = {name: load(name) for name in _GRAPHS}
    projected = {name: graph.project() for name, graph in graphs.items()}
    return [
        _quality(projected),
        _false_alarms(projected),
        _papers_test(projected["lastfm"]),
        _speed(graphs["lastfm"]),
    ]


def load(name: str) -> na.Graph:
    return na.from_files(dataset(name) / "nodes.csv", dataset(name) / "relationships.csv")


def shuffled(graph: AttributedGraph, seed: int) -> AttributedGraph:
    """The same edges, with each node's attributes given to another."""
    order = np.random.default_rng(seed).permutation(len(graph.nodes))
    return replace(graph, attributes=graph.attributes.take(order))


def ten_best(graph: AttributedGraph, settings: Settings) -> dict[str, float]:
    """The means of what `describe` lists, and of the baselines on the same groups and folds."""
    ranked = search(graph, [], None, settings, None).communities
    folds = folds_for([one.group for one in ranked], Terrain.of(graph, settings).priority)
    found, groups = ranked[:10], [one.group for one in ranked[:10]]
    return {
        "Attributes": fmean(one.complexity for one in found),
        "Score an attribute": fmean(one.score / one.complexity for one in found),
        "Significant": sum(one.significant for one in found),
        "Fitted F1": fmean(f1(mask(graph, one.members), mask(graph, one.group)) for one in found),
        "Held-out F1": fmean(one.held_out_f1 for one in found),
        "Tree": fmean(held_out(small_tree, graph, group, folds) for group in groups),
        "Neighbours": fmean(held_out(best_neighbourhood, graph, g, folds) for g in groups),
    }


def best_groups(graph: AttributedGraph, seed: int, overlap: float = 1.0) -> list[Described]:
    """The descriptions of the ten best dense groups that overlap no more than this."""
    terrain = Terrain.of(graph, Settings(seed=seed, as_published=True))
    chosen: list[set[int]] = []
    for group in map(set, dense_groups(terrain, seeds(terrain))):
        if len(chosen) < 10 and all(len(group & c) <= overlap * len(group | c) for c in chosen):
            chosen.append(group)
    found = [describe_group(terrain, np.array(sorted(group)), polished=True) for group in chosen]
    assert all(found), "a group without a description would flatter the means"
    return [described for described in found if described]


def best_communities(graph: AttributedGraph, seed: int) -> list[Described]:
    """The ten of `describe --as-published --top 0` with the highest community score."""
    found = search(graph, [], None, Settings(seed=seed, as_published=True), None).communities
    return sorted(found, key=lambda one: -one.score)[:10]


def compared(graph: AttributedGraph, found: list[Described]) -> dict[str, float]:
    """The mean fit of descriptions to their dense groups, and that of the baselines."""
    tags = graph.attributes.binary.tocsc()
    truths = [mask(graph, one.group) for one in found]
    pairs = list(zip(found, truths, strict=True))
    return {
        "Attributes": fmean(one.complexity for one in found),
        "Precision": fmean(one.precision for one in found),
        "Recall": fmean(one.recall for one in found),
        "F1": fmean(f1(mask(graph, one.members), truth) for one, truth in pairs),
        "Conjunction F1": fmean(conjunction_f1(tags, truth) for truth in truths),
        "Tree F1": fmean(tree_f1(tags, truth, one.complexity) for one, truth in pairs),
    }


def _quality(graphs: dict[str, AttributedGraph]) -> Section:
    rows, means = [], {}
    for name, graph in graphs.items():
        runs = {
            "default": (graph, Settings()),
            "`--as-published`": (graph, Settings(as_published=True)),
            "default, attributes shuffled": (shuffled(graph, 0), Settings()),
        }
        for run_name, arguments in runs.items():
            means = ten_best(*arguments)
            rows.append([name, run_name, *means.values()])
    return Section(
        "Descriptions on held-out members",
        "Each row has the means of the ten best communities, and how many of them are "
        "significant. Each F1 is against a community's dense group, and all but the fitted one "
        "are over three folds. The baselines get the same groups and folds: a scikit-learn tree "
        "of five splits, and the neighbours of one member, which names no attribute. Each row has "
        "groups of its own. On held-out members descriptions only tie the tree, and links tell "
        "members better than attributes do on facebook and lastfm. The target on facebook is a "
        "score of 700 for each attribute, and five significant communities. The defaults were "
        "chosen on these graphs, disney, air-routes and the demo.",
        ("Graph", "Run", *means),
        rows,
    )


def _false_alarms(graphs: dict[str, AttributedGraph]) -> Section:
    rows = []
    for name, graph in graphs.items():
        runs = (
            search(shuffled(graph, 100 + n), [], None, Settings(seed=n), 1) for n in range(_RUNS)
        )
        alarms = sum(run.unlisted > 0 or run.communities[0].significant for run in runs)
        real = search(graph, [], None, Settings(), None).communities
        significant = f"{sum(one.significant for one in real)} of {len(real)}"
        rows.append([name, significant, f"{alarms} of {_RUNS}", alarms <= _RUNS / 20])
    return Section(
        "Descriptions of noise",
        "Runs of `describe --top 0` with the attributes shuffled among the nodes. The target is "
        "that at most 1 in 20 has any significant community.",
        ("Graph", "Significant in the real graph", "Shuffled runs with any", "Met"),
        rows,
    )


def _papers_test(graph: AttributedGraph) -> Section:
    rows, means = [], {}
    for name, choose in (("Dense groups", best_groups), ("Final communities", best_communities)):
        for tags, version in (("real", graph), ("shuffled", shuffled(graph, 0))):
            means = compared(version, choose(version, 0))
            rows.append([name, tags, *means.values()])
    return Section(
        "The paper's test of descriptions",
        "`--as-published` on lastfm: the ten best by community score, each fitted to and scored on "
        "its dense group. The conjunction is found by a beam search on F1, and the tree uses no "
        "more attributes than the description. Shuffled tags reach the same precision and most "
        "of the F1, so this shows that the algorithm fits closely, and not that its descriptions "
        "are true.",
        ("The ten best", "Tags", *means),
        rows,
    )


def _speed(graph: na.Graph) -> Section:
    projected = graph.project()
    terrain = Terrain.of(projected, Settings())
    starts = seeds(terrain)
    truths = [mask(projected, np.array(group)) for group in dense_groups(terrain, starts)]
    tags = projected.attributes.binary.tocsc()

    def trees() -> None:
        for truth in truths:
            DecisionTreeClassifier(max_depth=4, random_state=0).fit(tags, truth)

    ours, theirs = seconds(graph.describe), seconds(trees, repeats=1, warm=False)
    baseline = f"a depth-4 scikit-learn tree for each of {len(truths):,} candidates"
    return Section(
        "Speed of `describe`",
        f"The graph is in memory and the kernels are compiled. The {len(starts):,} starts climb "
        f"to {len(truths):,} distinct groups, and only those count as candidates. Our time "
        "includes the folds and shuffles.",
        SPEED_COLUMNS,
        [within("`describe` on lastfm", ours, baseline, theirs, 3)],
    )
