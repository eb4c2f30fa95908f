"""The dates of `--since` and `--until`: a year, a month, a day or an instant, each taken whole."""

import re
from calendar import monthrange
from contextlib import suppress
from datetime import UTC, datetime
from math import floor

from neoanalytics.errors import InputError
from neoanalytics.graph.encoding import SECONDS_A_DAY

_CALENDAR = re.compile(r"([0-9]{4})(?:-([0-9]{1,2})(?:-([0-9]{1,2}))?)?")
_INSTANT = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9].*")


def window_of(since: str | None, until: str | None) -> tuple[int | None, int | None]:
    """The first and the last second that are kept, counted from 1970. None is no bound.

    >>> window_of("1970-01-01T02:00+01:00", "1970-01")
    (3600, 2678399)
    """
    first = None if since is None else _seconds(since, "--since")[0]
    last = None if until is None else _seconds(until, "--until")[1]
    if first is not None and last is not None and first > last:
        raise InputError(f"--since {since} is after --until {until}. Swap them.")
    return first, last


def _seconds(text: str, option: str) -> tuple[int, int]:
    """The first and last second of what `text` names, in UTC unless it has an offset."""
    with suppress(ValueError, OverflowError):
        if parts := _CALENDAR.fullmatch(text.strip()):
            year, month, day = parts.groups()
            first = datetime(int(year), int(month or 1), int(day or 1), tzinfo=UTC)
            last = first.replace(month=int(month or 12))
            last = last.replace(day=int(day or monthrange(last.year, last.month)[1]))
            return int(first.timestamp()), int(last.timestamp()) + SECONDS_A_DAY - 1
        if _INSTANT.fullmatch(text.strip()):
            instant = datetime.fromisoformat(text.strip())
            second = floor(instant.replace(tzinfo=instant.tzinfo or UTC).timestamp())
            return second, second
    raise InputError(
        f"{option} {text!r} is no date. Give a year, a month, a day or an instant, as in 2024, "
        "2024-03, 2024-03-15 or 2024-03-15T09:30+01:00."
    )
