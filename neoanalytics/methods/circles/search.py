"""An ego's circles from start to finish."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeVar

import numpy as np

from neoanalytics.graph.arrays import Ints
from neoanalytics.methods.circles.egonet import Egonet
from neoanalytics.methods.circles.refinement import Circle, appraise, refine
from neoanalytics.methods.circles.selection import select
from neoanalytics.methods.circles.starts import grown_starts, structural_starts
from neoanalytics.methods.communities.arrays import GraphArrays

Starts = Literal["both", "structural", "grown"]
Item = TypeVar("Item")

_LOYALTIES = (0.0, 1.0)
"""Each start is refined freely, which often leaves its core, and again keeping most members."""

_SEEDS = 20
_SEEDS_A_CIRCLE = 4


@dataclass(frozen=True)
class Search:
    count: int | None = None
    norm: Literal["l1", "l2"] = "l1"
    starts: Starts = "both"


def find_circles(
    graph: GraphArrays, egonet: Egonet, search: Search, random: np.random.Generator
) -> list[Circle]:
    """Refine many starts by Algorithm 1 and choose among the outcomes. The largest comes first."""
    groups = [] if search.starts == "grown" else structural_starts(egonet, random)
    if search.starts != "structural":
        groups += grown_starts(graph, egonet, _seed_count(egonet, search), random)
    starts = appraise(graph, egonet, _distinct(groups, groups), search.norm)
    loyalties = np.repeat(_LOYALTIES, len(starts))
    refined = refine(graph, egonet, starts * len(_LOYALTIES), search.norm, loyalties)
    candidates = _distinct(refined, [circle.members for circle in refined])
    chosen = select(egonet, candidates, search.count)
    return sorted(chosen, key=lambda circle: (-len(circle.members), circle.members.tolist()))


def _seed_count(egonet: Egonet, search: Search) -> int:
    """A few besides the structural starts, more without them, and enough for `count`."""
    friends = len(egonet.nodes) - 1
    usual = min(friends, _SEEDS if search.starts == "both" else 10 * _SEEDS)
    return max(usual, _SEEDS_A_CIRCLE * (search.count or 0))


def _distinct(items: Sequence[Item], members: Sequence[Ints]) -> list[Item]:
    """One of `items` for each set of `members`."""
    return list({some.tobytes(): item for item, some in zip(items, members, strict=True)}.values())
