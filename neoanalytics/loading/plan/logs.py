"""Logs of events: which columns of a table without a header are the ends, or describe them."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.loading.plan.evidence import MOST, share
from neoanalytics.loading.plan.profiles import Nature, Profile

Places = tuple[int, int]

WIDEST_EDGE_LIST = 4
_ROWS_JUDGED = 20_000
_COLUMNS_TRIED = 20
_MOST_GRADES = 11
"""So few whole numbers are more likely a scale, from 0 to 10 at most, than keys."""


def find_ends(columns: Sequence[pa.Array]) -> Places | None:
    """The places of the source and target in rows without a header, unless none are plausible.

    A few columns start with their ends, unless a time comes first.
    """
    profiles = [Profile(column[:_ROWS_JUDGED]) for column in columns[:_COLUMNS_TRIED]]
    narrow = len(profiles) <= WIDEST_EDGE_LIST
    timed = [_is_time(profile) for profile in profiles]
    counting = len(profiles) > 2 and _rises(profiles[0])
    if narrow and not (any(timed[:2]) or counting):
        return 0, 1
    named = [
        at
        for at, profile in enumerate(profiles)
        if profile.nature in (Nature.TEXT, Nature.WHOLE) and not timed[at]
        if not profile.texts.null_count
    ]
    pairs = [
        (a, b) for a, b in combinations(named, 2) if _may_be_one_sort(profiles[a], profiles[b])
    ]
    close = [(a, b) for a, b in pairs if profiles[a].overlap(profiles[b]) >= MOST]
    sure = [(a, b) for a, b in close if profiles[a].avoids(profiles[b], surely=True)]
    if narrow and not any(timed[:2]):
        apart = share(profiles[0].values, profiles[1].values) < MOST
        return (1, 2) if (1, 2) in sure and apart and (0, 1) not in sure else (0, 1)
    leading = [pair for pair in pairs if list(pair) == named[:2]]
    if found := sure or [pair for pair in leading if any(timed)] or close:
        return found[0]
    first = [at for at in named if _may_be_an_end(profiles[at], narrow)][:2]
    if len(first) == 2 and first[1] <= 2:
        return first[0], first[1]
    return (0, 1) if narrow else None


def describing_pairs(columns: Sequence[pa.Array], ends: Places) -> list[Places]:
    """The columns that give one property to the source and to the target, by their values."""
    rest = [at for at in range(len(columns))[:_COLUMNS_TRIED] if at not in ends]
    found: list[Places] = []
    for pair in combinations(rest, 2):
        free = not any(at in taken for taken in found for at in pair)
        if free and describe_ends(
            [columns[at] for at in ends], [columns[at] for at in pair], False
        ):
            found.append(pair)
    return found


def describe_ends(ends: list[pa.Array], pair: list[pa.Array], expected: bool) -> bool:
    """Whether each node has one value in two columns, whichever end it is at."""
    keys, values = ([Profile(c[:_ROWS_JUDGED]) for c in columns] for columns in (ends, pair))
    if values[0].nature != values[1].nature or not (expected or values[0].overlap(values[1])):
        return False
    return Profile.stacked(*keys).determines(Profile.stacked(*values), expected=expected) or (
        not expected and _agree_across(keys, values)
    )


def _agree_across(keys: list[Profile], values: list[Profile]) -> bool:
    """In a short table: no node has two words, and nodes with different ones are at both ends."""
    if values[0].nature != Nature.TEXT:
        return False
    if not Profile.stacked(*keys).determines(Profile.stacked(*values), expected=True):
        return False
    both = pc.is_in(keys[0].texts, keys[1].values)
    return len(values[0].texts.filter(both).drop_null().unique()) > 1


def _is_time(profile: Profile) -> bool:
    """Long keys look like seconds since 1970 too, but seldom come in order."""
    return profile.nature == Nature.TIME or (profile.may_be_instants and _rises(profile))


def _rises(profile: Profile) -> bool:
    if profile.nature not in (Nature.WHOLE, Nature.AMOUNT):
        return False
    try:
        steps = np.diff(np.asarray(profile.texts.drop_null().cast(pa.float64())))
    except pa.ArrowInvalid:
        return False
    return bool((steps >= 0).all() or (steps <= 0).all())


def _may_be_one_sort(one: Profile, other: Profile) -> bool:
    return one.nature == other.nature and one.overlap(other) > 0 and one.avoids(other)


def _may_be_an_end(profile: Profile, narrow: bool) -> bool:
    """Whether a column may name things, although no other names the same."""
    if profile.nature == Nature.TEXT:
        return narrow or (profile.distinct > 1 and profile.repeats > 0)
    return profile.distinct > _MOST_GRADES and profile.repeats >= profile.distinct
