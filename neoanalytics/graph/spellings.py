"""Numbers, dates, times and lists that are stored as text.

Each pattern means the same to Python and to Cypher, so that every source reads a text alike.
`store/readings.py` is the twin of this module in Cypher.
"""

import math
import re
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from typing import Literal

from neoanalytics.graph.encoding import SECONDS_A_DAY

_ANY = r"[\s\S]*"
_DAY, _MONTH, _YEAR = "(0?[1-9]|[12][0-9]|3[01])", "(0?[1-9]|1[0-2])", "([12][0-9]{3})"
_CLOCK = r"([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9])(?:\.([0-9]+))?)?"
_LATER = f"([ T][0-9]{_ANY})?"

CLOCK_ENDS = " ZAPap+[-"
TIME_OF_DAY = f"[ T]{_CLOCK}([{re.escape(CLOCK_ENDS)}]{_ANY})?"
"""What may follow a date. Its last group may be a `HALF_DAY` or an `OFFSET`, or is ignored."""
HALF_DAY = f" ?([AaPp])[Mm](?: {_ANY})?"
OFFSET = rf"[ A-Za-z]*([-+])([01][0-9])(?::?([0-5][0-9]))?(?: ?[\[(A-Z]{_ANY})?"
WHOLE = "-?[0-9]{1,19}"
SPACES = " \u00a0\u202f"
BLANKS = " \r\n"
"""What is trimmed from the items of a list."""
QUOTES = "'\""
BETWEEN_QUOTES = [a + gap + b for a in QUOTES for b in QUOTES for gap in (", ", ",", " ", "\n ")]
"""As Python, JSON and NumPy part the texts of a list."""


@dataclass(frozen=True)
class Spelling:
    kind: Literal["number", "date", "time", "category", "vector"]
    pattern: str
    order: tuple[int, int, int] = (0, 1, 2)
    """Which of a date's three numbers are its year, month and day."""
    unit: str = ""
    mark: str = ""
    """The decimal mark of a number with a unit, or what parts the items of a list."""
    brackets: bool = False

    @property
    def ignored(self) -> list[str]:
        """What stands beside and between the digits of a number with a unit."""
        return [self.unit, *SPACES, "," if self.mark == "." else "."]


QUOTED, BRACKETED, NUMBERS = "list in quotes", "list in brackets", "numbers in brackets"
DECIMAL_COMMA = " with a decimal comma"
SPELLINGS = {
    "number": Spelling("number", r"-?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"),
    "year first": Spelling("date", f"{_YEAR}[-/.]{_MONTH}[-/.]{_DAY}{_LATER}"),
    "day first": Spelling("date", f"{_DAY}[-/.]{_MONTH}[-/.]{_YEAR}{_LATER}", (2, 1, 0)),
    "month first": Spelling("date", f"{_MONTH}[-/.]{_DAY}[-/.]{_YEAR}{_LATER}", (2, 0, 1)),
    "clock": Spelling("time", _CLOCK),
}
"""The spellings of single values that need no unit."""
_LISTS = {
    QUOTED: Spelling("category", rf"""\[ *(?:['"]{_ANY}['"] *)?\]""", brackets=True),
    BRACKETED: Spelling("category", rf"\[{_ANY}\]", mark=",", brackets=True),
    NUMBERS: Spelling("vector", r"\[[-+0-9.eE, \r\nNanoul]*\]", brackets=True),
}
_DELIMITED = re.compile("list by (.{1,3})")
_WITH_UNIT = re.compile(f"number in ([^-0-9.,{SPACES}]+)({DECIMAL_COMMA})?")


@cache
def named(name: str) -> Spelling | None:
    """One of `SPELLINGS`, a list in brackets, or one such as `list by |` or `number in kg`."""
    if found := _DELIMITED.fullmatch(name):
        return Spelling("category", _ANY, mark=found[1])
    if found := _WITH_UNIT.fullmatch(name):
        mark, grouping = (",", f"[.{SPACES}]") if found[2] else (".", f"[,{SPACES}]")
        whole = f"[1-9][0-9]{{0,2}}(?:{grouping}[0-9]{{3}}){{1,6}}|[0-9]+"
        digits, unit = f"(?:(?:{whole})(?:[{mark}][0-9]+)?|[{mark}][0-9]+)", re.escape(found[1])
        before, after = f"(?:-{unit}[{SPACES}]?|{unit}[{SPACES}]?-?)", f"(?:[{SPACES}]?{unit})?"
        return Spelling("number", f"{before}{digits}|-?{digits}{after}", unit=found[1], mark=mark)
    return SPELLINGS.get(name) or _LISTS.get(name)


