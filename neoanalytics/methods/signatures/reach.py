"""The part of a graph that an ego's paths run through, as a small graph of its own."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from neoanalytics import limits
from neoanalytics.graph.arrays import Ints, distinct
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.signatures.counting import BYTES_PER_ARC
from neoanalytics.methods.signatures.steps import Steps

_LAST: "WeakKeyDictionary[Steps, tuple[tuple[int, ...], Reach]]" = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Reach:
    """Every relationship on a path of up to some length from the ego, and the nodes of those.

    Steps keep their numbers, and nodes and relationships their order. So the ego's own counts,
    examples and traces are those of the whole graph, at a cost that does not depend on its size.
    """

    steps: Steps
    ego: int
    nodes: Ints
    relationships: Ints
    """Where its nodes and relationships are in the whole graph."""

    @classmethod
    def of(cls, steps: Steps, ego: int, length: int) -> "Reach":
        """The last one is remembered, as each view of an ego asks for it again."""
        asked, reach = _LAST.get(steps, ((), None))
        if reach is None or asked[0] != ego or asked[1] < length:
            reach = cls._cut(steps, ego, length)
            _LAST[steps] = (ego, length), reach
        return reach

    @classmethod
    def _cut(cls, steps: Steps, ego: int, length: int) -> "Reach":
        graph = steps.graph
        nodes: Ints = np.array([ego], np.int32)
        places: Ints = np.empty(0, np.int64)
        frontier = nodes
        for _ in range(length):
            ways = graph.leaving, graph.arriving
            found = [places, *(way(span, frontier) for span in graph.spans() for way in ways)]
            limits.MEMORY.check(
                sum(map(len, found)) * BYTES_PER_ARC,
                f"The paths from {graph.nodes.names[ego]!r} need about",
                "Use fewer --steps",
            )
            places = distinct(np.concatenate(found))
            reached = distinct(np.concatenate([nodes, graph.start[places], graph.end[places]]))
            frontier, nodes = np.delete(reached, reached.searchsorted(nodes)), reached
        start, end = (_places(nodes, side[places]) for side in (graph.start, graph.end))
        offsets = places.searchsorted(graph.offsets)
        part = TypedGraph(graph.nodes.take(nodes), graph.types, offsets, start, end)
        return cls(Steps.of(part, steps.symmetric), int(nodes.searchsorted(ego)), nodes, places)


def _places(nodes: Ints, wanted: Ints) -> Ints:
    """Where each of `wanted` stands in the ascending `nodes`."""
    if len(wanted) * 20 < nodes[-1]:  # a search takes some 20 halvings, and a table one pass
        return nodes.searchsorted(wanted).astype(np.int32)
    place = np.empty(nodes[-1] + 1, np.int32)
    place[nodes] = np.arange(len(nodes))
    return place[wanted]
