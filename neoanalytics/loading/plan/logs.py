"""Logs of events: which columns are the two ends, and which describe those ends."""

from collections.abc import Collection, Sequence
from itertools import combinations, pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.language.words import percent, split_name
from neoanalytics.loading.fields import ENDS, Field, Role
from neoanalytics.loading.names import is_anonymous, type_from_table
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.evidence import MOST, share
from neoanalytics.loading.plan.flat import hints
from neoanalytics.loading.plan.flat.shape import Shape
from neoanalytics.loading.plan.profiles import Nature, Profile

Places = tuple[int, int]

WIDEST_EDGE_LIST = 4
_ROWS_JUDGED = 20_000
_COLUMNS_TRIED = 20
_MOST_GRADES = 11
"""So few whole numbers are more likely a scale, from 0 to 10 at most, than keys."""
_IN_KEY_ORDER = 0.98
"""Keys that are given out over time order most ties too, but hardly all."""
_FEWEST_PAIRS, _ROWS_A_PAIR = 30, 3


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
    surely = narrow and not any(timed[:2])
    pairs = [
        (a, b)
        for a, b in (combinations(named, 2) if len(named) <= 3 else pairwise(named))
        if _are_one_sort(profiles[a], profiles[b], surely)
    ]
    if surely:
        apart = share(profiles[0].values, profiles[1].values) < MOST
        return (1, 2) if (1, 2) in pairs and apart and (0, 1) not in pairs else (0, 1)
    if pairs:
        return max(
            pairs,
            key=lambda pair: (
                pair[1] - pair[0] == 1,
                profiles[pair[0]].nature == Nature.TEXT or pair == pairs[0],
            ),
        )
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
        if free and _describe([columns[at] for at in ends], [columns[at] for at in pair], False):
            found.append(pair)
    return found


def described_ends(part: Part, kept: Collection[Field]) -> dict[str, tuple[Field, Field]]:
    """The columns such as `source_role` and `target_role`, under the property that they give."""
    groups: dict[str, list[Field]] = {}
    for field in part.properties:
        words = split_name(field.name)
        sided = words[:1] in (["source"], ["target"])
        name = "_".join(words[1:] if sided else hints.without_sides(words))
        if name and field not in kept:
            groups.setdefault(name, []).append(field)
    ends = [part.text(role) for role in ENDS]
    found = {}
    for name, fields in groups.items():
        for pair in (fields, fields[::-1]) if len(fields) == 2 else ():
            if _describe(ends, [part.texts(field) for field in pair], part.sheet.headless):
                found[name] = pair[0], pair[1]
                break
    return found


def is_log(part: Part) -> bool:
    """Whether a table without a header is more than an edge list, which starts with its ends."""
    if not part.sheet.headless or part.holds_nodes:
        return False
    shifted = any(f.role not in (*ENDS, Role.TYPE) for f in part.fields[:2])
    return shifted or bool(described_ends(part, ()))


def settled(shape: Shape) -> Shape:
    """A log's rows get their type from its name, and no direction if they show none."""
    part, (start, end) = shape.part, (thing.profile for thing in shape.of_row)
    if not is_log(part):
        return shape
    part.name = None if is_anonymous(part.sheet.title) else type_from_table(part.sheet.title)
    if (ordered := _share_in_key_order(start, end)) >= _IN_KEY_ORDER:
        part.sheet.undirected = True
        part.sheet.note(
            f"the same pairs meet again and again, and {percent(ordered)} of the rows have the "
            "smaller key first, so the ties were read as having no direction. To give them one, "
            "change `symmetric` in the model file."
        )
    return shape


def _share_in_key_order(start: Profile, end: Profile) -> float:
    """Among things of one sort that meet often, the share of rows with the smaller number first."""
    pairs = pa.array(start.codes.astype(np.int64) * end.distinct + end.codes).unique()
    often = _FEWEST_PAIRS <= len(pairs) <= len(start.codes) / _ROWS_A_PAIR
    if not often or start.overlap(end) < MOST:
        return 0.0
    try:
        first, second = (profile.texts.cast(pa.int64()) for profile in (start, end))
    except pa.ArrowInvalid:
        return 0.0
    return float(pc.mean(pc.less(first, second)).as_py())


def _describe(ends: list[pa.Array], pair: list[pa.Array], expected: bool) -> bool:
    """Whether each node has one value in two columns, whichever end it is at."""
    keys, values = ([Profile(c[:_ROWS_JUDGED]) for c in columns] for columns in (ends, pair))
    if values[0].nature != values[1].nature or not (expected or values[0].overlap(values[1])):
        return False
    return Profile.stacked(*keys).determines(Profile.stacked(*values), expected=expected) or (
        not expected and _agree_across(keys, values)
    )


def _agree_across(keys: list[Profile], values: list[Profile]) -> bool:
    """In a short table: no node has two values, and nodes with different ones are at both ends."""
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


def _are_one_sort(one: Profile, other: Profile, surely: bool) -> bool:
    return (
        one.nature == other.nature
        and one.overlap(other) >= MOST
        and one.avoids(other, surely=surely)
    )


def _may_be_an_end(profile: Profile, narrow: bool) -> bool:
    """Whether a column may name things, although no other names the same."""
    if profile.nature == Nature.TEXT:
        return narrow or (profile.distinct > 1 and profile.repeats > 0)
    return profile.distinct > _MOST_GRADES and profile.repeats >= profile.distinct
