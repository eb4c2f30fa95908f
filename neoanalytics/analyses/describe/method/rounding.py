"""Round thresholds: the numbers, dates and times at which a description may cut."""

import numpy as np

from neoanalytics.graph.arrays import Floats
from neoanalytics.graph.encoding import SECONDS_A_DAY, Kind

_BULK = (0.1, 0.9)  # quantiles, so that a few extreme values do not make every step coarse
_STEPS = 10  # fewer could not set a small group apart
"""The bulk of an attribute's values spans at least this many round ones."""
_SECONDS = (SECONDS_A_DAY, 3600, 600, 60, 1)
_DAYS_OF = {"Y": 365, "M": 30}
_FARTHEST_DAY = 1e12  # keeps the conversion to NumPy's dates from overflowing


def rounded_up(kind: Kind, values: Floats) -> Floats:
    """Each value as the first round one that is not below it. NaN stays NaN.

    A value is then at most a round threshold exactly if its rounded value is. A number is round
    with two significant digits, or with more where values lie close together, as years do.

    >>> rounded_up("number", np.array([0.333, 17, 1234.5, 8000])).tolist()
    [0.34, 17.0, 1300.0, 8000.0]
    >>> rounded_up("number", np.array([1921.0, 1941, 1942, 1996])).tolist()
    [1925.0, 1945.0, 1945.0, 2000.0]
    """
    distinct = np.unique(values[~np.isnan(values)])
    if len(distinct) < 2:
        return values
    with np.errstate(all="ignore"):
        low, high = np.quantile(distinct, _BULK)
        near = _MARKS.get(kind, _numbers)(distinct, (high - low) / _STEPS)
        lost = ~np.isfinite(near).all(axis=0) | (near.max(axis=0) < distinct)
    marks = np.unique(np.append(near[:, ~lost], distinct[lost]))
    return np.append(marks, np.nan)[np.searchsorted(marks, values)]


def _numbers(values: Floats, widest: float) -> Floats:
    """(2, values) the nearest round number and the next. Steps are 1 or 5 times a power of ten."""
    coarsest = np.floor(np.log10(widest))
    own = np.floor(np.log10(np.abs(values), where=values != 0, out=np.zeros(len(values)))) - 1
    power = np.minimum(own, coarsest)
    times = np.where((own > coarsest) & (widest >= 5 * 10**coarsest), 5, 1)
    # Dividing by a whole power of ten gives the number that its decimal digits spell.
    up, down = 10 ** np.maximum(power, 0), 10 ** np.maximum(-power, 0)
    return np.asarray(_multiples(values * down / up, times) * up / down + 0.0)


def _dates(days: Floats, widest: float) -> Floats:
    """The ends of years or of months, or else whole days, hours, minutes or seconds."""
    for unit, length in _DAYS_OF.items():
        if widest >= length:
            whole = np.clip(days, -_FARTHEST_DAY, _FARTHEST_DAY).astype(np.int64)
            periods = whole.astype("datetime64[D]").astype(f"datetime64[{unit}]")
            starts = np.array([periods + 1, periods + 2]).astype("datetime64[D]")
            return starts.astype(np.float64) - 1
    return _times(days * SECONDS_A_DAY, widest * SECONDS_A_DAY) / SECONDS_A_DAY


def _times(seconds: Floats, widest: float) -> Floats:
    return _multiples(seconds, next((step for step in _SECONDS if step <= widest), 1))


def _clock_times(seconds: Floats, widest: float) -> Floats:
    return np.minimum(_times(seconds, widest), SECONDS_A_DAY - 1)


def _multiples(values: Floats, step: Floats | int) -> Floats:
    return np.asarray((np.round(values / step) + np.array([[0], [1]])) * step)


_MARKS = {"date": _dates, "time": _clock_times}
