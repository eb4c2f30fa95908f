"""GEXF's values and times, which are all written as text."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime
from typing import Any

from neoanalytics.loading import dates

Tag = Mapping[str, str]

_BOOLEANS = ("false", "true", "0", "1")
_TYPES: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("integer", "int", "long", "short", "byte", "biginteger"), int),
    **dict.fromkeys(("float", "double", "bigdecimal"), float),
    "boolean": lambda text: bool(_BOOLEANS.index(text.strip().lower()) % 2),
}
_ITEM = re.compile(r"""\s*+(?:(["'])((?:\\.|(?!\1).)*+)\1\s*+(?=,|$)|([^,]++))""", re.DOTALL)
_ESCAPED = re.compile(r"""\\(["'\\])""")
_INTERVAL = re.compile(r"[\[(]\s*+([^,\[\]()]++),([^,\[\]()]++)[\])]")
_MOMENT = re.compile(r"[^\s,;<>\[\]]+")


def value_of(text: str, kind: str, has_bars: bool) -> Any:
    """A value of a declared type. Raises `ValueError` if it is none.

    Lists stand in brackets since version 1.3, and had any of three marks between items before.

    >>> value_of("[1, 2]", "listshort", False), value_of("a, b|c", "liststring", True)
    ([1, 2], ['a, b', 'c'])
    """
    if not kind.startswith("list"):
        if kind not in _TYPES:
            return text
        return None if text.strip() in ("", "null") else _TYPES[kind](text)
    text = text.strip()
    if text.startswith("[") and text.endswith("]"):
        found = _ITEM.findall(text[1:-1])
        items = [_ESCAPED.sub(r"\1", inner) or bare.strip() for _, inner, bare in found]
    else:
        items = [item.strip() for item in re.split(r"\|" if has_bars else "[,;]", text)]
    return [
        value_of(i, kind.removeprefix("list"), False) for i in items if i not in ("", "<empty>")
    ]


class Clock:
    """Reads times in the format that a graph declares."""

    def __init__(self, form: str | None, zone: str | None) -> None:
        self._form, self._zone = (form or "double").lower(), None
        with suppress(ValueError):
            self._zone = dates.zone(zone)

    def span(self, tag: Tag) -> list[Any]:
        """The instant of a spell or a value, or else its start and end, None where open."""
        if "timestamp" in tag:
            return [self._time(tag["timestamp"])]
        return [self._time(tag.get(end) or tag.get(f"{end}open")) for end in ("start", "end")]

    def lifetime(self, tag: Tag, spells: Sequence[Tag]) -> dict[str, Any]:
        """When an element exists: from the first `start` to the last `end`, or at `timestamp`.

        If there are several, `spells` or `timestamps` has them all.
        """
        spans = [span for span in map(self.span, [tag, *spells]) if span != [None, None]]
        if "intervals" in tag:
            spans += [list(map(self._time, pair)) for pair in _INTERVAL.findall(tag["intervals"])]
        if "timestamps" in tag:
            spans += [[self._time(text)] for text in _MOMENT.findall(tag["timestamps"])]
        found: dict[str, Any] = {}
        if instants := [span[0] for span in spans if len(span) == 1 and span[0] is not None]:
            found["timestamp"] = _extreme(min, instants)
            found["timestamps"] = instants if len(instants) > 1 else None
        if periods := [span for span in spans if len(span) == 2]:
            starts, ends = zip(*periods, strict=True)
            found |= {"start": _extreme(min, starts), "end": _extreme(max, ends)}
            found["spells"] = json.dumps(periods, default=str) if len(periods) > 1 else None
        return found

    def _time(self, text: str | None) -> Any:
        """A time that does not fit the format is tried in the others, and else stays text."""
        if not (text := (text or "").strip()) or text.lower().lstrip("+-") in ("inf", "infinity"):
            return None
        readers: list[Callable[[str], Any]] = [float, date.fromisoformat, self._instant]
        if self._form in ("integer", "int", "long"):
            readers.insert(0, int)
        elif self._form == "datetime":
            readers.remove(date.fromisoformat)
        for read in readers:
            with suppress(ValueError):
                return read(text)
        return text

    def _instant(self, text: str) -> datetime:
        moment = datetime.fromisoformat(text)
        return moment if moment.tzinfo else moment.replace(tzinfo=self._zone)


def _extreme(choose: Callable[..., Any], times: Sequence[Any]) -> Any:
    """None if one of the times is open, or they cannot be compared."""
    try:
        return choose(times)
    except TypeError:
        return None
