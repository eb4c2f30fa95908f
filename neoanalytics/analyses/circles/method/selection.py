"""Choosing which of many candidate circles to keep, and so how many.

The paper's equation 15 sets a *mean* normality, below 1, against log k for each weight, so it
always keeps one circle. Here the reward is a *sum* over friends, as a likelihood is in BIC:

    Σ over friends v of the best fit(v, C) among v's circles  −  ½ log n × circles,
    fit(v, C) = 2 × (normality of C − baseline)
                + the share of v's friendships that lie in C − the share that chance puts there.

Friendships are those inside the egonet, without the ego's. The baseline is the candidates' median
normality if that is negative, else 0, so that a leaky egonet still gets its circles.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from statistics import median

import numpy as np

from neoanalytics.analyses.circles.method.egonet import Egonet
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.stats import ROUNDING

_NORMALITY_WEIGHT = 2.0  # normality is mostly far below 1, which a share of friendships reaches


def select(egonet: Egonet, candidates: Bools, normality: Floats, count: int | None) -> list[int]:
    """The rows that the penalty allows, at least one; or `count`, if there are enough."""
    if len(candidates) <= 1:
        return list(range(len(candidates)))
    fits = _Fits.of(egonet, candidates, normality)
    penalty = np.log(len(egonet.nodes)) / 2 if count is None else 0.0
    chosen = _local_optimum(fits, penalty, count or len(candidates))
    return _filled(fits, chosen, normality, count or 1)


@dataclass(frozen=True, eq=False)
class _Fits:
    """fit(v, C) for every membership, by candidate, and never below 0."""

    starts: Ints
    sizes: Ints
    member: Ints
    fit: Floats
    node_count: int
    _rows: dict[int, Floats] = field(default_factory=dict)
    _gains: dict[frozenset[int], Floats] = field(default_factory=dict)

    @classmethod
    def of(cls, egonet: Egonet, candidates: Bools, normality: Floats) -> "_Fits":
        known = ~np.isnan(normality)
        baseline = min(0.0, median(normality[known].tolist() or [0.0]))
        bonus = _NORMALITY_WEIGHT * np.where(known, normality - baseline, 0.0)
        candidate, member, ties = egonet.friends_in(candidates)
        degrees = egonet.starts[member + 1] - egonet.starts[member] - 1
        chance = np.bincount(candidate, degrees) / max(2 * egonet.friendship_count, 1)
        fit = ties / np.maximum(degrees, 1) - chance[candidate] + bonus[candidate]
        sizes = np.bincount(candidate)
        return cls(sizes.cumsum() - sizes, sizes, member, np.maximum(fit, 0), len(egonet.nodes))

    def gains(self, chosen: Sequence[int]) -> Floats:
        """What each candidate would add to the reward of `chosen`."""
        if (key := frozenset(chosen)) not in self._gains:
            excess = self.fit
            if chosen:
                best = reduce(np.maximum, map(self._row, chosen))
                excess = np.maximum(excess - best[self.member], 0.0)
            self._gains[key] = np.add.reduceat(excess, self.starts)
        return self._gains[key]

    def likeness(self, other: int) -> Floats:
        """Each candidate's Jaccard index with `other`."""
        inside = np.zeros(self.node_count)
        inside[self.member[self._entries(other)]] = 1
        shared = np.add.reduceat(inside[self.member], self.starts)
        return shared / (self.sizes + self.sizes[other] - shared)

    def _row(self, candidate: int) -> Floats:
        if candidate not in self._rows:
            self._rows[candidate], at = np.zeros(self.node_count), self._entries(candidate)
            self._rows[candidate][self.member[at]] = self.fit[at]
        return self._rows[candidate]

    def _entries(self, candidate: int) -> slice:
        return slice(self.starts[candidate], self.starts[candidate] + self.sizes[candidate])


def _local_optimum(fits: _Fits, penalty: float, most: int) -> list[int]:
    """Add, swap and drop circles until no such step raises the penalised reward."""
    chosen: list[int] = []
    changed = True
    while changed:
        while len(chosen) < most:
            gains = fits.gains(chosen)
            if gains[best := int(gains.argmax())] <= penalty + ROUNDING:
                break
            chosen.append(best)
        changed = False
        for circle in list(chosen):
            others = [other for other in chosen if other != circle]
            gains = fits.gains(others)
            if gains[best := int(gains.argmax())] < penalty - ROUNDING:
                chosen, changed = others, True
            elif gains[best] > gains[circle] + ROUNDING:
                chosen, changed = [*others, best], True
    return chosen


def _filled(fits: _Fits, chosen: list[int], normality: Floats, count: int) -> list[int]:
    """Make up `count` with circles that are normal and unlike those already chosen."""
    nearest, compared = np.zeros(len(normality)), 0
    while len(chosen) < min(count, len(normality)):
        for other in chosen[compared:]:
            nearest = np.maximum(nearest, fits.likeness(other))
        worth = np.where(np.isnan(normality), -1.0, normality) - nearest
        worth[chosen] = -np.inf
        chosen, compared = [*chosen, int(worth.argmax())], len(chosen)
    return chosen
