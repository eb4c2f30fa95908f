"""What a property's numbers mean, by a sample of them and, where they leave room, by its name."""

from dataclasses import dataclass

import numpy as np

from neoanalytics.graph.arrays import Floats
from neoanalytics.graph.measures import DIGITS, TICKS, Meaning
from neoanalytics.model.measures.hints import Hint, hint_of, is_of_a_life

NO_CLAIM, EXTENT, PLAIN, CHARGE, RATING, MONEY, PRODUCT, TOTAL = range(8)
"""How strong a quantity's claim is to be the main measure, weakest first."""

_NEARLY_ALL = 0.95
_FEWEST = 8
"""Fewer values than this show no shape."""
_RECENT = (6.3e8, 2.2e9)
"""1990 to 2039 in seconds. Amounts spread over orders of magnitude, and never stay within it."""
_CONCEIVABLE = (1e8, 4.1e9)
"""1973 to 2099, for a number whose name says that it is a time."""
_YEARS = (1800, 2100)
_SCALES = (5, 10)
"""The tops of the usual scales without a sign."""
_MOST_LEVELS = 21
"""As on a scale from −10 to 10, or from 0 to 10 in halves."""
_SKEWED = 1.1
"""Amounts have a long upper tail, so their mean passes their median by this factor or more."""
_NEITHER: dict[Hint, str] = {
    "ratio": "by its name a rate or a summary, which does not add up",
    "level": "by its name a level, which does not add up",
    "place": "by its name a coordinate",
    "calendar": "by its name a part of a date",
    "code": "by its name a code or a position",
    "time": "by its name a time, but it does not count from 1970",
}
_AMOUNTS: dict[Hint, tuple[int, str]] = {
    "money": (MONEY, "by its name a sum of money"),
    "charge": (CHARGE, "by its name a sum of money"),
    "quantity": (PLAIN, "by its name a quantity"),
    "tally": (PLAIN, "by its name a count"),
    "extent": (EXTENT, "by its name a length, size or duration"),
}


@dataclass(frozen=True)
class Verdict:
    meaning: Meaning
    reason: str
    standing: int = NO_CLAIM
    signed: bool = False


def unit_of(name: str, values: Floats, rows: int) -> str:
    """The unit in which `values`, sampled from `rows`, count from 1970, or `DIGITS`, or ''.

    >>> unit_of("c", np.array([1.3e12, 1.4e12]), 2), unit_of("fee", np.array([1.3e9, 1.4e9]), 2)
    ('milliseconds', '')
    """
    hint, given = hint_of(name), values[values != 0]
    named = hint in ("time", "calendar") or is_of_a_life(name)
    if not len(given) or (not named and (hint or _is_serial(given, rows))):
        return ""
    years, months, days = given // 10_000, given // 100 % 100, given % 100
    valid = (months >= 1) & (months <= 12) & (days >= 1) & (days <= 31) & (given % 1 == 0)
    spelt = valid & (_YEARS[0] <= years) & (years <= _YEARS[1])
    if spelt.mean() >= _NEARLY_ALL and (named or len(np.unique(given)) >= _FEWEST):
        return DIGITS
    low, high = _CONCEIVABLE if named else _RECENT
    for unit, ticks in TICKS.items():
        if np.mean((low * ticks <= given) & (given <= high * ticks)) >= _NEARLY_ALL:
            return unit
    return ""


