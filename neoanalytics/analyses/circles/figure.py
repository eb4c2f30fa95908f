"""The data of the explorer, the page on which users browse circles and build a summary."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

import numpy as np

from neoanalytics import limits
from neoanalytics.analyses.circles.method.placement import place
from neoanalytics.analyses.circles.method.summary import Offer, Weights
from neoanalytics.analyses.score.figure import EDGES_A_NODE, drawn_edges, drawn_traits
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.finding import way_to_say
from neoanalytics.graph.nodes import Nodes
from neoanalytics.results.traits import Trait
from neoanalytics.views.blocks import Figure

MOST_CIRCLES = 300

_USUAL_SUMMARY = 5


class Explored(Protocol):
    """A circle."""

    @property
    def id(self) -> int: ...
    @property
    def ego(self) -> str: ...
    @property
    def normality(self) -> float | None: ...
    @property
    def focus(self) -> Mapping[str, float]: ...
    @property
    def traits(self) -> Sequence[Trait]: ...
    @property
    def significant(self) -> bool: ...
    @property
    def given(self) -> Any: ...


def explorer_figure(
    circles: Sequence[Explored],
    offer: Offer,
    picked: Sequence[int],
    by_merit: Sequence[int],
    weights: Weights,
    nodes: Nodes,
    graph: AttributedGraph | None,
) -> Figure:
    """The `picked` circles and the first `by_merit`. With `graph`, also the one ego's network."""
    ids = sorted(list(dict.fromkeys([*picked, *by_merit]))[:MOST_CIRCLES])
    egos = nodes.find_all(circles[at].ego for at in ids)
    friends = [
        offer.members[at][offer.members[at] != ego] for at, ego in zip(ids, egos, strict=True)
    ]
    around = [] if graph is None else [graph.neighbours(int(egos[0]))]
    known = np.unique(np.concatenate([egos, *friends, *around]))

    def entry(circle: Explored, ego: int, point: Sequence[float]) -> dict[str, Any]:
        members = offer.members[circle.id]
        if graph is not None:
            members = members[np.argsort(-graph.degrees[members], kind="stable")]
        return {
            "id": circle.id,
            "ego": np.searchsorted(known, ego),
            "members": np.searchsorted(known, members),
            "normality": circle.normality,
            "focus": list(circle.focus.items()),
            "traits": drawn_traits(circle.traits),
            "marked": circle.traits[0].attribute if circle.traits else None,
            "significant": circle.significant,
            "given": circle.given.name if circle.given else None,
            "x": round(point[0], 4),
            "y": round(point[1], 4),
        }

    points = place(friends).tolist()
    data = {
        "keys": [way_to_say(nodes, node) for node in known],
        "names": _names(nodes, known),
        "nodeCount": offer.node_count,
        "focusCount": max(1, offer.focus.max() + 1),
        "circles": list(map(entry, (circles[at] for at in ids), egos, points)),
        "count": min(len(picked) or _USUAL_SUMMARY, len(ids)),
        "weights": weights,
        "network": None if graph is None else _network(graph, known, known[known != egos[0]]),
    }
    caption = ""
    if len(ids) < len(circles):
        caption = f"The page holds the {len(ids)} most normal of {len(circles):,} circles."
    return Figure("explorer", data, caption)


def _names(nodes: Nodes, known: Ints) -> list[str]:
    """Bare captions where they tell the nodes apart, since a drawing has little room."""
    names = nodes.names[known].tolist()
    return names if len(set(names)) == len(names) else nodes.shown(known, labelled=False)


def _network(graph: AttributedGraph, known: Ints, friends: Ints) -> dict[str, Any]:
    """The friends and their friendships, or as many as may be drawn."""
    room = limits.DRAWN_NODES.value
    drawn = np.sort(friends[np.argsort(-graph.degrees[friends], kind="stable")[:room]])
    first, second, total = drawn_edges(graph, drawn, room * EDGES_A_NODE)
    return {
        "nodes": np.searchsorted(known, drawn),
        "edges": np.column_stack([first, second]),
        "whole": len(drawn) == len(friends) and len(first) == total,
    }
