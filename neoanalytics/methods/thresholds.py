"""Round numbers and dates that cut a numeric attribute into ranges."""

import math
from itertools import pairwise

import numpy as np

from neoanalytics.graph.arrays import Floats
from neoanalytics.graph.encoding import SECONDS_A_DAY, Kind

_SHARES = np.array([0, 0.2, 0.5, 1, 2, 3.5, *range(5, 100, 5), 96.5, 98, 99, 99.5, 99.8, 100]) / 100
_MONTHS = (12_000, 1_200, 600, 120, 60, 12, 6, 3, 1)
_SECONDS = (SECONDS_A_DAY, 21_600, 3_600, 900, 60, 1)
_MOST_DAYS = 2_900_000
"""Dates beyond this have no four-digit year, and are rounded as numbers."""


def ladder(kind: Kind, ordered: Floats) -> Floats:
    """Ascending round thresholds for these sorted values, about one to each twentieth of them.

    They lie closer in both tails. Each has values below it, and values at or above it.

    >>> ladder("number", np.array([3.0, 3.0, 17.2, 48.0, 260.0])).tolist()
    [10.0, 40.0, 200.0]
    """
    if not len(ordered):
        return np.empty(0)
    marks = np.unique(ordered[np.round(_SHARES * (len(ordered) - 1)).astype(np.int64)])
    return np.array([roundest(kind, low, high) for low, high in pairwise(marks.tolist())])


def roundest(kind: Kind, low: float, high: float) -> float:
    """The roundest value above `low` and at most `high`. Dates prefer the start of a year.

    >>> roundest("number", 1941, 1957), roundest("number", 0.21, 0.34), roundest("number", -3, 8)
    (1950.0, 0.3, 0.0)
    >>> roundest("date", 10_900, 11_100), roundest("time", 30_000, 33_000)
    (10957.0, 32400.0)
    """
    if kind == "date" and max(-low, high) < _MOST_DAYS:
        month = int(np.datetime64(math.floor(high), "D").astype("M8[M]").astype(np.int64))
        for step in _MONTHS:
            start = np.datetime64(month - (month + 1970 * 12) % step, "M")
            if (day := float(start.astype("M8[D]").astype(np.int64))) > low:
                return day
    if kind in ("date", "time"):
        unit = SECONDS_A_DAY if kind == "date" else 1
        for step in _SECONDS:
            if low < (moment := high * unit // step * step / unit) <= high:
                return float(moment)
    if low < 0 <= high:
        return 0.0
    largest = math.ceil(math.log10(max(-low, high)))
    for power in range(largest, max(largest - 16, -300), -1):
        for multiple in (10, 5, 2):
            size = multiple * 10.0 ** (power - 1)
            if low < (number := round(math.floor(high / size + 1e-9) * size, 1 - power)) <= high:
                return float(number)
    return float(high)
