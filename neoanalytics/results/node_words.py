"""Nodes of several types in a sentence."""

import numpy as np

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.nodes import Nodes
from neoanalytics.language.words import counted, joined

_TYPES = 3


def introduced(nodes: Nodes, node: int) -> str:
    """A node's name, with its label where the graph has several: `Chai (Product)`."""
    several = len({nodes.main_labels[at] for at in np.flatnonzero(np.bincount(nodes.label_set))})
    return nodes.shown([node], labelled=several > 1)[0]


def make_up(nodes: Nodes, rows: Ints) -> str:
    """Some nodes by their commonest types: `31 orders and 1 customer`."""
    kinds = np.unique(nodes.main_labels, return_inverse=True)[1][nodes.label_set[rows]]
    _, firsts, counts = np.unique(kinds, return_index=True, return_counts=True)
    order = np.argsort(-counts, kind="stable")
    named = order if len(order) <= _TYPES else order[: _TYPES - 1]
    parts = [counted(int(counts[at]), nodes.noun(rows[firsts[at : at + 1]])) for at in named]
    if rest := len(rows) - int(counts[named].sum()):
        parts.append(counted(rest, "other node"))
    return joined(parts)


def some(nodes: Nodes, first: Ints, count: int, most: int) -> str:
    """The `first` few of `count` nodes: `Ann, Bob and 7 more`."""
    names = nodes.shown(first[:most], labelled=False)
    return joined(names + [f"{count - most:,} more"] * (count > most))
