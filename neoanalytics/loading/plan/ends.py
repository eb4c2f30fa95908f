"""Which nodes the two ends of a table of relationships refer to."""

from collections.abc import Mapping, Sequence
from math import log

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.loading.fields import ENDS, Field, Role
from neoanalytics.loading.names import family, is_identifier, is_role, label_from, stem
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan import targets
from neoanalytics.loading.plan.evidence import MOST, are_counters, share, undecided
from neoanalytics.loading.plan.kinds import Kind
from neoanalytics.loading.plan.targets import NEW, NONE, Target
from neoanalytics.loading.sheet import Sheet, joined, listed, quoted

Meaning = Target | str | None
"""A table's nodes; the label of nodes that no table lists; or any node with that key."""

_READINGS_SHOWN = 9
_DECISIVE = 1_000
_SURELY_EXPECTED = 3


def find_meanings(
    part: Part, kinds: Sequence[Kind], stated: Mapping[Field, str], stored: pa.Array
) -> dict[Field, Meaning]:
    """What the source and the target refer to. Raises `InputError` if that is open."""
    ends = [part.first(role) for role in ENDS]
    found: dict[Field, Meaning] = {}
    for end in ends:
        if stated.get(end) in (NONE, NEW):
            found[end] = _label(end) if stated[end] == NEW else None
        elif end in stated:
            found[end] = targets.stated_target(stated[end], kinds)
        elif part.is_declared or not len(part.sheet):
            found[end] = None
        elif target := targets.named_target(part, end, kinds):
            found[end] = target
    for end, other in (ends, ends[::-1]):
        if end not in found and _is_a_kind_apart(part, end, other, found, kinds, stored):
            found[end] = _label(end)
    readings = [found]
    for end, other in (ends, ends[::-1]):
        if end not in found:
            readings = [
                reading | {end: meaning}
                for reading in readings[:_READINGS_SHOWN]
                for meaning in _by_values(part, end, reading.get(other), kinds, stored)
            ]
    if len(readings) == 1:
        return readings[0]
    unclear = [end for end in ends if len({reading[end] for reading in readings}) > 1]
    raise undecided(
        f"{part.sheet.origin}: the values of {listed([end.name for end in unclear])} are in "
        "several tables",
        {
            " → ".join(str(reading[end] or "any node") for end in ends): tuple(
                word
                for end in unclear
                for word in targets.option_for(part, end, reading[end] or NONE)
            )
            for reading in readings[:_READINGS_SHOWN]
        },
    )


def implied_nodes(label: str, ends: Sequence[tuple[Part, Field]], stored: pa.Array) -> Part:
    """The nodes of one label that only these ends name, and the database does not hold."""
    part, end = ends[0]
    keys = joined(owner.texts(field) for owner, field in ends).unique().drop_null()
    prefixed = stored.filter(pc.starts_with(stored, f"{label}:"))
    held = pc.utf8_slice_codeunits(prefixed, len(label) + 1) if len(prefixed) else stored
    keys = keys.filter(pc.invert(pc.is_in(keys, held)))
    name = end.name if is_identifier(end.name) else ""
    sheet = Sheet(part.sheet.origin, [name], [keys], lambda _: f"column {quoted(end.name)}")
    return Part(sheet, [Field(name, Role.ID, space=label)], True, label, parent=part)


def _label(end: Field) -> str:
    return label_from(stem(end.name)) or "Node"


def _is_a_kind_apart(
    part: Part,
    end: Field,
    other: Field,
    found: Mapping[Field, Meaning],
    kinds: Sequence[Kind],
    stored: pa.Array,
) -> bool:
    """Whether an end names nodes that no table lists, as `userId` does beside `movieId`."""
    called = is_identifier(end.name)
    if called and pc.any(pc.starts_with(stored, f"{_label(end)}:")).as_py():
        return True
    roots = [{word.rstrip("0123456789") for word in stem(f.name)} for f in (end, other)]
    if is_role(end.name) or roots[0] & roots[1] or not all(len(word) > 1 for word in roots[0]):
        return False
    if other not in found and is_role(other.name):
        return False
    values, beside = part.sample(end), found.get(other)
    if not kinds and not len(stored):
        if beside or not are_counters(values) or not share(values, part.sample(other)):
            return bool(beside) or (part.joins and not share(values, part.sample(other)))
        return _loops_by_chance(part) or (called and _loops_by_chance(part) is None)
    if not called:
        return False
    if share(values, joined([*(kind.keys for kind in kinds), stored])) < MOST:
        return isinstance(beside, Target) and not any(
            targets.by_other_columns(end, values, kind) for kind in kinds
        )
    rest = [k for k in kinds if not (isinstance(beside, Target) and k is beside.kind)]
    if not are_counters(values) or (beside and any(Target(k).share_of(values) == 1 for k in rest)):
        return False
    chance = _loops_by_chance(part)
    if isinstance(beside, Target):
        if chance is not None or share(values, beside.kind.keys) < 1:
            return chance is not False or share(values, beside.kind.keys) < 1
        if any(word[:4] == root[:4] for word in family(part.sheet.title) for root in roots[0]):
            return False
    elif not chance or len(kinds) > 1 or beside:
        return False
    same = beside if isinstance(beside, Target) else Target(kinds[0]) if kinds else NONE
    raise undecided(
        f"{part.sheet.origin}: {quoted(end.name)} can be read in two ways",
        {
            f"{_label(end)} nodes of their own": targets.option_for(part, end, NEW),
            f"The same nodes as {quoted(other.name)}": targets.option_for(part, end, same),
        },
    )


