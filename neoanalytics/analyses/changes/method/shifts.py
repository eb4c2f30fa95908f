"""The nodes whose level changed at one moment.

Two things are tested at each boundary between periods: how often a node's events come, and how
large their values are. A *surprise* is −log of the chance that shuffled times give such a split.
It is worked out rather than drawn, as no number of shuffles reaches the level that a million
nodes call for. Events come in bunches, which shuffles would break up. So a surprise is divided by
how much more the node's periods scatter about its two levels than they would by chance.

Tables have a row for each period and a column for each node.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import log, pi, sqrt

import numpy as np

from neoanalytics.analyses.changes.method.series import tally_by
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.measures import Function
from neoanalytics.parallel import spans
from neoanalytics.stats import LEVEL, ROUNDING, STRICT_LEVEL
from neoanalytics.stats.chance import binomial_surprise

FEWEST_EVENTS = 10
"""A node with fewer is not tried: it could hardly pass, and would raise the bar for the others."""
SIDE = 2
"""A level lasts at least so many periods."""
_SAMPLE = 500
"""So many nodes show how bunched a typical one's events are."""
_BLOCK = 2**16
_HALVINGS, _STEEPEST = 20, 50.0
"""The search for the best Chernoff bound, whose tilt is in units of one standard deviation."""

Test = Callable[[Ints], tuple[Ints, Floats, Floats]]
"""For some nodes: the best boundary, its surprise, and the scatter about the two levels."""


@dataclass(frozen=True, eq=False)
class Events:
    """Parallel arrays, with an entry for each subject and each thing that counts for it."""

    rows: Ints
    periods: Ints
    values: Floats | None

    def of(self, chosen: Bools) -> "Events":
        """Those of the `chosen` subjects, which are numbered anew."""
        if chosen.all():
            return self
        kept = np.flatnonzero(chosen[self.rows])
        values = None if self.values is None else self.values[kept]
        return Events((np.cumsum(chosen) - 1)[self.rows[kept]], self.periods[kept], values)


@dataclass(frozen=True, eq=False)
class Shifts:
    """Parallel arrays, the largest change first."""

    rows: Ints
    at: Ints
    """The first period of the new level."""
    levels: Floats
    """(2, changes): the measure before and after. A sum or a count is that of one period."""
    counts: Ints
    """(2, changes): how many events each level rests on."""
    tried: int


def shifts_of(
    events: Events, subjects: int, function: Function, covered: Floats, only: int | None = None
) -> Shifts:
    """The changes beyond chance among all subjects, or of the one in the row `only`.

    `covered` is the share of each period that the data cover.
    """
    size, adds_up = len(covered), function in ("sum", "count")
    enough = np.bincount(events.rows, minlength=subjects) >= FEWEST_EVENTS
    rows = np.flatnonzero(enough)
    asked = np.ones(len(rows), bool) if only is None else rows == only
    if size < 2 * SIDE or not asked.any():
        return Shifts(rows[:0], rows[:0], np.empty((2, 0)), np.empty((2, 0), np.int64), 0)
    whole, events = np.bincount(events.periods, minlength=size), events.of(enough)
    cells = events.periods.astype(np.intp) * len(rows) + events.rows
    counts = np.bincount(cells, minlength=size * len(rows)).astype(np.int32).reshape(size, -1)
    tests = int(adds_up) + int(events.values is not None)
    bar, found = _bar(int(asked.sum()) * tests, size), []
    if adds_up:
        found.append(_in_rate(counts, whole, covered, asked, bar))
    if events.values is not None:
        found.append(_in_values(events, cells, counts, asked, bar, damped=adds_up))
    at, way, surprise = np.take_along_axis(
        np.array(found), np.array([own[2] for own in found]).argmax(axis=0)[None, None], 0
    )[0]
    passed = surprise > bar
    at = at[passed].astype(np.int64)
    levels, held = _levels(events.of(passed), at, function, covered)
    change = levels[1] - levels[0]
    weight = 1 if adds_up else np.sqrt(held.prod(axis=0) / held.sum(axis=0))
    real = np.abs(change) > ROUNDING * np.abs(levels).max(axis=0)
    if events.values is None or events.values.min() >= 0:  # else more events may mean less
        real &= np.sign(change) == way[passed]
    order = np.argsort(-np.abs(change) * weight, kind="stable")
    order = order[real[order]]
    return Shifts(
        rows[passed][order], at[order], levels[:, order], held[:, order], int(asked.sum())
    )


