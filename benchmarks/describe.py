"""`describe` on lastfm: its descriptions against simpler ones, and its time against trees."""

from statistics import fmean

import numpy as np
from scipy import sparse
from sklearn.tree import DecisionTreeClassifier

import neoanalytics as na
from benchmarks.harness import SPEED_COLUMNS, Section, dataset, seconds, within
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.methods.describe.mining import Terrain, dense_groups, describe_group
from neoanalytics.methods.describe.outcome import Described, Settings
from neoanalytics.methods.describe.search import search, seeds

_SEEDS = range(3)
_CONJUNCTION_BEAM = 6


def run() -> list[Section]:
    folder = dataset("lastfm")
    graph = na.from_files(folder / "nodes.csv", folder / "relationships.csv")
    return [_quality(graph.project()), _speed(graph)]


def best_groups(graph: AttributedGraph, seed: int, overlap: float = 1.0) -> list[Described]:
    """The descriptions of the ten best dense groups that overlap no more than this."""
    terrain = Terrain.of(graph, Settings(seed=seed))
    chosen: list[set[int]] = []
    for group in map(set, dense_groups(terrain, seeds(terrain))):
        if len(chosen) < 10 and all(len(group & c) <= overlap * len(group | c) for c in chosen):
            chosen.append(group)
    found = [describe_group(terrain, np.array(sorted(group)), polished=True) for group in chosen]
    assert all(found), "a group without a description would flatter the means"
    return [described for described in found if described]


def best_communities(graph: AttributedGraph, seed: int) -> list[Described]:
    """The ten of `describe --top 0` with the highest community score."""
    found = search(graph, [], None, Settings(seed=seed), None).communities
    return sorted(found, key=lambda one: -one.score)[:10]


def compared(graph: AttributedGraph, found: list[Described]) -> dict[str, float]:
    """The mean fit of descriptions to their dense groups, and that of the baselines."""
    tags = graph.attributes.binary.tocsc()
    truths = [_mask(graph, one.group) for one in found]
    pairs = list(zip(found, truths, strict=True))
    return {
        "Attributes": fmean(one.complexity for one in found),
        "Precision": fmean(one.precision for one in found),
        "Recall": fmean(one.recall for one in found),
        "F1": fmean(_f1(_mask(graph, one.members), truth) for one, truth in pairs),
        "Conjunction F1": fmean(_conjunction_f1(tags, truth) for truth in truths),
        "Tree F1": fmean(_tree_f1(tags, truth, one.complexity) for one, truth in pairs),
    }


def _quality(graph: AttributedGraph) -> Section:
    choices = {
        "Dense groups": lambda seed: best_groups(graph, seed),
        "Dense groups that overlap at most 0.25": lambda seed: best_groups(graph, seed, 0.25),
        "Final communities": lambda seed: best_communities(graph, seed),
    }
    rows, means = [], {}
    for name, choose in choices.items():
        means = compared(graph, [one for seed in _SEEDS for one in choose(seed)])
        ahead = means["F1"] > max(means["Conjunction F1"], means["Tree F1"])
        rows.append([name, *means.values(), means["Precision"] >= 0.95 and ahead])
    return Section(
        "Descriptions on lastfm",
        f"The ten best by community score, as means over {len(_SEEDS)} seeds. The first row is "
        "the paper's test. The target is a precision of 0.95 and a higher F1 than both baselines. "
        "The conjunction is of any number of tags or their negations, found by a beam search on "
        "F1. The tree is scikit-learn's, grown best first for as long as it uses no more "
        "attributes than the description. Each is fitted to, and scored on, the dense group.",
        ("The ten best", *means, "Met"),
        rows,
    )


def _speed(graph: na.Graph) -> Section:
    projected = graph.project()
    terrain = Terrain.of(projected, Settings())
    starts = seeds(terrain)
    truths = [_mask(projected, np.array(group)) for group in dense_groups(terrain, starts)]
    tags = projected.attributes.binary.tocsc()

    def trees() -> None:
        for truth in truths:
            DecisionTreeClassifier(max_depth=4, random_state=0).fit(tags, truth)

    ours, theirs = seconds(graph.describe), seconds(trees, repeats=1, warm=False)
    baseline = f"a depth-4 scikit-learn tree for each of {len(truths):,} candidates"
    return Section(
        "Speed of `describe`",
        f"The graph is in memory and the kernels are compiled. The {len(starts):,} starts climb "
        f"to {len(truths):,} distinct groups, and only those count as candidates.",
        SPEED_COLUMNS,
        [within("`describe` on lastfm", ours, baseline, theirs, 3)],
    )


def _tree_f1(tags: sparse.csc_array, truth: Bools, attributes: int) -> float:
    """The best F1 of the trees that use at most this many attributes."""
    best, leaves = 0.0, attributes + 1
    while True:
        tree = DecisionTreeClassifier(max_leaf_nodes=leaves, random_state=0).fit(tags, truth)
        used = tree.tree_.feature
        if len(np.unique(used[used >= 0])) > attributes:
            return best
        best = max(best, _f1(tree.predict(tags), truth))
        if tree.get_n_leaves() < leaves:
            return best
        leaves += 1


def _conjunction_f1(tags: sparse.csc_array, truth: Bools) -> float:
    """Add tags or their negations to the best few conjunctions for as long as F1 rises."""
    best, beam = 0.0, [np.ones(len(truth), bool)]
    while True:
        longer = {}
        for cover in beam:
            hits, sizes = (cover & truth) @ tags, cover @ tags
            lacking = ((cover & truth).sum() - hits, cover.sum() - sizes)
            for wanted, (hit, size) in ((True, (hits, sizes)), (False, lacking)):
                for tag in np.argsort(-hit / (size + truth.sum()))[:_CONJUNCTION_BEAM]:
                    narrowed = cover & (tags[:, [tag]].toarray().ravel() == wanted)
                    longer[narrowed.tobytes()] = narrowed
        beam = sorted(longer.values(), key=lambda cover: -_f1(cover, truth))[:_CONJUNCTION_BEAM]
        if _f1(beam[0], truth) <= best:
            return best
        best = _f1(beam[0], truth)


def _mask(graph: AttributedGraph, nodes: Ints) -> Bools:
    return np.isin(np.arange(len(graph.nodes)), nodes)


def _f1(chosen: Bools, truth: Bools) -> float:
    return float(2 * (chosen & truth).sum() / (chosen.sum() + truth.sum()))
