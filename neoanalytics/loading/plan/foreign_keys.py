"""Relational tables: foreign keys as relationships, and the tables that only join two others."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.language.words import counted, listing
from neoanalytics.loading.advice import spelled
from neoanalytics.loading.fields import Field, Role
from neoanalytics.loading.headers import CAPTIONS
from neoanalytics.loading.names import (
    family,
    is_identifier,
    is_role,
    label_from,
    simplified,
    stem,
    type_from_column,
)
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan import targets
from neoanalytics.loading.plan.direction import directed
from neoanalytics.loading.plan.evidence import MOST, are_counters, share
from neoanalytics.loading.plan.kinds import Kind
from neoanalytics.loading.plan.roles import mark_ends
from neoanalytics.loading.plan.targets import NEW, NONE, Target
from neoanalytics.loading.sheet import TEXT, Sheet, flags, is_list, joined, owners, quoted
from neoanalytics.loading.typed import as_text
from neoanalytics.loading.values import without_markers

References = dict[Field, Target]

_COLUMNS_TRIED = 500
_MOST_JOIN_PROPERTIES = 3
_ENOUGH_ROWS = 20
_OFFERED, _NAMED = 3, 12
"""How many tables a note spells an option for, and how many it names, and stays readable."""
_OWN_CONTENT = (*CAPTIONS, "text", "body", "content", "description")


def find_references(
    part: Part, fields: Sequence[Field], kinds: Sequence[Kind], stated: Mapping[Field, str]
) -> References:
    """Those of some columns that hold the keys of nodes."""
    found = {}
    for place, field in enumerate(fields):
        target = None
        if field in stated:
            if stated[field] not in (NONE, NEW):
                target = targets.stated_target(stated[field], kinds)
        elif field.role in (Role.ID, Role.PROPERTY) and field.name and place < _COLUMNS_TRIED:
            target = targets.named_target(part, field, kinds)
            if target is None and field.role == Role.PROPERTY:
                target = targets.unnamed_target(part, field, kinds)
        if target:
            found[field] = target
    return found


def mark_join(part: Part, references: References, kinds: Sequence[Kind], stored: pa.Array) -> None:
    """Mark the ends of a table without a key, if two of its columns hold keys."""
    known = joined([*(kind.keys for kind in kinds), stored])

    def holds_keys(place: int, field: Field) -> bool:
        values = part.sample(field)
        if field in references or is_identifier(field.name):
            return not is_list(part.column(field).type)
        if are_counters(values):
            return place < 2 and share(values, known) >= MOST and not _is_a_measure(fields, place)
        by_name = (targets.by_other_columns(field, values, kind) for kind in kinds)
        return place < 3 and (share(values, known) >= MOST or any(by_name))

    fields = [field for field in part.fields[:_COLUMNS_TRIED] if field.name]
    ends = list(references)
    if len(ends) != 2:
        ends = [field for place, field in enumerate(fields) if holds_keys(place, field)]
    if len(ends) > 1:
        mark_ends(part, directed(part, ends[0], ends[1]))
        part.joins = True


def extends_one_table(part: Part, references: References) -> bool:
    """Whether a table has a row for each of some nodes, with further ids that are theirs alone."""
    ids = [field for field in part.fields if is_identifier(field.name)]
    telling = len(ids) > 2 or len(part.sheet) >= _ENOUGH_ROWS
    return len(references) == 1 and telling and len(ids) > 1 and all(map(part.is_unique, ids[:2]))


def only_joins(key: str, others: Sequence[str]) -> bool:
    """Whether a table with two foreign keys, this key and these other columns is no more."""
    described = any(stem(name)[-1:] in [(word,) for word in _OWN_CONTENT] for name in others)
    return simplified(key) == "id" and not described and len(others) <= _MOST_JOIN_PROPERTIES


def is_numbered_join(part: Part, references: Mapping[Part, References]) -> bool:
    """Whether a table only joins two others, although its rows have an `id`."""
    own = references[part]
    return (
        len(own) == 2
        and only_joins(part.first(Role.ID).name, [f.name for f in part.properties if f not in own])
        and not (part.sheet.given or part.first(Role.ID).label)
        and not any(part.column(f).null_count or is_list(part.column(f).type) for f in own)
        and not any(part in t.kind.parts for found in references.values() for t in found.values())
    )


def follow(part: Part, field: Field, target: Target) -> Part:
    """The relationships that one foreign key stands for. A value that names no node is noted."""
    sheet, column = part.sheet, part.column(field)
    if is_list(column.type):
        rows, texts = owners(column), as_text(column.flatten())
    else:
        rows, texts = np.arange(len(column)), part.texts(field)
    keys = target.keys_of(texts)
    lost = np.flatnonzero(flags(keys.is_null()) & flags(without_markers(texts).is_valid()))
    if len(lost):
        sheet.note(
            f"{quoted(field.name)} names no {target.kind.name} in {counted(len(lost), 'row')}, "
            f"as with {quoted(texts[lost[0]])} on {sheet.line(rows[lost[0]])}. Those rows keep "
            "the value, and get no relationship."
        )
    found = flags(keys.is_valid())
    rows = rows[found]
    fields = [
        Field("", Role.START, space=part.space(Role.ID)),
        Field(field.name, Role.END, space=target.kind.key.space),
    ]
    columns = [part.text(Role.ID).take(rows), keys.filter(found)]
    links = Sheet(sheet.origin, ["", field.name], columns, lambda row: sheet.line(int(rows[row])))
    name = type_from_column(field.name)
    return Part(links, fields, True, name, parent=part, meanings={fields[1]: str(target)})


def may_have_loose_keys(part: Part) -> bool:
    """Whether a table is a relational one, whose foreign keys may not all have been found."""
    if part.is_declared:
        return part.sheet.grouped and part.sheet.typed and bool(part.first(Role.ID).label)
    return bool(part.name)


def note_loose_keys(part: Part, references: References, kinds: Sequence[Kind]) -> None:
    """Point out a column that is called an id, and offer every table that has all its values."""
    for field in part.properties[:_COLUMNS_TRIED]:
        if field in references or field.declared or not is_identifier(field.name):
            continue
        fitting = [] if part.is_unique(field) else _candidates(part, field, kinds)
        if not fitting:
            continue
        cause = "is no declared foreign key" if part.is_declared else "is not named for a table"
        options = [spelled(*targets.option_for(part, field, t)) for t in fitting[:_OFFERED]]
        advice = f"If it refers to {fitting[0]}, give {options[0]}"
        if fitting[1:]:
            advice = (
                f"Its values are all keys in each of {listing(list(map(str, fitting)), _NAMED)}. "
                f"If it refers to one, say which, as with {' or '.join(options)}"
            )
        part.sheet.note(f"{quoted(field.name)} {cause}, so it stays a property. {advice}")


def _candidates(part: Part, field: Field, kinds: Sequence[Kind]) -> list[Target]:
    """The tables that have all of a column's values, or just those that it is named for.

    One that no other table names comes first, as it is probably there for this. So do small ones.
    """
    values = part.sample(field)
    fitting = [kind for kind in kinds if Target(kind).share_of(values) == 1]

    def is_used(kind: Kind) -> bool:
        others = (f for other in kinds if other is not kind for f in other.parts[0].properties)
        return any(kind.is_named_by(other.name) for other in others)

    fitting = [kind for kind in fitting if kind.is_named_by(field.name)] or fitting
    return [Target(kind) for kind in sorted(fitting, key=lambda k: (is_used(k), len(k.keys)))]


def needs_no_key(part: Part) -> bool:
    """Whether a table is one of several in a database, where many have no key."""
    return part.sheet.grouped and not part.sheet.all_stated


def number_rows(part: Part) -> None:
    """Give each row of a table without a key its number as one."""
    part.name = label_from(family(part.sheet.title))
    part.set_column(Field("", Role.ID), row_numbers(part.sheet))


def row_numbers(sheet: Sheet) -> pa.Array:
    """Keys such as `visits:1`."""
    numbers = pc.cast(pa.array(np.arange(1, len(sheet) + 1)), TEXT)
    return pc.binary_join_element_wise(pa.scalar(sheet.title, TEXT), numbers, pa.scalar(":", TEXT))


def _is_a_measure(fields: list[Field], place: int) -> bool:
    """Whether numbers beside a foreign key are more likely a quantity than a second one."""
    others = fields[:place] + fields[place + 1 : 2]
    return any(is_identifier(other.name) for other in others) and not is_role(fields[place].name)
