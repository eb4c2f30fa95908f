"""Egos' circles from start to finish."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from neoanalytics.analyses.circles.method.egonet import Egonet, TraitReader
from neoanalytics.analyses.circles.method.refinement import Candidates, distinct, refine
from neoanalytics.analyses.circles.method.selection import select
from neoanalytics.analyses.circles.method.starts import grown_starts, structural_starts
from neoanalytics.graph.arrays import Bools

Starts = Literal["both", "structural", "grown"]

_LOYALTIES = (0.0, 1.0)
"""Each start is refined freely, which often leaves its core, and again keeping most members."""

_SEEDS, _SEEDS_ALONE = 20, 200  # without structural starts, the grown ones must find every circle
_SEEDS_A_CIRCLE = 4  # many starts end in the same circle


@dataclass(frozen=True)
class Search:
    count: int | None = None
    norm: Literal["l1", "l2"] = "l1"
    starts: Starts = "both"


def find_circles(
    readers: Sequence[TraitReader], search: Search, randoms: Sequence[np.random.Generator]
) -> list[Bools]:
    """For each egonet, refine many starts by Algorithm 1 and choose among the outcomes."""
    starts = [_starts(each, search, random) for each, random in zip(readers, randoms, strict=True)]
    refined = refine(readers, starts, search.norm, _LOYALTIES)
    return [
        _chosen(reader.egonet, candidates, search.count)
        for reader, candidates in zip(readers, refined, strict=True)
    ]


def _starts(reader: TraitReader, search: Search, random: np.random.Generator) -> Bools:
    kinds = [] if search.starts == "grown" else [structural_starts(reader.egonet, random)]
    if search.starts != "structural":
        kinds.append(grown_starts(reader, _seed_count(reader.egonet, search), random))
    starts = np.concatenate(kinds)
    return starts[distinct(starts)[0]]


def _chosen(egonet: Egonet, candidates: Candidates, count: int | None) -> Bools:
    """The largest comes first."""
    rows = distinct(candidates.inside)[0]
    inside = candidates.inside[rows]
    chosen = select(egonet, inside, candidates.normality[rows], count)
    members = {row: inside[row].nonzero()[0].tolist() for row in chosen}
    return inside[sorted(chosen, key=lambda row: (-len(members[row]), members[row]))]


def _seed_count(egonet: Egonet, search: Search) -> int:
    """A few besides the structural starts, more without them, and enough for `count`."""
    friends = len(egonet.nodes) - 1
    usual = min(friends, _SEEDS if search.starts == "both" else _SEEDS_ALONE)
    return max(usual, _SEEDS_A_CIRCLE * (search.count or 0))