def _bar(tests: int, periods: int) -> float:
    """The surprise that chance passes once in 1 / `STRICT_LEVEL` runs of so many tests.

    At one boundary, a surprise s has the chance e^−s / √(πs), but at least 2e^−s at any.
    """
    plain = log(tests / STRICT_LEVEL)
    return plain + log(max(2, (periods - 2 * SIDE + 1) / sqrt(pi * plain)))


def _judged(test: Test, candidates: Ints, size: int) -> tuple[Ints, Floats, Floats]:
    """`test` for each of `size` nodes, of which all but `candidates` have no surprise.

    No node's scatter counts as less than a typical one's, since a few events can hide theirs.
    """
    at, surprise, scatter = np.full(size, SIDE), np.zeros(size), np.ones(size)
    for block in spans(len(candidates), _BLOCK):
        own = candidates[block]
        at[own], surprise[own], scatter[own] = test(own)
    sample = test(np.arange(0, size, size // _SAMPLE + 1))[2]
    typical = sample.clip(max=np.quantile(sample, 1 - LEVEL, method="lower")).mean()
    return at, surprise, scatter.clip(min=max(typical, 1))


def _in_rate(counts: Ints, whole: Ints, covered: Floats, asked: Bools, bar: float) -> Floats:
    """Each node's boundary, direction and surprise, by how often its events come.

    With shuffled times a node follows the whole. One that stays as it was while the whole moves
    has not changed, so it must also differ, the same way, from a steady rate.
    """
    totals, expected = counts.sum(axis=0), whole.cumsum() / whole.sum()
    steady, splits = covered.cumsum() / covered.sum(), slice(SIDE - 1, len(counts) - SIDE)

    def test(nodes: Ints) -> tuple[Ints, Floats, Floats]:
        own, total = counts[:, nodes], totals[nodes]
        shares, first, second = own.cumsum(axis=0)[splits] / total, expected, steady
        first, second = first[splits, None], second[splits, None]
        both = np.minimum(binomial_surprise(shares, first), binomial_surprise(shares, second))
        both[(shares - first) * (shares - second) <= 0] = 0
        at = both.argmax(axis=0) + SIDE
        exposure = np.broadcast_to(whole[:, None], own.shape)
        fit, sides = _fitted(own, exposure, at)
        scatter = _scatter((own - fit) ** 2, fit, sides, expected[at - 1])
        return at, total * both.max(axis=0), scatter

    # Pearson's statistic is never below the surprise, and takes no logarithm.
    running, largest = np.zeros((2, len(totals)), np.float32)
    sizes = totals.astype(np.float32)
    for period, share in enumerate(expected[: splits.stop].tolist()):
        running += counts[period]
        if period >= splits.start and 0 < share < 1:
            gap = running - share * sizes
            np.maximum(largest, gap * gap / (share * (1 - share)), out=largest)
    candidates = np.flatnonzero(asked & (largest > bar * totals))
    at, surprise, scatter = _judged(test, candidates, len(totals))
    way = np.zeros(len(totals))
    before = (counts[:, candidates] * (np.arange(len(counts))[:, None] < at[candidates])).sum(0)
    way[candidates] = np.sign(steady[at[candidates] - 1] * totals[candidates] - before)
    return np.array([at, way, surprise / scatter])


def _in_values(
    events: Events, cells: Ints, counts: Ints, asked: Bools, bar: float, *, damped: bool
) -> Floats:
    """The same by how large its values are. Amounts are `damped`, so that ratios count."""
    assert events.values is not None
    values, totals, size = events.values, counts.sum(axis=0), counts.shape[1]
    if damped:
        sample = np.abs(values[:: len(values) // _BLOCK + 1])
        scale = np.quantile(sample[sample > 0], STRICT_LEVEL) if sample.any() else 1.0
        values = np.copysign(np.log1p(np.abs(values) / scale), values)
    means = np.bincount(events.rows, values, size) / totals
    values = values - means[events.rows]
    variances = np.bincount(events.rows, values * values, size) / (totals - 1)
    variances[variances <= (ROUNDING * means) ** 2] = np.inf
    sums = np.bincount(cells, values, counts.size).reshape(counts.shape)
    running, seen, largest, leading = np.zeros((4, size))
    best = np.full(size, SIDE)
    for period in range(len(counts) - SIDE):
        running += sums[period]
        seen += counts[period]
        if period >= SIDE - 1:
            explained = running * running / np.maximum(seen * (totals - seen), 1)
            better = np.flatnonzero(explained > largest)
            largest[better], leading[better] = explained[better], running[better]
            best[better] = period + 1
    normal = largest * totals / variances / 2

    def test(nodes: Ints) -> tuple[Ints, Floats, Floats]:
        own, held = sums[:, nodes], counts[:, nodes]
        fit, sides = _fitted(own, held, best[nodes])
        share = (held * sides[0]).sum(axis=0) / totals[nodes]
        scatter = _scatter((own - fit) ** 2 / variances[nodes], held, sides, share)
        lasting = (((held > 0) & sides).sum(axis=1) >= SIDE).all(axis=0)
        return best[nodes], np.where(lasting, normal[nodes], 0), scatter

    at, surprise, scatter = _judged(test, np.flatnonzero(asked & (normal > bar)), size)
    left, way = surprise / scatter > bar, -np.sign(leading)
    own = Events(events.rows, events.periods, values).of(left)
    assert own.values is not None
    standard = own.values * (way / np.sqrt(variances))[left][own.rows]
    exact = _chernoff(own.rows, standard, own.periods >= at[left][own.rows])
    surprise[left] = np.minimum(surprise[left], exact)
    return np.array([at, way, surprise / scatter])


def _chernoff(rows: Ints, values: Floats, later: Bools) -> Floats:
    """Each row's surprise at so large a sum of its `later` values, had chance picked them.

    The normal curve overrates a few rare values that happen to come last. This bound does not.
    """
    shares = (np.bincount(rows, later) / np.bincount(rows))[rows]
    odds, reached = np.log(shares / (1 - shares)), np.bincount(rows, values * later)
    low, high = np.zeros(len(reached)), np.full(len(reached), _STEEPEST)
    for _ in range(_HALVINGS):
        tilt = (low + high) / 2
        picked = (1 + np.tanh((odds + tilt[rows] * values) / 2)) / 2
        short = np.bincount(rows, values * picked) < reached
        low, high = np.where(short, tilt, low), np.where(short, high, tilt)
    each = np.log1p(-shares) + np.logaddexp(0, odds + low[rows] * values)
    return low * reached - np.bincount(rows, each)


def _fitted(table: Ints | Floats, exposure: Ints, at: Ints) -> tuple[Floats, Bools]:
    """What each cell would hold at one level before `at` and one after, and those two sides."""
    before = np.arange(len(table))[:, None] < at
    sides = np.array([before, ~before])
    levels = (table * sides).sum(axis=1) / np.maximum((exposure * sides).sum(axis=1), 1)
    return np.where(before, *levels) * exposure, sides


def _scatter(squares: Floats, variances: Ints | Floats, sides: Bools, share: Floats) -> Floats:
    """How many times their `variances` the cells' squared residuals are.

    The shorter side weighs more, as it does in the difference of the two levels. `share` is that
    of the first. A side that shows nothing of its scatter is taken to be like the other.
    """
    ratios = squares / np.where(variances > 0, variances, np.inf)
    free = ((variances > 0) * sides).sum(axis=1) - 1
    own = (ratios * sides).sum(axis=1) / np.maximum(free, 1)
    own = np.where(free > 0, own, own[::-1])
    return np.asarray((1 - share) * own[0] + share * own[1])


def _levels(events: Events, at: Ints, function: Function, covered: Floats) -> tuple[Floats, Ints]:
    """Each subject's measure before and after its boundary, and the counts of its events."""
    size = 2 * len(at)
    sides = events.rows + len(at) * (events.periods >= at[events.rows])
    tally = tally_by(sides, size, function, events.values)
    levels = tally.values.reshape(2, -1)
    if function in ("sum", "count"):
        before = covered.cumsum()[at - 1]
        levels = levels / np.array([before, covered.sum() - before])
    return levels, tally.counts.reshape(2, -1)
