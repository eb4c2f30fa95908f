"""The data of the figure that draws a community inside its boundary."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

import numpy as np
from scipy import sparse

from neoanalytics import limits
from neoanalytics.analyses.score.method.boundary import Boundary
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.language.words import percent
from neoanalytics.results.traits import Trait
from neoanalytics.views.blocks import Figure

MOST_DRAWN = 20
"""Communities on one page."""
EDGES_A_NODE = 4
"""A drawing has at most this many edges for each node that the limit allows."""

_SHOWN_FOCUS = 8


class Drawn(Protocol):
    """A scored community."""

    @property
    def id(self) -> str: ...
    @property
    def members(self) -> Sequence[str]: ...
    @property
    def focus(self) -> Mapping[str, float]: ...
    @property
    def traits(self) -> Sequence[Trait]: ...


def boundary_figure(
    graph: AttributedGraph, communities: Sequence[Drawn], names: Sequence[str], egonets: bool
) -> Figure:
    """The first `MOST_DRAWN` communities, one at a time."""
    drawn = communities[:MOST_DRAWN]
    wanted = {name for community in drawn for name in community.focus}
    columns = {name: at for at, name in enumerate(graph.attributes.names) if name in wanted}
    drawings = [
        _drawing(graph, community, columns, egonets) | {"name": name}
        for community, name in zip(drawn, names, strict=True)
    ]
    caption = (
        "Members are inside the ring, and their outside neighbours on it. A dashed edge is "
        "exonerated: it is expected between such busy nodes, or its ends differ in the focus."
    )
    if len(drawn) < len(communities):
        caption += f" The first {len(drawn)} of {len(communities):,} are drawn."
    return Figure("boundary", {"communities": drawings}, caption)


def drawn_traits(traits: Sequence[Trait]) -> list[list[str]]:
    return [[trait.phrase, percent(trait.share), percent(trait.elsewhere)] for trait in traits]


def drawn_edges(graph: AttributedGraph, nodes: Ints, most: int) -> tuple[Ints, Ints, int]:
    """The places in `nodes` of the ends of up to `most` edges among them, and how many exist."""
    first, second = sparse.triu(graph.adjacency[nodes][:, nodes]).nonzero()
    kept = _evenly(len(first), most)
    return first[kept], second[kept], len(first)


def _drawing(
    graph: AttributedGraph, community: Drawn, columns: dict[str, int], egonet: bool
) -> dict[str, Any]:
    members, room = graph.nodes.find_all(community.members), limits.DRAWN_NODES.value
    focus = {columns[name]: weight for name, weight in community.focus.items()}
    boundary = Boundary.of(graph, members, focus)
    outsiders = np.unique(boundary.outsider)
    inner = _busiest(graph, members, max(room - len(outsiders), room // 2, 1))
    reached = boundary.outsider[np.isin(boundary.member, inner)]
    outer, ties = np.unique(reached, return_counts=True)
    outer = np.sort(outer[np.argsort(-ties, kind="stable")[: max(room - len(inner), 0)]])
    cut = np.flatnonzero(np.isin(boundary.member, inner) & np.isin(boundary.outsider, outer))
    cut = cut[_evenly(len(cut), room * EDGES_A_NODE // 2)]
    outer = np.unique(boundary.outsider[cut])
    first, second, _ = drawn_edges(graph, inner, room * EDGES_A_NODE - len(cut))
    nodes = np.concatenate([inner, outer])
    marked = _marked(graph, community, focus)
    scores = ("size", "edges", "cut", "normality", "exonerated", "conductance", "density")
    return {name: getattr(community, name) for name in scores} | {
        "reason": getattr(community, "reason", None),
        "focus": list(community.focus.items())[:_SHOWN_FOCUS],
        "focusSize": len(focus),
        "traits": drawn_traits(community.traits),
        "marked": marked and marked.attribute,
        "boundarySize": len(outsiders),
        "ego": graph.nodes.keys[nodes].tolist().index(community.id)
        if egonet and community.id in graph.nodes.keys[inner]
        else None,
        "inside": len(inner),
        "names": graph.nodes.shown(nodes),
        "degrees": graph.degrees[nodes],
        "values": marked.holders(graph.attributes.take(nodes)) if marked else None,
        "inner": np.column_stack([first, second]),
        "outward": {
            "member": np.searchsorted(inner, boundary.member[cut]),
            "outsider": len(inner) + np.searchsorted(outer, boundary.outsider[cut]),
            "surprise": boundary.surprise[cut].round(3),
            "agreement": boundary.agreement[cut].round(3),
        },
    }


def _marked(graph: AttributedGraph, community: Drawn, focus: Mapping[int, float]) -> Trait | None:
    """What colours the nodes: the first trait, or else the first of the focus if it is a value."""
    values = [at for at in list(focus)[:1] if at >= graph.attributes.numeric_count]
    own = graph.attributes
    focused = (Trait(str(own.names[at]), 0, 0, own.phrase(at)) for at in values)
    return next(iter([*community.traits, *focused]), None)


def _busiest(graph: AttributedGraph, members: Ints, most: int) -> Ints:
    inner_degrees = np.diff(graph.adjacency[members][:, members].indptr)
    return np.sort(members[np.argsort(-inner_degrees, kind="stable")[:most]])


def _evenly(count: int, most: int) -> Ints:
    return np.arange(count) if count <= most else np.arange(most) * count // most
