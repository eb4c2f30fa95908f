"""Numeric attributes as people write them: dates as dates, and times as times."""

import math
from datetime import UTC, datetime, time

import numpy as np

from neoanalytics.graph.encoding import SECONDS_A_DAY, Kind

EXAMPLES = {"date": "a date such as 1999-12-31", "time": "a time such as 17:30:00"}


def spell(kind: Kind, value: float) -> str:
    """A value of this kind. Dates and times are rounded down to the second.

    >>> spell("date", 10956.0), spell("date", 0.5), spell("time", 3660.0), spell("number", 2.0)
    ('1999-12-31', '1970-01-01T12:00:00', '01:01:00', '2')
    """
    if kind == "date" and math.isfinite(value):
        return str(np.datetime64(whole_seconds(value), "s")).removesuffix("T00:00:00")
    if kind == "time" and 0 <= value < SECONDS_A_DAY:
        return str(np.datetime64(int(value), "s"))[-8:]
    return repr(float(value)).removesuffix(".0")


def parse(kind: Kind, text: str) -> float:
    """The value that `spell` gives as `text`. Raises `ValueError` if there is none.

    >>> parse("date", "1999-12-31"), parse("time", "01:01"), parse("number", "1e3")
    (10956.0, 3660.0, 1000.0)
    """
    if kind == "date":
        moment = datetime.fromisoformat(text)
        return math.floor(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()) / SECONDS_A_DAY
    if kind == "time":
        clock = time.fromisoformat(text)
        return float(clock.hour * 3600 + clock.minute * 60 + clock.second)
    if not math.isfinite(number := float(text)):
        raise ValueError(text)
    return number


def whole_seconds(days: float) -> int:
    """The last second since 1970 whose value in days is at most `days`."""
    nearest = round(days * SECONDS_A_DAY)
    return nearest if nearest / SECONDS_A_DAY <= days else nearest - 1
