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
from dataclasses import dataclass

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints, ranges
from neoanalytics.methods.circles.egonet import Egonet
from neoanalytics.methods.circles.refinement import Circle

_NORMALITY_WEIGHT = 2.0
_TINY = 1e-9


def select(egonet: Egonet, candidates: Sequence[Circle], count: int | None) -> list[Circle]:
    """The circles that the penalty allows, at least one; or `count`, if there are enough."""
    if not candidates:
        return []
    fits = _Fits.of(egonet, candidates)
    penalty = np.log(len(egonet.nodes)) / 2 if count is None else 0.0
    chosen = _local_optimum(fits, penalty, count or len(candidates))
    chosen = _filled(fits, chosen, candidates, count or 1)
    return [candidates[place] for place in chosen]


@dataclass(frozen=True, eq=False)
class _Fits:
    """fit(v, C) for every membership, by candidate, and never below 0."""

    starts: Ints
    candidate: Ints
    member: Ints
    fit: Floats
    node_count: int

    @classmethod
    def of(cls, egonet: Egonet, candidates: Sequence[Circle]) -> "_Fits":
        normality = np.array([circle.normality for circle in candidates])
        known = normality[~np.isnan(normality)]
        baseline = min(0.0, np.median(known)) if len(known) else 0.0
        bonus = _NORMALITY_WEIGHT * np.nan_to_num(normality - baseline)
        friends = [circle.members[circle.members != egonet.ego] for circle in candidates]
        sizes = np.array([len(some) for some in friends])
        candidate = np.repeat(np.arange(len(sizes)), sizes)
        fit = np.concatenate([_belonging(egonet, some) for some in friends]) + bonus[candidate]
        starts = np.concatenate([[0], np.cumsum(sizes)])
        return cls(starts, candidate, np.concatenate(friends), fit.clip(0), len(egonet.nodes))

    def gains(self, chosen: Sequence[int]) -> Floats:
        """What each candidate would add to the reward of `chosen`."""
        best = np.zeros(self.node_count)
        at = self._entries(chosen)
        np.maximum.at(best, self.member[at], self.fit[at])
        return self._by_candidate((self.fit - best[self.member]).clip(0))

    def likeness(self, other: int) -> Floats:
        """Each candidate's Jaccard index with `other`."""
        inside = np.zeros(self.node_count)
        inside[self.member[self._entries([other])]] = 1
        shared, sizes = self._by_candidate(inside[self.member]), np.diff(self.starts)
        return shared / (sizes + sizes[other] - shared)

    def _entries(self, chosen: Sequence[int]) -> Ints:
        places = np.array(chosen, np.int64)
        return ranges(self.starts[places], self.starts[places + 1])

    def _by_candidate(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.starts[:-1])


def _belonging(egonet: Egonet, friends: Ints) -> Floats:
    """For each of `friends`, the share of its friendships among them, less the chance share."""
    first, last = egonet.starts[friends], egonet.starts[friends + 1]
    inside = np.zeros(len(egonet.nodes))
    inside[friends] = 1
    degrees = last - first - 1
    among = np.add.reduceat(
        inside[egonet.neighbours[ranges(first, last)]], np.cumsum(last - first) - (last - first)
    )
    return among / np.maximum(degrees, 1) - degrees.sum() / max(2 * egonet.friendship_count, 1)


def _local_optimum(fits: _Fits, penalty: float, most: int) -> list[int]:
    """Add, swap and drop circles until no such step raises the penalised reward."""
    chosen: list[int] = []
    changed = True
    while changed:
        while len(chosen) < most and (gains := fits.gains(chosen)).max() > penalty + _TINY:
            chosen.append(int(gains.argmax()))
        changed = False
        for circle in list(chosen):
            others = [other for other in chosen if other != circle]
            gains = fits.gains(others)
            if gains.max() < penalty - _TINY:
                chosen, changed = others, True
            elif gains.max() > gains[circle] + _TINY:
                chosen, changed = [*others, int(gains.argmax())], True
    return chosen


def _filled(fits: _Fits, chosen: list[int], candidates: Sequence[Circle], count: int) -> list[int]:
    """Make up `count` with circles that are normal and unlike those already chosen."""
    if len(chosen) >= count:
        return chosen
    normality = np.nan_to_num([circle.normality for circle in candidates], nan=-1.0)
    nearest = np.max([np.zeros(len(candidates)), *map(fits.likeness, chosen)], axis=0)
    while len(chosen) < min(count, len(candidates)):
        worth = normality - nearest
        worth[chosen] = -np.inf
        chosen = [*chosen, int(worth.argmax())]
        nearest = np.maximum(nearest, fits.likeness(chosen[-1]))
    return chosen
