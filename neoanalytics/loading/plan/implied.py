"""Ends that name nodes which no table lists, as `userId` does beside a table of films."""

from collections.abc import Mapping, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.loading.advice import UndecidedError
from neoanalytics.loading.fields import ENDS, Field, Role
from neoanalytics.loading.names import family, is_identifier, is_role, label_from, stem
from neoanalytics.loading.options import DEFAULT_LABEL
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.evidence import MOST, are_counters, share
from neoanalytics.loading.plan.kinds import Kind
from neoanalytics.loading.plan.targets import (
    NEW,
    NONE,
    Meaning,
    Target,
    by_other_columns,
    option_for,
)
from neoanalytics.loading.sheet import Sheet, joined, quoted

_SURELY_EXPECTED = 3


def label_of(end: Field) -> str:
    return label_from(stem(end.name)) or DEFAULT_LABEL


def implied_nodes(label: str, ends: Sequence[tuple[Part, Field]], stored: pa.Array) -> Part:
    """The nodes of one label that only these ends name, and the database does not hold."""
    part, end = ends[0]
    keys = joined(owner.texts(field) for owner, field in ends).unique().drop_null()
    held = pc.utf8_slice_codeunits(_stored_as(label, stored), len(label) + 1)
    if not (len(held) or are_counters(keys)):
        held = stored
    keys = keys.filter(pc.invert(pc.is_in(keys, held)))
    name = end.name if is_identifier(end.name) else ""
    sheet = Sheet(part.sheet.origin, [name], [keys], lambda _: f"column {quoted(end.name)}")
    return Part(sheet, [Field(name, Role.ID, space=label)], True, label, parent=part)


def is_a_kind_apart(
    part: Part,
    end: Field,
    other: Field,
    found: Mapping[Field, Meaning],
    kinds: Sequence[Kind],
    stored: pa.Array,
) -> bool:
    """Whether `end` names nodes of its own. Raises `InputError` if they may as well be others."""
    called = is_identifier(end.name)
    if called and len(_stored_as(label_of(end), stored)):
        return True
    if not _names_a_kind(end, other, found):
        return False
    values, beside = part.sample(end), found.get(other)
    if not kinds and not len(stored):
        if beside or not are_counters(values) or not share(values, part.sample(other)):
            return bool(beside) or (part.joins and not share(values, part.sample(other)))
        chance = _loops_by_chance(part)
        return called if chance is None else chance
    if not called:
        return False
    apart = _is_apart_from_tables(part, end, other, beside, kinds, stored)
    if apart is None or (apart and are_counters(values) and share(values, stored)):
        raise _undecided(part, end, other, beside, kinds)
    return apart


def _stored_as(label: str, stored: pa.Array) -> pa.Array:
    return stored.filter(pc.starts_with(stored, f"{label}:"))


def _names_a_kind(end: Field, other: Field, found: Mapping[Field, Meaning]) -> bool:
    """Whether an end's name is a noun of its own: no role, and not the other's with a number."""
    own, others = ({word.rstrip("0123456789") for word in stem(f.name)} for f in (end, other))
    if is_role(end.name) or own & others or not all(len(word) > 1 for word in own):
        return False
    return bool(found[other]) if other in found else not is_role(other.name)


def _is_apart_from_tables(
    part: Part, end: Field, other: Field, beside: Meaning, kinds: Sequence[Kind], stored: pa.Array
) -> bool | None:
    """Whether the values are none of the known nodes', or only by chance. None leaves it open."""
    values = part.sample(end)
    if share(values, joined([*(kind.keys for kind in kinds), stored])) < MOST:
        by_name = any(by_other_columns(end, values, kind) for kind in kinds)
        return isinstance(beside, Target) and not by_name
    if not are_counters(values) or isinstance(beside, str):
        return False
    chance = _loops_by_chance(part)
    if beside is None:
        unseen = chance is None and not kinds and share(values, part.sample(other))
        return None if unseen or (chance and len(kinds) < 2) else False
    if any(Target(kind).share_of(values) == 1 for kind in kinds if kind is not beside.kind):
        return False
    if share(values, beside.kind.keys) < 1:
        return True
    roots = {word[:4] for word in stem(end.name)}
    if chance is None and any(word[:4] in roots for word in family(part.sheet.title)):
        return False
    return chance


def _undecided(
    part: Part, end: Field, other: Field, beside: Meaning, kinds: Sequence[Kind]
) -> InputError:
    readings = {
        f"{quoted(field.name)} names {label_of(field)} nodes of its own": option_for(
            part, field, NEW
        )
        for field in ([end] if beside else [end, other])
    }
    same = beside if isinstance(beside, Target) and len(kinds) > 1 else NONE
    readings["Both name nodes that are there already"] = option_for(part, end, same)
    return UndecidedError(
        f"{part.sheet.origin}: {quoted(end.name)} can be read in several ways", readings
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
