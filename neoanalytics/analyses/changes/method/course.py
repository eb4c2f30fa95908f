"""Whether a series grows, falls, peaks, dips or is flat.

The tests go by ranks, against the same values in shuffled order. So neither one huge value nor
events that come in bunches make a trend.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np

from neoanalytics.analyses.changes.method.series import Series
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.stats import LEVEL

Shape = Literal["grows", "falls", "peaks", "dips", "flat", "too short"]

FEWEST = 6
"""With fewer periods, even a steady rise is too likely by chance."""
_SHUFFLES = 999
_CUTS = 24
"""A peak's ends are sought among about so many evenly spaced places."""
_SLIGHT = 0.05
"""A difference under this share of the series' scale is no change, however sure it is."""
_SPIKE = 2.0
"""One period is a peak by itself if it is so many times any other, and they are mostly filled."""


@dataclass(frozen=True)
class Course:
    shape: Shape
    stretches: tuple[range, ...] = ()
    """The periods that it compares: the first and last third, or before, during and after."""


def course_of(whole: Series, partial: Bools, seed: int) -> Course:
    """The course of a series in those of its periods that have a value and are not `partial`.

    >>> rising = Series("sum", np.arange(12.0), np.ones(12, int))
    >>> course_of(rising, np.zeros(12, bool), 0)
    Course(shape='grows', stretches=(range(0, 4), range(8, 12)))
    """
    usable = np.flatnonzero(~partial & ~np.isnan(whole.values))
    series, size = whole.values[usable], len(usable)
    if size < FEWEST:
        return Course("too short")

    def found(shape: Shape, *parts: tuple[int, int]) -> Course:
        return Course(shape, tuple(range(usable[a], usable[b - 1] + 1) for a, b in parts))

    def gaps(course: Course) -> Floats:
        """How far the second stretch lies above each other one."""
        levels = np.array([whole.level(own) for own in course.stretches])
        return levels[1] - np.delete(levels, 1)

    ordered, least = np.sort(series), _SLIGHT * whole.scale
    ranks = (ordered.searchsorted(series) + ordered.searchsorted(series, "right") - size) / 2
    shuffled = np.random.default_rng(seed).permuted(np.tile(ranks, (_SHUFFLES, 1)), axis=1)
    tried = np.vstack([ranks, shuffled])
    windows, heights = _windows(tried)
    start, stop = windows[best := int(np.abs(heights[0]).argmax())].tolist()
    sign = np.sign(heights[0, best])
    peak = found("peaks" if sign > 0 else "dips", (0, start), (start, stop), (stop, size))
    if _beyond_chance(np.abs(heights).max(axis=1)) and (sign * gaps(peak) > least).all():
        return peak
    third, slopes = size // 3, tried @ np.arange(size)
    trend = found("grows" if slopes[0] > 0 else "falls", (0, third), (size - third, size))
    if _beyond_chance(np.abs(slopes)) and np.sign(slopes[0]) * gaps(trend)[0] > least:
        return trend
    top = int(series.argmax())
    filled = whole.adds_up and ordered[size // 4] > 0
    if filled and 0 < top < size - 1 and ordered[-1] > _SPIKE * ordered[-2]:
        return found("peaks", (0, top), (top, top + 1), (top + 1, size))
    return Course("flat", trend.stretches)


def _windows(ranks: Floats) -> tuple[Ints, Floats]:
    """Stretches with periods on both sides, and for each row how far each lies above both sides,
    or below both, in standard errors."""
    size = ranks.shape[1]
    cuts = np.unique(np.linspace(1, size - 1, _CUTS).round().astype(np.int64))
    windows = np.array(list(combinations(cuts, 2)))
    (start, stop), sums = windows.T, ranks.cumsum(axis=1)
    before, upto = sums[:, start - 1], sums[:, stop - 1]
    inside = (upto - before) / (stop - start)
    left, right = (
        (inside - total / count) / np.sqrt(1 / count + 1 / (stop - start))
        for total, count in ((before, start), (-upto, size - stop))
    )
    return windows, np.minimum(left, right).clip(min=0) + np.maximum(left, right).clip(max=0)


def _beyond_chance(statistics: Floats) -> bool:
    """Whether the first stands out from the shuffles. A trend and a peak share the level."""
    return bool(np.mean(statistics >= statistics[0]) <= LEVEL / 2)
