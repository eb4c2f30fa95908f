"""Nodes of several types in a sentence."""

import numpy as np

from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.nodes import Nodes
from neoanalytics.language.words import counted, joined, noun_of

_TYPES = 3


def introduced(nodes: Nodes, node: int) -> str:
    """A node's name, with its label where the graph has several: `Chai (Product)`."""
    return nodes.shown([node], labelled=is_mixed(nodes))[0]


def is_mixed(nodes: Nodes) -> bool:
    """Whether they are of several types."""
    return len({nodes.main_labels[at] for at in np.flatnonzero(nodes.set_sizes)}) > 1


def make_up(nodes: Nodes, rows: Ints) -> str:
    """Some nodes by their commonest types: `31 orders and 1 customer`."""
    return joined([counted(count, noun) for noun, count, _ in main_types(nodes, rows)])


def main_types(nodes: Nodes, rows: Ints) -> list[tuple[str, int, Bools]]:
    """The commonest types among `rows`, then the rest: a noun, a count, and its label sets."""
    labels, kinds = np.unique(nodes.main_labels, return_inverse=True)
    counts = np.bincount(kinds[nodes.label_set[rows]])
    order = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
    named = order if len(order) <= _TYPES else order[: _TYPES - 1]
    types = [(noun_of(str(labels[at])), int(counts[at]), kinds == at) for at in named]
    if rest := len(rows) - int(counts[named].sum()):
        types.append(("other node", rest, ~np.isin(kinds, named)))
    return types


def some(nodes: Nodes, first: Ints, count: int, most: int) -> str:
    """The `first` few of `count` nodes: `Ann, Bob and 7 more`."""
    names = nodes.shown(first[:most], labelled=False)
    return joined([*names, f"{count - most:,} more"] if count > most else names)