def spelling_of(name: str) -> Spelling:
    """`named`, for a name that the model holds."""
    spelling = named(name)
    assert spelling is not None, name
    return spelling


def is_list(name: str) -> bool:
    """Whether the spelling, if there is one, makes several categories of one text."""
    return bool(name) and spelling_of(name).kind == "category"


def unit_of(name: str) -> str:
    return spelling_of(name).unit if name else ""


@cache
def matcher(spelling: str) -> re.Pattern[str]:
    return re.compile(spelling_of(spelling).pattern)


def read(spelling: str, text: str) -> float | None:
    """The value of `text` in an attribute's units. A time is rounded down to the second.

    >>> read("day first", "02/01/1970 6:00 PM"), read("clock", "1:01"), read("number", "n/a")
    (1.75, 3660.0, None)
    >>> read("year first", "1970-01-01T14:00+02:00"), read("number in $", "-$1,023.50")
    (0.5, -1023.5)
    """
    found, own = matcher(spelling).fullmatch(text), spelling_of(spelling)
    if found is None:
        return None
    if own.unit:
        for ignored in own.ignored:
            text = text.replace(ignored, "")
        return float(text.replace(own.mark, "."))
    if own.kind == "number":
        return float(text)
    if own.kind == "time":
        return float(_seconds(found))
    year, month, day = (int(found[place + 1]) for place in own.order)
    first = datetime(year, month, 1, tzinfo=UTC).timestamp()
    return (first + (day - 1) * SECONDS_A_DAY + _time_of_day(found[4] or "")) / SECONDS_A_DAY


def rest(spelling: str, text: str) -> int | None:
    """What `read` leaves out: the nanoseconds of a time, or the last digits of a long integer.

    >>> rest("clock", "10:00:00.25"), rest("number", "9007199254740993"), rest("number", "0.1")
    (250000000, 1, 0)
    """
    found, kind = matcher(spelling).fullmatch(text), spelling_of(spelling).kind
    if found is None:
        return None
    if kind == "number":
        return rest_of_integer(int(text)) if re.fullmatch(WHOLE, text) else 0
    clock = found if kind == "time" else re.fullmatch(TIME_OF_DAY, found[4] or "")
    return nanoseconds(clock[4] or "") if clock else 0


def rest_of_integer(whole: int) -> int:
    """By how much a 64-bit integer passes the nearest float."""
    return whole - int(float(whole)) if -(2**63) <= whole < 2**63 else 0


def nanoseconds(decimals: str) -> int:
    return int(decimals.ljust(9, "0")[:9])


def items(spelling: str, text: str) -> list[str]:
    """The categories in `text`. One that is not written as a list is a list of one.

    >>> items("list by |", "a | b|"), items(QUOTED, '''['a, b', "it's"]'''), items(BRACKETED, "[]")
    (['a', 'b'], ['a, b', "it's"], [])
    """
    own = spelling_of(spelling)
    if not matcher(spelling).fullmatch(text):
        return [text]
    inner = text[1:-1].strip(" ") if own.brackets else text
    if own.mark:
        pieces = inner.split(own.mark)
    else:
        pieces = re.split("|".join(BETWEEN_QUOTES), inner[1:-1])
        pieces = [piece.replace("\\'", "'").replace('\\"', '"') for piece in pieces]
    return [item for piece in pieces if (item := piece.strip(BLANKS))]


def entries(text: str) -> list[str]:
    """What stands between the brackets, commas and blanks of a list of numbers."""
    return [entry for entry in re.split(f"[,{BLANKS}]", text[1:-1]) if entry]


def numbers(text: str, most: int | None = None) -> list[float]:
    """The first numbers of a list in brackets, and NaN in the place of what is none.

    >>> numbers("[0.5, None, 2e1]"), numbers("[ 1.  -2.5]"), numbers("n/a")
    ([0.5, nan, 20.0], [1.0, -2.5], [])
    """
    return list(map(_float, entries(text)[:most])) if matcher(NUMBERS).fullmatch(text) else []


def _float(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def _seconds(clock: re.Match[str]) -> int:
    return int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)


def _time_of_day(later: str) -> int:
    """The seconds in UTC from the start of a date to the time after it, if that is one."""
    clock = re.fullmatch(TIME_OF_DAY, later) if later else None
    if clock is None:
        return 0
    seconds, after = _seconds(clock), clock[5] or ""
    if half := re.fullmatch(HALF_DAY, after):
        seconds = seconds % (SECONDS_A_DAY // 2) + (SECONDS_A_DAY // 2 if half[1] in "Pp" else 0)
    if offset := re.fullmatch(OFFSET, after):
        ahead = int(offset[2]) * 3600 + int(offset[3] or 0) * 60
        seconds -= ahead if offset[1] == "+" else -ahead
    return seconds
