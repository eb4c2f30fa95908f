"""Plainer ways than `describe` to say who is in a group."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from sklearn.tree import DecisionTreeClassifier

from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.attributed import AttributedGraph

_CONJUNCTION_BEAM = 6
_SPLITS = 5

Guess = Callable[[AttributedGraph, Bools, Bools], Bools]
"""From the graph, the nodes that may be seen and the members among them, a guess at all members."""


def held_out(guess: Guess, graph: AttributedGraph, group: Ints, folds: Ints) -> float:
    """The F1 of a baseline, with each fold guessed from the others."""
    truth, chosen = mask(graph, group), np.zeros(len(folds), bool)
    for fold in np.unique(folds):
        seen = folds != fold
        chosen |= guess(graph, seen, truth & seen) & ~seen
    return f1(chosen, truth)


def small_tree(graph: AttributedGraph, seen: Bools, members: Bools) -> Bools:
    tags = graph.attributes.binary
    tree = DecisionTreeClassifier(max_leaf_nodes=_SPLITS + 1, random_state=0)
    return np.asarray(tree.fit(tags[np.flatnonzero(seen)], members[seen]).predict(tags))


def best_neighbourhood(graph: AttributedGraph, seen: Bools, members: Bools) -> Bools:
    """The neighbours of the one member whose neighbours fit best. It looks at no attribute."""
    fit = (graph.adjacency @ members) / (graph.adjacency @ seen + members.sum())
    return mask(graph, graph.neighbours(int((fit * members).argmax())))


def tree_f1(tags: sparse.csc_array, truth: Bools, attributes: int) -> float:
    """The best F1 of the trees that use at most this many attributes."""
    best, leaves = 0.0, attributes + 1
    while True:
        tree = DecisionTreeClassifier(max_leaf_nodes=leaves, random_state=0).fit(tags, truth)
        used = tree.tree_.feature
        if len(np.unique(used[used >= 0])) > attributes:
            return best
        best = max(best, f1(tree.predict(tags), truth))
        if tree.get_n_leaves() < leaves:
            return best
        leaves += 1


def conjunction_f1(tags: sparse.csc_array, truth: Bools) -> float:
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
        beam = sorted(longer.values(), key=lambda cover: -f1(cover, truth))[:_CONJUNCTION_BEAM]
        if f1(beam[0], truth) <= best:
            return best
        best = f1(beam[0], truth)


def mask(graph: AttributedGraph, nodes: Ints) -> Bools:
    return np.isin(np.arange(len(graph.nodes)), nodes)


def f1(chosen: Bools, truth: Bools) -> float:
    return float(2 * (chosen & truth).sum() / (chosen.sum() + truth.sum()))
