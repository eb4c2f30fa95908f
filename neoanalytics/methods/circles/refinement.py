"""Algorithm 1: infer each circle's focus, reshape the circle under it, and repeat."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.methods.circles.egonet import Egonet, Traits
from neoanalytics.methods.circles.moves import reshape
from neoanalytics.methods.communities.arrays import Communities, GraphArrays
from neoanalytics.methods.communities.normality import ROUNDING, Merits, Norm
from neoanalytics.methods.communities.tallies import tally
from neoanalytics.parallel import spans

STEERING = 20
"""At most this many attributes of a focus, the heaviest, steer the moves."""

_CELLS = 2**22


@dataclass(frozen=True, eq=False)
class Circle:
    members: Ints
    """Places in the egonet, ascending, with the ego's."""
    normality: float
    """NaN if no member has an attribute."""
    attributes: Ints
    weights: Floats
    shares: Floats
    """The focus, heaviest first, with the members' mean value of each attribute."""


def appraise(
    graph: GraphArrays, egonet: Egonet, groups: Sequence[Ints], norm: Norm
) -> list[Circle]:
    """Each group with its best focus and the normality under it."""
    merits = Merits.of(graph, tally(graph, Communities.of([egonet.nodes[g] for g in groups])))
    weights = merits.weights(norm)
    return [
        Circle(group, normality, merits.attribute[at], weights[at], merits.mean[at])
        for group, normality, at in zip(
            groups, merits.normality(weights).tolist(), merits.focus(weights), strict=False
        )
    ]


def refine(
    graph: GraphArrays,
    egonet: Egonet,
    starts: Sequence[Circle],
    norm: Norm,
    loyalty: float | Floats,
) -> list[Circle]:
    """Improve each start until neither a new focus nor a move raises its normality.

    The objective is the normality less `loyalty` times the share of the start's members that
    were dropped; each start may have its own. At 0, this is the printed algorithm.
    """
    loyalties = np.broadcast_to(loyalty, len(starts))
    return [
        circle
        for span in affordable(egonet, len(starts))
        for circle in _refine_together(graph, egonet, starts[span], norm, loyalties[span])
    ]


def affordable(egonet: Egonet, count: int) -> list[slice]:
    """Cut `count` circles into batches whose `Traits` stay small, however large the egonet."""
    return spans(count, max(1, _CELLS // (STEERING * len(egonet.nodes))))


def _refine_together(
    graph: GraphArrays, egonet: Egonet, starts: Sequence[Circle], norm: Norm, loyalties: Floats
) -> list[Circle]:
    circles = list(starts)
    prices = np.zeros((len(starts), len(egonet.nodes)))
    for price, start, loyalty in zip(prices, starts, loyalties, strict=True):
        price[start.members] = -loyalty / len(start.members)

    def worth(place: int, circle: Circle) -> float:
        return circle.normality - float(prices[place, circle.members].sum())

    def reshaped(place: int, traits: Traits) -> Ints:
        circle = circles[place]
        steering = traits.only(circle.attributes[:STEERING])
        return reshape(egonet, steering, circle.weights[:STEERING], circle.members, prices[place])

    active = [place for place, circle in enumerate(circles) if len(circle.attributes)]
    while active:
        wanted = np.concatenate([circles[place].attributes[:STEERING] for place in active])
        traits = Traits.of(graph, egonet, wanted)
        moved = {
            place: members
            for place in active
            if not np.array_equal(members := reshaped(place, traits), circles[place].members)
        }
        tried = appraise(graph, egonet, list(moved.values()), norm) if moved else []
        better = {
            place: circle
            for place, circle in zip(moved, tried, strict=True)
            if worth(place, circle) > worth(place, circles[place]) + ROUNDING
        }
        circles = [better.get(place, circle) for place, circle in enumerate(circles)]
        active = list(better)
    return circles
