"""Periods and series as text."""

from datetime import date

import numpy as np

from neoanalytics.analyses.changes.method.periods import Periods
from neoanalytics.graph.arrays import Floats

_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_BARS = "▁▂▃▄▅▆▇█"


def period_name(periods: Periods, period: int) -> str:
    """`4 July 1996`, `the week of 1 July 1996`, `July 1996`, `Q3 1996` or `1996`."""
    day = date.fromisoformat(periods.starts[period])
    month = f"{_MONTHS[day.month - 1]} {day.year}"
    return {
        "day": f"{day.day} {month}",
        "week": f"the week of {day.day} {month}",
        "month": month,
        "quarter": f"Q{(day.month + 2) // 3} {day.year}",
        "year": str(day.year),
    }[periods.name]


def during(periods: Periods, stretch: range) -> str:
    """`in July 1996`, or `from July 1996 to May 1997`."""
    first, last = (period_name(periods, own) for own in (stretch[0], stretch[-1]))
    if len(stretch) > 1:
        return f"from {first} to {last}"
    return f"{'on' if periods.name == 'day' else 'in'} {first}"


def sparkline(values: Floats, *, from_zero: bool) -> str:
    """A bar for each value, and a gap for NaN.

    >>> sparkline(np.array([0, 1, np.nan, 7]), from_zero=True)
    '▁▂ █'
    """
    known = np.append(values[~np.isnan(values)], [0] if from_zero else [])
    low, high = (known.min(), known.max()) if len(known) else (0, 0)
    heights = (values - low) / (high - low or 1) * (len(_BARS) - 1)
    return "".join(" " if np.isnan(own) else _BARS[round(own)] for own in heights)
