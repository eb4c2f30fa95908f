"""A measure for each period."""

from dataclasses import dataclass

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.measures import Function
from neoanalytics.methods.measures import Reach, Tally

_SAMPLE = 2**16


@dataclass(frozen=True, eq=False)
class Series:
    function: Function
    values: Floats
    """In an empty period, a sum or a count is 0 and any other measure NaN."""
    counts: Ints
    spread: float = 0.0
    """The standard deviation of single values."""

    @classmethod
    def of(cls, function: Function, periods: Ints, size: int, values: Floats | None) -> "Series":
        """From each event's period and value."""
        tally = tally_by(periods, size, function, values)
        sample = np.zeros(0) if values is None else values[:: len(values) // _SAMPLE + 1]
        return cls(function, tally.values, tally.counts, float(sample.std()) if len(sample) else 0)

    @property
    def adds_up(self) -> bool:
        return self.function in ("sum", "count")

    @property
    def scale(self) -> float:
        """What a difference is large or small beside."""
        return float(np.abs(self.values).mean()) if self.adds_up else self.spread

    def level(self, stretch: range) -> float:
        """The measure over some periods together. A sum or a count is that of an average one.

        >>> Series("mean", np.array([1.0, np.nan, 4.0]), np.array([2, 0, 1])).level(range(3))
        2.0
        """
        values, counts = self.values[stretch], self.counts[stretch]
        if self.adds_up:
            return float(values.mean())
        if self.function == "mean":
            return float(np.nansum(values * counts) / counts.sum())
        return float(np.nanmin(values) if self.function == "min" else np.nanmax(values))


def tally_by(parts: Ints, size: int, function: Function, values: Floats | None) -> Tally:
    """The measure of each of `size` parts, given each event's."""
    each = np.arange(size)
    return Reach(size, size, each, each, parts).tally(function, values)
