"""The chance of so extreme a value, judged by the tail of the values themselves.

Within the data it is the share of values that are as large. Beyond, the tail is continued as an
exponential if it is light, and else as a power law, so the hubs of a heavy-tailed graph are no
surprise. The gaps between the largest values, each times its rank, estimate how fast the tail falls
(Rényi, "On the theory of order statistics", 1953).
"""

import numpy as np

from neoanalytics.graph.arrays import Floats

SMALLEST = 1e-30  # a chance of 0 would give an infinite score
_NARROWING = 5  # windows shrink by this factor, so that a few of them span any size
_FEWEST_GAPS = (6, 30)  # fewer give no steady slope, and more reach into the bulk
"""The outermost window is a fifth of the values, within these bounds."""
_LIGHT = 1.25  # an exponential tail gives 1, and the rest allows for noise
"""A tail is light if its outermost gaps are no wider than this, against those of the whole half."""
_LEAST_SCALE = 0.3  # or among nearly equal values, the next one would seem impossible
"""No tail falls faster than by e in this part of a unit."""


def upper_chances(values: Floats, unit: float, *, trimmed: float = 0.0) -> Floats:
    """(n,) the chance that another value of the same source is at least as large as each.

    Differences below `unit` mean nothing, such as 1 for counts. The largest share `trimmed` has no
    say in the tail, so that a whole group cannot hide itself.

    >>> chances = upper_chances(np.array([1.0, 2, 3] * 100 + [25]), 1)
    >>> chances[:3].round(2).tolist(), bool(chances[-1] < 1e-9)
    ([1.0, 0.67, 0.34], True)
    """
    size = len(values)
    distinct, place, counts = _tally(values)
    at_least = np.cumsum(counts[::-1])[::-1]
    falling = _untied(distinct, counts, unit)[::-1]
    centre, skipped = falling[size // 2], int(trimmed * size)
    windows = [size // 2]
    fewest = max(int(np.clip(size // _NARROWING, *_FEWEST_GAPS)), 4 * skipped)  # most are kept
    while windows[-1] > fewest:
        windows.append(max(windows[-1] // _NARROWING, fewest))
    top, asked = falling[: size // 2 + 1] - centre, distinct - unit / 2 - centre
    least = np.full(len(top), _LEAST_SCALE * unit)
    light = _scale(top, windows[-1], skipped) < _LIGHT * _scale(top, windows[0], skipped)
    if not light:
        knee = max(top[size // _NARROWING], unit)
        least /= np.hypot(top, knee)
        top, asked = np.arcsinh(top / knee), np.arcsinh(asked / knee)
    outer = windows[1:] or windows
    far = np.flatnonzero(asked > top[outer[-1]])
    fitted = np.zeros(len(far))
    for window in outer:
        gaps = window - skipped
        scale = max(_scale(top, window, skipped), least[window])
        beyond = (1 + (asked[far] - top[window]) / (gaps * scale)) ** -float(gaps)
        fitted = np.maximum(fitted, beyond * (window + 1) / size)
    chances = at_least / size
    chances[far] = np.minimum(fitted, chances[far[0] - 1] if len(far) else 1)
    return np.asarray(chances.clip(min=SMALLEST)[place])


def two_sided_chances(values: Floats, unit: float) -> Floats:
    """(n,) the chance of a value as far out, on either side."""
    return (2 * np.minimum(upper_chances(values, unit), upper_chances(-values, unit))).clip(max=1)


def rule_chance(share: Floats | float) -> Floats:
    """What stands for a chance where a `share` of the peers break a rule that the others keep.

    No distribution says how likely that is. By the cube, one exception in a hundred stands out
    among a few thousand nodes, and one in twenty never does.
    """
    return np.asarray(share, np.float64) ** 3


def _tally(values: Floats) -> tuple[Floats, np.ndarray, np.ndarray]:
    """The distinct values, each value's place among them, and their counts."""
    low = values.min()
    if values.max() - low < 4 * len(values):
        whole = (values - low).astype(np.int64)
        if (whole + low == values).all():
            counts = np.bincount(whole)
            present = counts > 0
            return np.flatnonzero(present) + low, (np.cumsum(present) - 1)[whole], counts[present]
    return np.unique(values, return_inverse=True, return_counts=True)


def _untied(distinct: Floats, counts: np.ndarray, unit: float) -> Floats:
    """All values, ascending, with equal ones spread evenly over a unit."""
    width = min(unit, np.diff(distinct).min(initial=unit))
    sizes = np.repeat(counts, counts)
    within = np.arange(len(sizes)) - np.repeat(np.cumsum(counts) - counts, counts)
    return np.asarray(np.repeat(distinct, counts) + width * ((within + 0.5) / sizes - 0.5))


def _scale(falling: Floats, window: int, skipped: int) -> float:
    """The mean of the first gaps times their ranks, but for the largest, which may be an outlier's.

    The second largest stands in for it, which leaves an exponential tail's estimate unbiased.
    """
    gaps = (-np.diff(falling[: window + 1]) * np.arange(1, window + 1))[skipped:]
    second, largest = np.partition(gaps, -2)[-2:]
    return float((gaps.sum() - largest + second) / (len(gaps) - 1))
