"""How well `outliers` finds planted nodes, and how often it sees any in clean graphs."""

import numpy as np
from sklearn.ensemble import IsolationForest
from sklearn.metrics import average_precision_score, roc_auc_score

import neoanalytics as na
from benchmarks.harness import Section, dataset
from benchmarks.outliers_graphs import CLEAN, planted, words_of

SEEDS = range(100, 110)
_CLEAN_SEEDS = range(100, 120)


def run() -> list[Section]:
    return [_planted(), _false_alarms()]


def _planted() -> Section:
    folder = dataset("citeseer")
    tables = na.from_files(folder / "nodes.csv", folder / "relationships.csv").tables
    figures: dict[str, list[tuple[float, float]]] = {}
    for seed in SEEDS:
        changed, truth = planted(tables, "words", seed)
        ours = na.Graph(changed).outliers().scores()["score"].loc[changed.keys.to_pylist()]
        words = words_of(changed, "words")
        scores = {
            "`outliers`": ours.to_numpy(),
            "Isolation Forest": -IsolationForest(random_state=seed).fit(words).score_samples(words),
            "Random scores": np.random.default_rng(seed).random(len(truth)),
        }
        for name, own in scores.items():
            both = roc_auc_score(truth, own), average_precision_score(truth, own)
            figures.setdefault(name, []).append(both)
    rows = []
    for name, runs in figures.items():
        (auc, precision), lowest = np.mean(runs, axis=0).tolist(), np.min(runs, axis=0).tolist()
        met = auc >= 0.95 and precision >= 0.70 if name == "`outliers`" else ""
        rows.append([name, auc, lowest[0], precision, lowest[1], met])
    return Section(
        "Planted outliers",
        "In citeseer, five cliques of 15 are planted, and 75 other papers each get the words of "
        "the farthest of 50 random papers. The runs use ten seeds that the method was not "
        "designed on. The baseline, Isolation Forest, is given the papers' words. The targets are "
        "a mean ROC AUC of 0.95 and a mean average precision of 0.70.",
        ("Method", "ROC AUC", "Lowest", "Average precision", "Lowest", "Met"),
        rows,
    )


def _false_alarms() -> Section:
    rows = []
    for name, make in CLEAN.items():
        alarms = sum(na.Graph(make(seed)).outliers().significant for seed in _CLEAN_SEEDS)
        count = len(_CLEAN_SEEDS)
        rows.append([name.capitalize(), f"{alarms} of {count}", alarms <= count / 20])
    return Section(
        "Outliers in clean graphs",
        "`outliers` with its defaults on generated graphs of 900 to 2,000 nodes. The target is "
        "that anything stands out in at most 1 run in 20.",
        ("Graph", "Something stands out", "Met"),
        rows,
    )
