"""An ego's neighbourhood and its views as data for a drawing, with a hub's neighbours folded."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from neoanalytics import limits
from neoanalytics.analyses.profile.egonet import Egonet
from neoanalytics.analyses.profile.method import first_positions, in_order
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.language.words import plural_of
from neoanalytics.views.blocks import Figure

_CROWD, _HUB = 250, 60
"""A neighbourhood of more nodes than this is folded, as is that of an ego of a higher degree."""
_SMALLEST_FOLD = 13
_OPENABLE = 200
"""This many of a fold's best-linked nodes can be opened. The others are only counted."""
_KEPT_OUT = 6


def abstraction_figure(
    egonet: Egonet, titles: Mapping[str, str], keep: float, distinctive: Sequence[str]
) -> Figure:
    """The views named in `titles`. The first few `distinctive` nodes, by key, are never folded."""
    graph, nodes = egonet.steps.graph, egonet.nodes
    orders = [in_order(egonet.entries, name) for name in titles]
    used, edge_from = first_positions(egonet.steps, egonet.ego, orders)
    drawn = egonet.touched(used)
    start, end = (np.searchsorted(drawn, side[used]) for side in (graph.start, graph.end))
    kind, ego = graph.type_of(used), int(np.searchsorted(drawn, egonet.ego))
    node_from = np.full((len(orders), len(drawn)), len(egonet.entries))
    for row, places in zip(node_from, edge_from, strict=True):
        np.minimum.at(row, np.concatenate([start, end]), np.tile(places, 2))
    alone = np.isin(drawn, [egonet.ego, *nodes.find_all(distinctive[:_KEPT_OUT])])
    fold = _folds(egonet.types_of(drawn), start, end, kind, ego, alone)
    units = int((fold < 0).sum() + fold.max(initial=-1) + 1)
    limits.DRAWN_NODES.check(
        units, f"The page of {egonet.shown!r} would draw", "Use fewer --steps or no --html"
    )
    first, unit, sizes = _units(
        fold, np.bincount(np.append(start, end), minlength=len(drawn)), node_from
    )
    columns = np.vstack([unit[start], unit[end], kind, edge_from])
    edges, counts = (
        np.unique(columns, axis=1, return_counts=True)
        if fold.max() >= 0
        else (columns, np.ones(len(used), int))
    )
    both_ways = {step.type for step in egonet.steps.all if step.direction == 0}
    data: dict[str, Any] = {
        "keep": keep,
        "sequenceCount": len(egonet.entries),
        "ego": unit[ego],
        "nodes": [
            {"label": name, "group": egonet.type_name(node), "ring": node == egonet.ego}
            for name, node in zip(
                nodes.shown(drawn[first], labelled=False), drawn[first].tolist(), strict=True
            )
        ],
        "fold": fold[first],
        "sizes": sizes,
        "folds": [plural_of(nodes.noun(drawn[fold == own])) for own in range(fold.max() + 1)],
        "types": [{"group": name, "directed": name not in both_ways} for name in graph.types],
        "edges": {"source": edges[0], "target": edges[1], "type": edges[2], "count": counts},
        "views": [
            {
                "name": name,
                "title": title,
                "sequences": [egonet.wording.brief(egonet.label, entry.names) for entry in order],
                "from": places,
            }
            for (name, title), order, places in zip(titles.items(), orders, edges[3:], strict=True)
        ],
    }
    hint = " A large node stands for many alike: click it to open it." * bool(data["folds"])
    return Figure(
        "abstraction", data, f"Ctrl and scroll to zoom, drag to move, hover for details.{hint}"
    )


def _folds(types: Ints, start: Ints, end: Ints, kind: Ints, ego: int, alone: Bools) -> Ints:
    """Each node's fold, or -1. Nodes are alike if their type, distance and way in are the same."""
    size = len(types)
    if size <= _CROWD and np.count_nonzero((start == ego) | (end == ego)) <= _HUB:
        return np.full(size, -1)
    tails, heads, kinds = np.append(start, end), np.append(end, start), np.tile(kind, 2)
    distance, way = np.where(np.arange(size) == ego, 0, -1), np.zeros(size, np.int64)
    for depth in range(size):
        arcs = np.flatnonzero((distance[tails] == depth) & (distance[heads] < 0))
        if not len(arcs):
            break
        arcs = arcs[np.argsort(np.bincount(kinds[arcs])[kinds[arcs]], kind="stable")]
        distance[heads[arcs]], way[heads[arcs]] = depth + 1, kinds[arcs]  # the commonest type wins
    _, likeness = np.unique(np.vstack([types, distance, way, alone]), axis=1, return_inverse=True)
    folded = (np.bincount(likeness)[likeness] >= _SMALLEST_FOLD) & ~alone
    fold = np.full(size, -1)
    fold[folded] = np.unique(likeness[folded], return_inverse=True)[1]
    return fold


def _units(fold: Ints, degrees: Ints, node_from: Ints) -> tuple[Ints, Ints, Ints]:
    """What the page holds, the best linked first: one node of each unit, each node's, their sizes.

    A unit is one node, or those past `_OPENABLE` in a fold that appear at the same settings.
    """
    order = np.lexsort((-degrees, fold)) if fold.max() >= 0 else np.arange(len(fold))
    place = np.arange(len(fold))
    beyond = (fold[order] >= 0) & (place - np.searchsorted(fold[order], fold[order]) >= _OPENABLE)
    keys = np.vstack(
        [np.where(beyond, len(fold), place), fold[order], node_from[:, order] * beyond]
    )
    _, first, units, sizes = np.unique(
        keys, axis=1, return_index=True, return_inverse=True, return_counts=True
    )
    unit = np.empty(len(fold), np.int64)
    unit[order] = units
    return order[first], unit, sizes
