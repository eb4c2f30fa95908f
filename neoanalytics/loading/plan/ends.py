"""Which nodes the two ends of a table of relationships refer to."""

from collections.abc import Mapping, Sequence
from math import log

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.loading.advice import UndecidedError
from neoanalytics.loading.fields import ENDS, Field, Role
from neoanalytics.loading.names import family, is_role
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan import targets
from neoanalytics.loading.plan.evidence import share
from neoanalytics.loading.plan.implied import is_a_kind_apart, label_of
from neoanalytics.loading.plan.kinds import Kind
from neoanalytics.loading.plan.targets import NEW, NONE, Meaning, Target
from neoanalytics.loading.sheet import joined, listed, quoted

_READINGS_SHOWN = 9
_DECISIVE = 1_000


def find_meanings(
    part: Part, kinds: Sequence[Kind], stated: Mapping[Field, str], stored: pa.Array
) -> dict[Field, Meaning]:
    """What the source and the target refer to. Raises `InputError` if that is open."""
    ends = [part.first(role) for role in ENDS]
    found: dict[Field, Meaning] = {}
    for end in ends:
        if stated.get(end) in (NONE, NEW):
            found[end] = label_of(end) if stated[end] == NEW else None
        elif end in stated:
            found[end] = targets.stated_target(stated[end], kinds)
        elif part.is_declared or not len(part.sheet):
            found[end] = None
        elif target := targets.named_target(part, end, kinds):
            found[end] = target
    for end, other in (ends, ends[::-1]):
        if end not in found and is_a_kind_apart(part, end, other, found, kinds, stored):
            found[end] = label_of(end)
    if not kinds and not len(stored) and any(found.values()):
        found = {end: label_of(end) for end in ends} | found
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
    raise UndecidedError(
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
