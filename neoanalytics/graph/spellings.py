"""Numbers, dates and times that are stored as text.

Each pattern means the same to Python and to Cypher, so that every source reads a text alike.
"""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from typing import Literal

from neoanalytics.graph.encoding import SECONDS_A_DAY

_DAY, _MONTH, _YEAR = "(0?[1-9]|[12][0-9]|3[01])", "(0?[1-9]|1[0-2])", "([12][0-9]{3})"
_CLOCK = "([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9]))?"
_LATER = "(?:[ T][0-9].*)?"


@dataclass(frozen=True)
class Spelling:
    kind: Literal["number", "date", "time"]
    pattern: str
    example: str
    order: tuple[int, int, int] = (0, 1, 2)
    """Which of a date's three numbers are its year, month and day."""


SPELLINGS = {
    "number": Spelling("number", r"-?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?", "12.5"),
    "year first": Spelling("date", f"{_YEAR}[-/.]{_MONTH}[-/.]{_DAY}{_LATER}", "1999-12-31"),
    "day first": Spelling(
        "date", f"{_DAY}[-/.]{_MONTH}[-/.]{_YEAR}{_LATER}", "31/12/1999", (2, 1, 0)
    ),
    "month first": Spelling(
        "date", f"{_MONTH}[-/.]{_DAY}[-/.]{_YEAR}{_LATER}", "12/31/1999", (2, 0, 1)
    ),
    "clock": Spelling("time", _CLOCK, "17:30"),
}


@cache
def matcher(spelling: str) -> re.Pattern[str]:
    return re.compile(SPELLINGS[spelling].pattern)


def read(spelling: str, text: str) -> float | None:
    """The value of `text` in an attribute's units. A date counts by its day, whatever follows.

    >>> read("day first", "02/01/1970 17:30"), read("clock", "1:01"), read("number", "n/a")
    (1.0, 3660.0, None)
    """
    found = matcher(spelling).fullmatch(text)
    if found is None:
        return None
    if spelling == "number":
        return float(text)
    parts = [int(part or 0) for part in found.groups()]
    if spelling == "clock":
        return parts[0] * 3600.0 + parts[1] * 60 + parts[2]
    year, month, day = (parts[place] for place in SPELLINGS[spelling].order)
    return datetime(year, month, 1, tzinfo=UTC).timestamp() / SECONDS_A_DAY + day - 1
