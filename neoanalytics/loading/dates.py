"""Dates and times as people spell them."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    spelling: number
    for number, name in enumerate(_MONTHS.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
_CLOCK = (
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d{1,9}))?)?"
    r"\s?(?P<half>[ap]m)?"
)
_PART = r"(?:\d{1,4}|[a-z]{3,9})"
_MOMENT = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s)?"
    rf"(?P<first>{_PART})(?:st|nd|rd|th)?(?P<mark>[-/.\s])\s?(?P<middle>{_PART})(?:st|nd|rd|th)?"
    r"[-/.,\s]{1,3}(?P<last>\d{1,4})"
    rf"(?:(?:t|,?\s){_CLOCK}\s?(?P<offset>z|utc|gmt|[+-]\d\d(?::?\d\d)?)?"
    r"(?:\[(?P<zone>[\w/+-]{1,40})\])?)?",
    re.IGNORECASE,
)
_TIME = re.compile(_CLOCK, re.IGNORECASE)


class Spelling(NamedTuple):
    """The parts of a date as written, with any month name as its number."""

    parts: tuple[int, int, int]
    order: str | None
    """The order, where a long year or a month's name fixes it."""
    mark: str
    short_year: bool
    clock: time | None

    def moment(self, order: str | None) -> datetime | None:
        """The date and time, reading the parts in `order` unless their own is fixed."""
        order = self.order or order or "dmy"
        year, month, day = (self.parts[order.index(letter)] for letter in "ymd")
        if self.short_year:
            year += 2000 if year < 69 else 1900
        try:
            moment = datetime.combine(date(year, month, day), self.clock or time())
            moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC)
        except (ValueError, OverflowError):
            return None
        return moment


def spelling(text: str) -> Spelling | None:
    """How a date is written, or None if `text` is not shaped like one.

    >>> spelling("5 Jan 2024").moment(None).date().isoformat()
    '2024-01-05'
    """
    found = _MOMENT.fullmatch(text)
    if not found:
        return None
    first, middle, last = written = found["first"], found["middle"], found["last"]
    order = "ymd" if len(first) == 4 and first.isdigit() else None
    order = order or ("mdy" if first.isalpha() else "dmy" if middle.isalpha() else None)
    year = first if order == "ymd" else last
    try:
        a, b, c = (int(p) if p.isdigit() else _MONTH_NUMBERS[p.lower()] for p in written)
        clock = _clock(found) if found["hour"] else None
        if clock:
            clock = clock.replace(tzinfo=_offset(found["offset"]) or zone(found["zone"]))
    except (KeyError, ValueError):
        return None
    if len(year) not in (2, 4) or (not order and found["mark"].isspace()):
        return None
    return Spelling((a, b, c), order, found["mark"], len(year) == 2, clock)


def local_time(text: str) -> time | None:
    """A time of day, such as `14:30` or `2:30 PM`."""
    with suppress(ValueError):
        return _clock(found) if (found := _TIME.fullmatch(text)) else None
    return None


def zone(name: str | None) -> tzinfo | None:
    """A time zone by name or offset. Raises `ValueError` for an unknown one."""
    if not name or name[0] in "+-":
        return _offset(name)
    try:
        return ZoneInfo(name)
    except (KeyError, OSError) as error:
        raise ValueError(name) from error


def _clock(found: re.Match[str]) -> time:
    hour = int(found["hour"])
    if found["half"] and hour <= 12:
        hour = hour % 12 + 12 * (found["half"].lower() == "pm")
    microsecond = int((found["fraction"] or "").ljust(6, "0")[:6])
    return time(hour, int(found["minute"]), int(found["second"] or 0), microsecond)


def _offset(text: str | None) -> tzinfo | None:
    if not text or text[0] not in "+-":
        return UTC if text else None
    digits = text[1:].replace(":", "")
    offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:] or 0))
    return timezone(-offset if text[0] == "-" else offset)
