"""What each relationship type joins, and whether its direction seems to mean anything."""

from dataclasses import astuple

import numpy as np

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.model import Join
from neoanalytics.graph.typed import TypedGraph

BOTH_WAYS = "nearly every one is stored in both directions"

_TRIED = 400
_FEWEST = 30
_NEARLY_ALL = 0.95


def main_labels(graph: TypedGraph) -> tuple[list[str], Ints]:
    """The main labels, and each node's entry in them."""
    names = sorted(set(graph.nodes.main_labels))
    entries = np.array([names.index(name) for name in graph.nodes.main_labels], np.int64)
    return names, entries[graph.nodes.label_set]


def joins_of(graph: TypedGraph) -> tuple[Join, ...]:
    """Each type's relationships by the main labels at their ends, largest first."""
    kept = graph.memo.value("joins", lambda: list(map(astuple, _joins(graph))))
    return tuple(Join(*join) for join in kept)


def _joins(graph: TypedGraph) -> list[Join]:
    names, label = main_labels(graph)
    joins = []
    for kind in graph.types:
        start, end = graph.start[graph.span(kind)], graph.end[graph.span(kind)]
        both = label[start] * len(names) + label[end]
        for pair in np.flatnonzero(np.bincount(both)).tolist():
            tails, heads = start[both == pair], end[both == pair]
            new_tail = np.diff(tails, prepend=-1) != 0  # they are sorted by start, then end
            pairs = np.count_nonzero(new_tail | (np.diff(heads, prepend=-1) != 0))
            sizes = [
                len(tails),
                int(pairs),
                int(new_tail.sum()),
                int((np.bincount(heads) > 0).sum()),
            ]
            first, second = divmod(pair, len(names))
            joins.append(Join(names[first], kind, names[second], *sizes))
    return sorted(joins, key=lambda join: -join.count)


def doubts_of(graph: TypedGraph) -> dict[str, str]:
    """The types that are not declared symmetric but look it, by a few of their relationships."""
    return dict(graph.memo.value("doubts", lambda: _doubts(graph)))


def _doubts(graph: TypedGraph) -> dict[str, str]:
    doubts = {}
    for kind in graph.types:
        start, end = graph.start[graph.span(kind)], graph.end[graph.span(kind)]
        if kind not in graph.symmetric and len(start) >= _FEWEST:
            tried = np.unique(np.linspace(0, len(start) - 1, _TRIED).astype(np.int64))
            if reason := _doubt(graph, start, end, tried):
                doubts[kind] = reason
    return doubts


def _doubt(graph: TypedGraph, start: Ints, end: Ints, tried: Ints) -> str | None:
    tails, heads, nodes = start[tried], end[tried], graph.nodes
    mains = np.array(nodes.main_labels, object)
    if np.mean(mains[nodes.label_set[tails]] == mains[nodes.label_set[heads]]) < _NEARLY_ALL:
        return None
    firsts, stops = np.searchsorted(start, heads), np.searchsorted(start, heads, side="right")
    returned = sum(
        (at := first + end[first:stop].searchsorted(tail)) < stop and end[at] == tail
        for first, stop, tail in zip(firsts.tolist(), stops.tolist(), tails, strict=True)
    )
    if returned >= _NEARLY_ALL * len(tried):
        return BOTH_WAYS
    branching = min(len(start) / np.count_nonzero(np.bincount(side)) for side in (start, end))
    for column in (nodes.keys, nodes.names) if branching > 1.5 else ():
        if np.mean(column[tails] < column[heads]) >= _NEARLY_ALL:
            return "nearly every one runs in alphabetical order"
        pairs = zip(column[tails], column[heads], strict=True)
        if np.mean([(len(a), a) < (len(b), b) for a, b in pairs]) >= _NEARLY_ALL:
            return "nearly every one runs from a lower number to a higher"
    return None
