"""The calendar periods that some times fall into. All is in UTC, and a week begins on Monday."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.encoding import SECONDS_A_DAY

_UNITS = {
    "day": ("D", 1),
    "week": ("D", 7),
    "month": ("M", 1),
    "quarter": ("M", 3),
    "year": ("Y", 1),
}
"""Each period as a multiple of one of NumPy's units, the shortest first."""
_THURSDAY = 3
"""1970 began so many days after a Monday."""
USUAL_MOST = 72
"""Unasked, the shortest period is taken that gives no more than this: six years go by months."""
_MOST = 20_000
_SLACK = 0.03
"""A period is whole if the times miss less of it than this, which is about a day of a month."""
_STRAY = 0.005
"""At most this share of the times, at either end, may be placeholders such as 1900-01-01."""
_YEAR = 366


@dataclass(frozen=True, eq=False)
class Span:
    """From the first time to just after the last, in seconds. A date lasts its whole day."""

    start: int
    stop: int
    days: Ints
    """Every day that has a time, counted from 1970."""

    @classmethod
    def of(cls, seconds: Ints) -> "Span":
        """It leaves out a few times that lie further from the rest than those are long."""
        days = seconds // SECONDS_A_DAY
        counts = np.bincount(days - (first := int(days.min())))
        held, shares = first + np.flatnonzero(counts), np.cumsum(counts) / len(days)
        low, high = first + shares.searchsorted([_STRAY, 1 - _STRAY])
        reach = max(high - low, _YEAR)
        usual = held[(low - reach <= held) & (held <= high + reach)]
        if len(usual) < len(held):
            seconds = seconds[(usual[0] <= days) & (days <= usual[-1])]
        start, last = int(seconds.min()), int(seconds.max())
        dates = not (start % SECONDS_A_DAY or last % SECONDS_A_DAY)
        return cls(start, last + (SECONDS_A_DAY if dates else 1), usual)


@dataclass(frozen=True, eq=False)
class Periods:
    """Period `p` runs from the day `bounds[p]` to before `bounds[p + 1]`."""

    name: str
    bounds: Ints
    span: Span

    @classmethod
    def of(cls, span: Span, name: str | None = None) -> "Periods":
        """Without a `name`, the shortest periods of which there are at most `USUAL_MOST`.

        >>> Periods.of(Span.of(np.arange(20, 800) * 86_400)).starts[:2]
        ['1970-01-01', '1970-02-01']
        """
        for own in [name] if name else _UNITS:
            unit, size = _UNITS[own]
            shift = _THURSDAY if own == "week" else 0
            ends = span.days[[0, -1]].astype("M8[D]").astype(f"M8[{unit}]").astype(np.int64)
            first, last = (ends + shift) // size
            if last - first < USUAL_MOST:
                break
        if last - first >= _MOST:
            raise InputError(
                f"--period {own} makes {last - first + 1:,} periods, and {_MOST:,} is the most. "
                "Choose a longer one, or add --since."
            )
        bounds = (np.arange(first, last + 2) * size - shift).astype(f"M8[{unit}]")
        return cls(own, bounds.astype("M8[D]").astype(np.int64), span)

    def __len__(self) -> int:
        return len(self.bounds) - 1

    @cached_property
    def starts(self) -> list[str]:
        """The first day of each, as an ISO date."""
        return [str(day) for day in self.bounds[:-1].astype("M8[D]")]

    @cached_property
    def covered(self) -> Floats:
        """The share of each that the span covers. Times that only name their period cover it."""
        seconds = self.bounds * SECONDS_A_DAY
        if self.name != "day" and np.isin(self.span.days, self.bounds).all():
            return np.ones(len(self))
        shares = np.diff(seconds.clip(self.span.start, self.span.stop)) / np.diff(seconds)
        return np.where(shares > 1 - _SLACK, 1.0, shares)

    @property
    def partial(self) -> Bools:
        return self.covered < 1

    def second(self, period: int) -> int:
        """When a period begins, or with `len(self)` when the last has ended, within the span."""
        return min(max(int(self.bounds[period]) * SECONDS_A_DAY, self.span.start), self.span.stop)

    def of_each(self, seconds: Ints) -> Ints:
        """The period of each time, or -1 outside the span."""
        first, last = self.span.days[[0, -1]]
        inside = self.bounds.searchsorted(np.arange(first, last + 1), "right") - 1
        table = np.concatenate([[-1], inside, [-1]]).astype(np.int16)
        days = seconds // SECONDS_A_DAY
        days -= first - 1
        return table.take(days, mode="clip")