def verdict_on(name: str, values: Floats, count: int, *, flows: bool) -> Verdict:
    """What the numbers of `count` owners mean. Those that `flows` are relationships or events.

    >>> verdict_on("weight", np.array([-10.0, 1, 1, 2, 4, 10, 1, 3]), 8, flows=True).meaning
    'rating'
    >>> verdict_on("c3", np.arange(1950.0, 1990), 40, flows=True).reason
    'its values look like years'
    """
    hint, low, high = hint_of(name), values.min(), values.max()
    if hint in _NEITHER:
        return Verdict("neither", _NEITHER[hint])
    if hint == "rating" or (hint == "score" and max(-low, high) <= 100):
        sign = ", with a sign" if low < 0 else ""
        standing = RATING if hint == "rating" or _is_scale(values) else PLAIN
        return Verdict("rating", f"by its name a rating{sign}", standing, bool(low < 0))
    if hint == "price":
        if flows:
            return Verdict("amount", "by its name a price, paid each time", MONEY)
        return Verdict("neither", "by its name the price of one, which does not add up")
    if hint == "tally" and _is_signed_scale(values):  # a vote for or against
        hint = ""
    if hint in _AMOUNTS:
        standing, reason = _AMOUNTS[hint]
        return Verdict("amount", reason, standing)
    if reason := _why_no_quantity(values, count):
        return Verdict("neither", reason)
    if not flows:
        return Verdict("neither", "it describes a thing, and nothing shows that it adds up")
    return _by_shape(values)


def _why_no_quantity(values: Floats, count: int) -> str:
    low, high, whole = values.min(), values.max(), _on_grid(values, 1)
    if low == high:
        return "it is always the same"
    if whole and (low, high) == (0, 1):
        return "it is 0 or 1, as a flag is"
    if whole and _YEARS[0] <= low and high <= _YEARS[1]:
        return "its values look like years"
    if _is_serial(values, count):
        return "its values look like row numbers"
    return ""


def _by_shape(values: Floats) -> Verdict:
    low, high = values.min(), values.max()
    scale = f"its values lie on a scale from {low:g} to {high:g}".replace("-", "−")
    if _is_signed_scale(values):
        return Verdict("rating", f"{scale}, for and against", RATING, signed=True)
    if len(values) < _FEWEST:
        return Verdict("neither", "it has too few values to tell")
    if _is_scale(values):
        return Verdict("rating", scale, PLAIN)
    if low >= 0 and high <= 1:
        return Verdict("neither", "its values lie between 0 and 1, as shares do")
    sizes = np.abs(values)
    if sizes.mean() >= _SKEWED * np.median(sizes) and (low >= 0 or _on_grid(values, 100)):
        return Verdict("amount", "it has many small values and a few large, as amounts do", PLAIN)
    if low >= 0 and high >= 10 * low and _on_grid(values, 100) and not _on_grid(values, 10):
        return Verdict("amount", "it has two decimals and a wide range, as money does", PLAIN)
    return Verdict("neither", "neither its name nor its values show that it adds up")


def _is_scale(values: Floats) -> bool:
    """Few levels up to 5 or 10. Counts thin out from their lowest value, and ratings do not."""
    levels, counts = np.unique(values, return_counts=True)
    fits = 0 <= levels[0] < levels[-1] and levels[-1] in _SCALES and _on_grid(values, 2)
    return bool(fits and counts[levels > levels[-1] / 2].sum() > counts.sum() / 3)


def _is_signed_scale(values: Floats) -> bool:
    """Few levels on both sides of zero, or fractions from −1 to 1."""
    low, high = values.min(), values.max()
    few = _on_grid(values, 1) and max(-low, high) <= _MOST_LEVELS // 2
    unknown = low == -1 and high > 2  # −1 beside a long run of counts stands for a missing one
    return bool(low < 0 < high and (few or max(-low, high) <= 1) and not unknown)


def _is_serial(values: Floats, count: int) -> bool:
    """Whole numbers that never repeat, evenly spread over no more than twice the rows."""
    low, span = values.min(), np.ptp(values)
    if len(values) < _FEWEST or span > 2 * count or not _on_grid(values, 1):
        return False
    even = span / 3 <= np.median(values) - low <= 2 * span / 3
    return bool(even and len(np.unique(values)) == len(values))


def _on_grid(values: Floats, steps: int) -> bool:
    """Whether all are multiples of one in `steps`."""
    return bool(np.allclose(values * steps, np.round(values * steps), rtol=0, atol=1e-4))