def _loops_by_chance(part: Part) -> bool | None:
    """Whether both ends of a row are equal about as often as two unrelated numberings would be.

    Among nodes of one kind, few are linked to themselves. None means too few rows to tell.
    """
    start, end = (part.text(role) for role in ENDS)
    counts = [pc.value_counts(column.drop_null()) for column in (start, end)]
    places = pc.index_in(counts[0].field(0), counts[1].field(0))
    pairs = pc.sum(pc.multiply(counts[0].field(1), counts[1].field(1).take(places))).as_py() or 0
    expected, seen = pairs / len(start), pc.sum(pc.equal(start, end)).as_py() or 0
    if seen and _SURELY_EXPECTED * seen >= expected:
        return True
    return False if expected >= _SURELY_EXPECTED else None


def _by_values(
    part: Part, end: Field, beside: Meaning, kinds: Sequence[Kind], stored: pa.Array
) -> Sequence[Meaning]:
    """The nodes that may have an end's values, as their keys or else in another unique column."""
    if not kinds:
        return [None]
    values = part.sample(end)
    if isinstance(beside, Target) and beside.column and beside.share_of(values) == 1:
        return [beside]
    as_keys = share(values, joined([*(kind.keys for kind in kinds), stored]))
    if as_keys < 1:
        others = [t for kind in kinds for t in targets.by_other_columns(end, values, kind)[:1]]
        best = max((target.share_of(values) for target in others), default=0.0)
        if best > as_keys:
            return [target for target in others if target.share_of(values) == best]
    colliding = [kind for kind in kinds if kind.collides]
    values = part.texts(end).unique().drop_null() if colliding else values
    holders = [kind for kind in colliding if share(values, kind.keys)]
    held = joined(kind.keys.filter(pc.is_in(kind.keys, values)) for kind in holders)
    if len(held) == len(held.unique()):
        return [None]
    best = max(share(values, kind.keys) for kind in holders)
    fullest = [Target(kind) for kind in holders if share(values, kind.keys) == best]
    if best < as_keys:
        raise InputError(
            f"{part.sheet.origin}: {quoted(end.name)} holds keys of several tables that number "
            f"their rows alike. Write each with its label, as in {holders[0].name}:"
            f"{held[0].as_py()}, or split the file into one for each pair of tables."
        )
    return _likeliest(part, end, beside, fullest, len(values))


def _likeliest(
    part: Part, end: Field, beside: Meaning, fitting: list[Target], count: int
) -> list[Target]:
    """Of tables that all have an end's `count` values, those that the other evidence leaves."""
    if isinstance(beside, Target) and beside in fitting and _plays_a_role(part, end):
        return [beside]
    named = [t for word in family(part.sheet.title) for t in fitting if t.kind.is_named_by(word)]
    if len(named) == 2:
        return [named[end.role == Role.END]]
    smallest, *rest = sorted(fitting, key=lambda target: len(target.kind.keys))
    size = len(smallest.kind.keys)
    if rest and 2 * count >= size and count * log(len(rest[0].kind.keys) / size) > log(_DECISIVE):
        return [smallest]
    return fitting


def _plays_a_role(part: Part, end: Field) -> bool:
    """Whether an end is called `friend` or the like, beside a table's name or its own root."""
    other = part.first(Role.START if end.role == Role.END else Role.END)
    return is_role(end.name) and (not is_role(other.name) or end.name[:4] == other.name[:4])
