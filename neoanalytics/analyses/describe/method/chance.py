"""The shuffle test: is a description better than the best that the search gets out of noise?

The *evidence* for a description of a dense group is −log of the chance that as many random nodes
overlap the group as much, less a price for each condition. The attributes are shuffled among the
nodes of each type, every candidate group is described again, and the best evidence of any group in
any shuffle is the bar.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import log
from operator import or_

import numpy as np
from scipy import sparse

from neoanalytics import parallel
from neoanalytics.analyses.describe.method.bitsets import bits_of
from neoanalytics.analyses.describe.method.climbing import Climber, community_score
from neoanalytics.analyses.describe.method.growth import growing
from neoanalytics.analyses.describe.method.mining import Group, Terrain
from neoanalytics.analyses.describe.method.outcome import Described
from neoanalytics.graph.arrays import Ints
from neoanalytics.query.expression import conditions
from neoanalytics.stats import FEWEST_DRAWS, MOST_DRAWS
from neoanalytics.stats.chance import log_ways, shuffled_within
from neoanalytics.stats.groups import listed_membership

_MARGIN = log(10)
"""Beating 19 shuffles would let one run in 20 through. Ten times their odds lets far fewer."""
_FIRST_SHUFFLES = 2  # in noise these already reach the bar, which spares the rest


@dataclass(frozen=True, eq=False)
class Trial:
    """One search, to be repeated on shuffled attributes."""

    terrain: Terrain
    kinds: Ints
    """Each node's type."""
    groups: Sequence[Group]
    """The dense groups that were described."""
    sets: Sequence[Ints] = ()
    """Starts that may have been chosen by their attributes, and so move with them too."""

    def significant(self, found: Sequence[Described], scheduler: str | None = None) -> list[bool]:
        """Whether each of `found` clears the bar.

        Shuffles skip the alternation and the polishing. So that these gain a community nothing,
        it counts for no more than the first description of the group that it is judged on.
        """
        judge = _Judge(self.terrain, self.kinds)
        homes = listed_membership(self.groups, len(self.kinds)).T.tocsr()
        evidence = [self._evidence(judge, homes, community) - _MARGIN for community in found]
        bar, seeds = 0.0, range(FEWEST_DRAWS)
        for some in (seeds[:_FIRST_SHUFFLES], seeds[_FIRST_SHUFFLES:]):
            if max(evidence, default=0) > bar:
                batches = [(seed, bar) for seed in some]
                bars = parallel.map_batches(
                    _best_by_chance, self, batches, description="Shuffling", scheduler=scheduler
                )
                bar = max(bars)
        return [value > bar for value in evidence]

    def beyond_chance(self, asked: Described) -> bool:
        """For a query that no search chose: whether it selects more edges than in any shuffle."""
        moved = (self.shuffle(seed)[asked.members] for seed in range(MOST_DRAWS))
        return all(community_score(self.terrain.adjacency, nodes) < asked.score for nodes in moved)

    def shuffle(self, seed: int) -> Ints:
        """For each node, the node of its type whose attributes it takes."""
        random = np.random.default_rng([self.terrain.settings.seed, seed, FEWEST_DRAWS])
        return shuffled_within(self.kinds, random.permutation(len(self.kinds)))

    def _evidence(self, judge: "_Judge", homes: sparse.csr_array, found: Described) -> float:
        chosen = bits_of(found.members, len(self.kinds))
        count = len({condition for condition, _ in conditions(found.query)})
        near = [np.array(self.groups[at]) for at in np.unique(homes[found.members].indices)]
        best = 0.0
        for own, place in sorted(
            ((judge.evidence(group, chosen, count), place) for place, group in enumerate(near)),
            reverse=True,
        ):
            if own > best:
                best = min(own, judge.best_described(near[place], best))
        return best


class _Judge:
    """Weighs evidence within each type of node, so that a type alone is none."""

    def __init__(self, terrain: Terrain, kinds: Ints) -> None:
        self._terrain, self._kinds, self._sizes = terrain, kinds, np.bincount(kinds).tolist()
        self._of_kind: dict[int, int] = {}

    def evidence(self, group: Ints, chosen: int, count: int) -> float:
        """The evidence for a description of `count` conditions that selects the nodes `chosen`."""
        return self._weighed(self._parts(group), chosen, count)

    def best_described(self, group: Ints, floor: float) -> float:
        """The most evidence at any length of the group's description, or `floor` if higher.

        It may take any number of the cells that are richest in members, not only the majorities.
        """
        vocabulary, parts = self._terrain.vocabulary, self._parts(group)
        members = sum(inside for _, _, inside in parts)
        if (perfect := self._weighed(parts, members, 1)) <= floor:
            return floor
        items, settings = vocabulary.items_for(group), self._terrain.settings
        for holders, cells in growing(items, members, settings, thrifty=True):
            cells = sorted(cells, key=lambda cell: -(cell & members).bit_count() / cell.bit_count())
            for richest in accumulate(cells, or_):
                floor = max(floor, self._weighed(parts, richest, len(holders)))
            if perfect - vocabulary.price * len(holders) <= floor:
                break
        return floor

    def _parts(self, group: Ints) -> list[tuple[int, int, int]]:
        """For each type in `group`: its size, its nodes, and those of them in `group`."""
        size, kinds = len(self._kinds), set(self._kinds[group].tolist())
        for kind in kinds - self._of_kind.keys():
            self._of_kind[kind] = bits_of(np.flatnonzero(self._kinds == kind), size)
        members = bits_of(group, size)
        return [(self._sizes[k], self._of_kind[k], self._of_kind[k] & members) for k in kinds]

    def _weighed(self, parts: list[tuple[int, int, int]], chosen: int, count: int) -> float:
        surprises = (
            surprise(size, *map(int.bit_count, (inside, nodes & chosen, inside & chosen)))
            for size, nodes, inside in parts
        )
        return sum(surprises) - count * self._terrain.vocabulary.price


def surprise(size: int, members: int, chosen: int, hits: int) -> float:
    """−log of the hypergeometric chance of `hits`, or 0 if that is no more than expected.

    >>> round(surprise(10, 2, 2, 2), 4) == round(log(45), 4)
    True
    """
    if hits * size <= members * chosen:
        return 0.0
    return (
        log_ways(size, chosen) - log_ways(members, hits) - log_ways(size - members, chosen - hits)
    )


def _best_by_chance(trial: Trial, batch: tuple[int, float]) -> float:
    """The bar after one more shuffle. Moving the groups saves building the items again."""
    (seed, bar), terrain = batch, trial.terrain
    donors, judge = trial.shuffle(seed), _Judge(terrain, trial.kinds)
    groups = [np.array(group) for group in trial.groups]
    if trial.sets:
        climber, takers = Climber(terrain.adjacency, terrain.priority), np.argsort(donors)
        climbs = (climber.climb(takers[nodes]) for nodes in trial.sets)
        groups += [group for group, score in climbs if score > 0]
    for group in groups:
        bar = judge.best_described(donors[group], bar)
    return bar
