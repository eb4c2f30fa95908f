"""One measure along one route, over time."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from neoanalytics.analyses.changes.method.course import FEWEST, Course, course_of
from neoanalytics.analyses.changes.method.periods import Periods, Span
from neoanalytics.analyses.changes.method.series import Series
from neoanalytics.analyses.changes.method.shifts import Events, Shifts, shifts_of
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.measures import NO_TIME, EventTime, Function, Measure, Way
from neoanalytics.model.measuring import Measuring

Array = TypeVar("Array", Ints, Floats)

_MOST_JUDGED, _MOST_CELLS = 400, 2**25
"""With more periods than this most are empty for a node, and with more cells memory runs short."""


@dataclass(frozen=True, eq=False)
class Trend:
    series: Series
    course: Course


@dataclass(frozen=True, eq=False)
class History:
    measure: Measure
    way: Way
    time: EventTime
    ego: int | None
    members: Ints
    """The node of each subject's row."""
    shown: Periods
    series: Series
    """By the periods that are `shown`."""
    judged: Periods
    """What the rest goes by: the same, unless they are too few or too many for a test."""
    whole: Trend
    volume: Trend | None
    """The count of the values, where the measure does not add them up."""
    negative: Trend | None
    """The share of the ratings that are below zero, where they have a sign."""
    shifts: Shifts
    lacking: dict[str, int]
    """How many owners have no `route` from a subject, no `time`, a `stray` one, or no `value`."""

    @classmethod
    def of(
        cls,
        on: Measuring,
        measure: Measure,
        way: Way,
        ego: int | None = None,
        period: str | None = None,
        seed: int = 0,
    ) -> "History":
        """An `ego` has the periods of all subjects, so that its series shows when it was quiet."""
        time, members, reach = on.time(measure.owner), on.members(way.subject), on.reach(way)
        seconds, values, reached = (
            on.seconds(measure.owner, time),
            on.values(measure),
            reach.reached(),
        )
        dated = reached & (seconds != NO_TIME)
        usable = dated if values is None else dated & ~np.isnan(values)
        if not usable.any():
            raise InputError(
                f"No {way.subject} reaches anything for {measure} that has a time in {time}. "
                "Change the measure or the route, or filter less."
            )
        span = Span.of(_those(seconds, usable))
        shown = judged = Periods.of(span, period)
        if not 2 * FEWEST <= len(shown) <= min(_MOST_JUDGED, _MOST_CELLS // len(members)):
            judged = Periods.of(span)
        periods = judged.of_each(seconds)
        counted = usable & (periods >= 0)
        sizes = [
            len(reached),
            *(int(np.count_nonzero(x)) for x in (reached, dated, usable, counted)),
        ]
        lacking = dict(
            zip(("route", "time", "value", "stray"), (-np.diff(sizes)).tolist(), strict=True)
        )
        rows, owners = reach.pairs()
        if not counted.all():
            rows, owners = rows[kept := counted[owners]], owners[kept]
        row = None if ego is None else int(members.searchsorted(ego))
        if row is not None:
            counted = np.zeros(len(counted), bool)
            counted[owners[rows == row]] = True
        events = Events(rows, periods[owners], None if values is None else values[owners])
        shifts = shifts_of(events, len(members), measure.function, judged.covered, row)
        periods, values = (
            _those(periods, counted),
            None if values is None else _those(values, counted),
        )

        def trend(function: Function, own: Floats | None) -> Trend:
            series = Series.of(function, periods, len(judged), own)
            return Trend(series, course_of(series, judged.partial, seed))

        whole = trend(measure.function, values)
        series, volume, negative = whole.series, None, None
        if shown.name != judged.name:
            series = Series.of(
                measure.function, shown.of_each(seconds[counted]), len(shown), values
            )
        if not measure.adds_up:
            volume = trend("count", None)
        if measure.signed and values is not None and (values < 0).any():
            negative = trend("mean", (values < 0).astype(np.float64))
        return cls(
            measure,
            way,
            time,
            ego,
            members,
            shown,
            series,
            judged,
            whole,
            volume,
            negative,
            shifts,
            lacking,
        )

    def change(self, place: int) -> str:
        """`appeared`, `went quiet`, `rose` or `fell`, for one of `shifts`."""
        (before, after), (early, late) = self.shifts.levels[:, place], self.shifts.counts[:, place]
        if not (early and late):
            return "went quiet" if early else "appeared"
        return "rose" if after > before else "fell"


def _those(values: Array, chosen: Bools) -> Array:
    return values if chosen.all() else values[chosen]
