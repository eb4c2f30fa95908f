"""The method of `changes`, on planted changes and on shuffled times."""

from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest

from neoanalytics.analyses.changes.method.course import course_of
from neoanalytics.analyses.changes.method.periods import Periods, Span
from neoanalytics.analyses.changes.method.series import Series
from neoanalytics.analyses.changes.method.shifts import Events, shifts_of
from neoanalytics.graph.measures import NO_TIME

DAY, PERIODS, NODES = 86_400, 24, 200
COVERED = np.ones(PERIODS)
_STARTS = {
    "day": lambda day: day,
    "week": lambda day: day - timedelta(day.weekday()),
    "month": lambda day: day.replace(day=1),
    "quarter": lambda day: date(day.year, (day.month - 1) // 3 * 3 + 1, 1),
    "year": lambda day: date(day.year, 1, 1),
}


def seconds(*days):
    return np.array(days, "M8[s]").astype(np.int64)


@pytest.mark.parametrize("name", _STARTS)
def test_periods_are_the_calendars(name):
    times = np.random.default_rng(0).integers(-900 * DAY, 900 * DAY, 300)
    periods = Periods.of(Span.of(times), name)
    days = [(datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=int(x))).date() for x in times]
    assert [periods.starts[p] for p in periods.of_each(times)] == [
        str(_STARTS[name](day)) for day in days
    ]
    assert periods.of_each(np.array([NO_TIME, 10**11])).tolist() == [-1, -1]


def test_only_an_end_that_the_times_do_not_cover_is_partial():
    def partial(*days):
        return Periods.of(Span.of(seconds(*days)), "month").partial.tolist()

    assert partial("2020-01-01", "2020-03-06") == [False, False, True]
    assert partial("2020-01-09", "2020-03-31") == [True, False, False]
    assert partial("2020-01-01", "2020-02-01", "2020-03-01") == [False] * 3


def test_a_placeholder_date_does_not_stretch_the_span():
    times = np.r_[seconds("1900-01-01"), seconds("2020-01-01") + np.arange(700) * DAY]
    periods = Periods.of(Span.of(times))
    assert (periods.name, periods.starts[0], periods.of_each(times)[0]) == (
        "month",
        "2020-01-01",
        -1,
    )


def shape(values, seed=0):
    series = Series("sum", values, np.ones(len(values), int))
    return course_of(series, np.zeros(len(values), bool), seed).shape


@pytest.mark.parametrize(
    ("level", "expected"),
    [
        (np.linspace(100, 200, 24), "grows"),
        (np.repeat([200, 100], 12), "falls"),
        (np.repeat([100, 200, 110], 8), "peaks"),
        (np.repeat([200, 100, 190], 8), "dips"),
        (np.repeat([100, 900, 100], [9, 1, 14]), "peaks"),
        (np.arange(5) * 100, "too short"),
    ],
)
def test_a_planted_course_is_named(level, expected):
    assert shape(np.random.default_rng(0).poisson(level).astype(float)) == expected


def test_noise_is_flat():
    rng = np.random.default_rng(0)
    assert sum(shape(rng.gamma(9, size=24), seed) != "flat" for seed in range(60)) <= 6
    assert shape(np.ones(24)) == "flat"


def background(rng, weights=None):
    """Nodes of very unequal activity, with heavy-tailed amounts."""
    rows = np.repeat(np.arange(NODES), (8 + 30 * rng.pareto(1.5, NODES)).astype(int))
    shares = None if weights is None else weights / weights.sum()
    return rows, rng.choice(PERIODS, len(rows), p=shares), rng.lognormal(3, 1, len(rows))


def with_nodes(rng, *planted):
    """The background, and after it a node for each pair of counts and typical values by period."""
    parts = [background(rng)]
    for place, (counts, sizes) in enumerate(planted):
        periods = np.repeat(np.arange(PERIODS), rng.poisson(counts))
        values = sizes[periods] * rng.lognormal(0, 0.5, len(periods))
        parts.append((np.full(len(periods), NODES + place), periods, values))
    return Events(*map(np.concatenate, zip(*parts, strict=True))), NODES + len(planted)


def step(before, after, at):
    return np.where(np.arange(PERIODS) < at, before, after)


@pytest.mark.parametrize("seed", range(3))
def test_planted_changes_are_found_with_their_time_and_levels(seed):
    usual = step(20, 20, 0)
    events, size = with_nodes(
        np.random.default_rng(seed),
        (step(5, 25, 10), usual),
        (step(0, 12, 18), usual),
        (step(9, 0, 12), usual),
        (step(6, 6, 0), step(20, 100, 8)),
    )
    found = shifts_of(events, size, "sum", COVERED)
    at = dict(zip((found.rows - NODES).tolist(), found.at.tolist(), strict=True))
    assert at == {0: 10, 1: 18, 2: 12, 3: 8}
    for row, first, before, after in zip(found.rows, found.at, *found.levels, strict=True):
        own, early = events.rows == row, events.periods < first
        assert before == pytest.approx(events.values[own & early].sum() / first)
        assert after == pytest.approx(events.values[own & ~early].sum() / (PERIODS - first))
    assert (np.diff(np.abs(found.levels[1] - found.levels[0])) <= 0).all()
    assert shifts_of(events, size, "mean", COVERED).rows.tolist() == [NODES + 3]
    assert shifts_of(events, size, "sum", COVERED, only=NODES).rows.tolist() == [NODES]


@pytest.mark.parametrize("function", ["count", "sum", "mean"])
@pytest.mark.parametrize("bunch", [1, 6])
def test_shuffled_times_change_nobody(function, bunch):
    """Also where the whole grows, values are mostly one and rarely far off, and come in bunches."""
    alarms = 0
    for seed in range(40):
        rng = np.random.default_rng(seed)
        rows, periods, values = background(rng, np.linspace(1, 5, PERIODS))
        if function == "mean":
            values = np.where(rng.random(len(rows)) < 0.05, -10.0, 1.0)
        each = np.repeat(np.arange(len(rows)), rng.integers(1, bunch + 1, len(rows)))
        events = Events(rows[each], periods[each], None if function == "count" else values[each])
        alarms += len(shifts_of(events, NODES, function, COVERED).rows) > 0
    assert alarms <= 2


def test_neither_a_steady_node_in_a_growing_whole_nor_one_burst_is_a_change():
    rows, periods, _ = background(np.random.default_rng(0), step(1.0, 6.0, 12))
    steady, burst = np.repeat(np.arange(PERIODS), 20), np.r_[np.arange(PERIODS), [22] * 300]
    rows = np.r_[rows, [NODES] * len(steady), [NODES + 1] * len(burst)]
    events = Events(rows, np.r_[periods, steady, burst], None)
    assert not len(shifts_of(events, NODES + 2, "count", COVERED).rows)


def test_one_bunch_of_odd_values_at_the_end_is_no_level():
    rows, periods, values = background(np.random.default_rng(0))
    own = np.r_[np.arange(60) % 20, [PERIODS - 1] * 30]
    odd = np.where(own < 20, 20.0, 900.0)
    events = Events(np.r_[rows, [NODES] * 90], np.r_[periods, own], np.r_[values, odd])
    assert not len(shifts_of(events, NODES + 1, "mean", COVERED).rows)
