"""Numeric attributes as people write them: dates as dates, and times as times."""

import math
import re
from datetime import UTC, datetime, time

import numpy as np

from neoanalytics.graph import spellings
from neoanalytics.graph.encoding import EXACT_INTEGERS, SECONDS_A_DAY, Encoding, Kind

EXAMPLES = {"date": "a date such as 1999-12-31", "time": "a time such as 17:30:00"}


def spell(kind: Kind, value: float, rest: int = 0) -> str:
    """A value of this kind. Dates and times are rounded down to the second, before `rest` is added.

    >>> spell("date", 10956.0), spell("date", 0.5), spell("time", 3660.0), spell("number", 2.0)
    ('1999-12-31', '1970-01-01T12:00:00', '01:01:00', '2')
    >>> spell("date", 0.0, 250_000_000), spell("number", 2.0**60, 1), spell("number", 1.3e18)
    ('1970-01-01T00:00:00.25', '1152921504606846977', '1.3e+18')
    """
    decimals = f".{rest:09}".rstrip("0") if rest else ""
    if kind == "date" and math.isfinite(value):
        return f"{np.datetime64(whole_seconds(value), 's')}{decimals}".removesuffix("T00:00:00")
    if kind == "time" and 0 <= value < SECONDS_A_DAY:
        return str(np.datetime64(int(value), "s"))[-8:] + decimals
    if EXACT_INTEGERS <= abs(value) <= 2**63:
        digits = str(int(value) + rest)
        return digits if rest else min(digits, repr(float(value)), key=len)
    return repr(float(value)).removesuffix(".0")


def parse(kind: Kind, text: str) -> float:
    """The value that `spell` gives as `text`. Raises `ValueError` if there is none.

    >>> parse("date", "1999-12-31"), parse("time", "01:01"), parse("number", "1e3")
    (10956.0, 3660.0, 1000.0)
    """
    if kind == "date":
        moment = datetime.fromisoformat(text)
        return (
            moment.replace(microsecond=0, tzinfo=moment.tzinfo or UTC).timestamp() / SECONDS_A_DAY
        )
    if kind == "time":
        clock = time.fromisoformat(text)
        return float(clock.hour * 3600 + clock.minute * 60 + clock.second)
    if not math.isfinite(number := float(text)):
        raise ValueError(text)
    return number


def parse_exactly(encoding: Encoding, text: str) -> tuple[float, int]:
    """The value and the rest that `text` gives for a property. It may carry the property's unit."""
    unit = spellings.unit_of(encoding.spelling)
    if unit and unit in text and (amount := spellings.read(encoding.spelling, text)) is not None:
        return parse(encoding.kind, repr(amount)), 0
    value = parse(encoding.kind, text)
    if not encoding.is_exact():
        return value, 0
    if encoding.kind == "number":
        return value, spellings.rest("number", text.removeprefix("+")) or 0
    decimals = re.search("[0-9]{2}:?[0-9]{2}:?[0-9]{2}[.,]([0-9]+)", text)
    return value, spellings.nanoseconds(decimals[1]) if decimals else 0


def whole_seconds(days: float) -> int:
    """The last second since 1970 whose value in days is at most `days`."""
    nearest = round(days * SECONDS_A_DAY)
    return nearest if nearest / SECONDS_A_DAY <= days else nearest - 1
