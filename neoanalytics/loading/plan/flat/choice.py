"""Whether tables are flat ones. Those that have a reading without it need more evidence."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from neoanalytics.errors import InputError
from neoanalytics.loading.advice import UndecidedError, spelled
from neoanalytics.loading.fields import ENDS, Field, Role
from neoanalytics.loading.headers import CAPTIONS, KEYS, LABELS
from neoanalytics.loading.names import (
    family,
    is_anonymous,
    is_identifier,
    is_role,
    simplified,
    stem,
    type_from_table,
)
from neoanalytics.loading.options import Reading
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.direction import stated_order
from neoanalytics.loading.plan.ends import find_meanings
from neoanalytics.loading.plan.evidence import MOST, share
from neoanalytics.loading.plan.flat import hints, ties
from neoanalytics.loading.plan.flat.offers import as_option, note_choices
from neoanalytics.loading.plan.flat.shape import Evidence, Shape, Survey, Thing
from neoanalytics.loading.plan.flat.shards import grouped, merged
from neoanalytics.loading.plan.flat.unfolding import held_keys, row_label, type_of, unfold
from neoanalytics.loading.plan.profiles import Nature, Profile, looks_like_a_header, nature_of
from neoanalytics.loading.sheet import joined, listed, quoted

_ROWS_GLANCED = 2_000
"""A table that has a reading already is only surveyed whole if its first rows suggest it."""
_NODE_LISTS = [("nodes",), ("node",), ("vertices",)]
_CODE = re.compile(r"\S*\d\S*")
_FEWEST_REPEATS = 0.1
"""A key that fewer rows repeat is more likely a slip than the name of what they belong to."""


def unfolded(parts: Sequence[Part], reading: Reading, stored: pa.Array) -> list[Part] | None:
    """The parts that flat tables become, or None unless all the tables are flat."""
    asked = bool(reading.thing_column or reading.value_column)
    plain = not (reading.foreign_key or any(part.is_declared for part in parts))
    groups = grouped(parts) if plain else []
    if len(groups) > 1 and not all(_has_no_reading(group[0], asked) for group in groups):
        groups = []
    tables = [_Table(group, reading, stored) for group in groups if len(group[0].sheet)]
    if asked:
        _check_options(tables, reading)
    shapes = [table.shape() for table in tables]
    if not shapes or None in shapes:
        return None
    return unfold([t.settled(s) for t, s in zip(tables, shapes, strict=True) if s], reading, stored)


def _has_no_reading(part: Part, asked: bool) -> bool:
    """Whether a table beside others is neither nodes, nor a list of relationships."""
    if not part.is_open:
        return ties.is_log(part)
    keyed = part.sheet.grouped and part.is_unique(part.fields[0])
    return asked or not (keyed or len(_identifiers(part)) > 1)


def _identifiers(part: Part) -> list[Field]:
    return [field for field in part.properties if is_identifier(field.name)]


def _check_options(tables: Sequence["_Table"], reading: Reading) -> None:
    if not tables:
        raise InputError(
            f"{spelled('--thing-column')} and {spelled('--value-column')} are for flat tables, "
            f"without a table of nodes beside them and without {spelled('--foreign-key')}. Load "
            "the flat table alone."
        )
    names = list(dict.fromkeys(f.name for table in tables for f in table.part.fields if f.name))
    for flag, entries in (("thing", reading.thing_column), ("value", reading.value_column)):
        for entry in entries:
            if not any(table.find(entry)[0] for table in tables):
                raise InputError(
                    f"{spelled(f'--{flag}-column')} is {quoted(entry)}, but no table has such a "
                    f"column. Choose among {listed(names, 20)}."
                )
    for table in tables:
        if both := [field.name for field in table.values if field in table.stated]:
            raise InputError(f"{listed(both)} cannot both name things and be a value. Give one.")


class _Table:
    """One table, with the reading that its header and the options give it."""

    def __init__(self, group: list[Part], reading: Reading, stored: pa.Array) -> None:
        self._reading, self._stored, self._original = reading, stored, group[0]
        self.part = merged(group)
        self.stated = {f: label for f, label in map(self.find, reading.thing_column) if f}
        self.values = [f for f, _ in map(self.find, reading.value_column) if f]
        self._asked = bool(self.stated)
        self._joined: list[Field] = []
        """The two ends that the table would have for being called ids."""

    def find(self, entry: str) -> tuple[Field | None, str]:
        """The column that `NAME`, `NUMBER` or either with `=LABEL` means, and that label."""
        fields, (start, _, label) = self.part.fields, entry.rpartition("=")
        for name, said in ((entry, ""), (start, label)):
            found = [f for f in fields if f.name == name]
            found += [f for f in fields if simplified(f.name) == simplified(name)]
            if name.isdecimal():
                found += fields[int(name) - 1 : int(name)]
            if name and found:
                return found[0], said
        return None, ""

    def shape(self) -> Shape | None:
        part = self.part
        if not part.holds_nodes:
            return self._with_ends()
        if not part.is_open and not self._drop_repeated_key():
            return self._with_key()
        shape = self._without_key()
        return shape if shape and (self._asked or self._fits_the_database(shape)) else None

    def settled(self, shape: Shape) -> Shape:
        """The shape with the direction and the type of its rows, and a note on how to change it."""
        part, title = shape.part, shape.part.sheet.title
        if not part.holds_nodes and not self._asked:
            return ties.settled(shape)
        if shape.rows_are_ties and part.holds_nodes:
            self._direct(shape)
            start, end = shape.of_row
            timed = any(hints.is_time(f.name) and f not in start.attributes for f in part.fields)
            lines = row_label(shape) == start.label and not (self._joined or timed)
            named = not is_anonymous(title) and (start.label or not self._joined)
            part.name = (
                type_of(end.field.name) if lines else type_from_table(title) if named else None
            )
        elif len(shape.of_row) == 2 and shape.key is None:
            gaps = [t.field.name for t in shape.of_row if t.profile.filled < len(part.sheet)]
            part.sheet.note(f"{listed(gaps)} is empty in some rows, so each row is a node.")
        note_choices(shape)
        return shape

    def _direct(self, shape: Shape) -> None:
        """Put the source first: as the options list them, or else as the names suggest."""
        ends = [thing.field for thing in shape.of_row]
        said = [field for field in self.stated if field in ends]
        order = said if len(said) == 2 else stated_order(shape.part, *ends) or ends
        shape.things.sort(key=lambda thing: thing.field is not order[0])

    def _with_ends(self) -> Shape | None:
        """A list of relationships stays one, and its nodes get what it says of both its ends."""
        part, reading = self.part, self._reading
        ends = [part.first(role) for role in ENDS]
        if self._asked:
            kept = [*self.values, *filter(None, [part.header.find(reading.type_column)])]
            return Survey(part, dict.fromkeys(ends, "") | self.stated, kept).stated_shape()
        if len(self._stored) and not (reading.create_nodes or ties.is_log(part)):
            return None
        pairs = ties.described_ends(part, self.values)
        if not (pairs or ties.is_log(part)):
            self._offer(Evidence.FIRM)
            return None
        things = [Thing(end, Profile(part.column(end)), Evidence.FIRM) for end in ends]
        for name, pair in pairs.items():
            for thing, own in zip(things, pair, strict=True):
                thing.attributes[own] = name
        return Shape(part, things, keeps_columns=not part.sheet.headless)

    def _drop_repeated_key(self) -> bool:
        """Take a key that many rows share, as an order's lines do, for a column like the others."""
        part, key = self.part, self.part.first(Role.ID)
        sure = self._reading.id_column or simplified(key.name) in KEYS or key.is_marked
        if (sure and key not in self.stated) or part.is_unique(key):
            return False
        profile = Profile(part.column(key))
        if key not in self.stated and profile.repeats < max(2, _FEWEST_REPEATS * profile.filled):
            return False
        key.role = Role.PROPERTY
        return True

    def _with_key(self) -> Shape | None:
        """Rows with a key are nodes already. They get things only if they are clearly events."""
        part, reading, key = self.part, self._reading, self.part.first(Role.ID)
        if key in self.stated:
            self.stated.pop(key)
        if self._asked:
            survey = Survey(part, self.stated, self.values)
            return self._events(part, self.values) or replace(survey.stated_shape(), key=key)
        said = reading.id_column or reading.label or reading.label_column or part.sheet.given
        if not (said or part.sheet.holds) and self._events(_first_rows(part), []):
            shape = self._events(part, self.values)
            if shape and self._continues_the_database(shape):
                return shape
        self._offer(Evidence.FAIR)
        return None

    def _events(self, part: Part, values: list[Field]) -> Shape | None:
        """The shape, if each row has a time or a number, two things, and no name of its own."""
        key = part.first(Role.ID)
        if part.header.find(None, (*CAPTIONS, *LABELS)) or simplified(key.name) in CAPTIONS:
            return None
        survey = Survey(part, self.stated if part is self.part else {}, values)
        shape = replace(survey.shape(Evidence.FAIR), key=key)
        taken = {f for thing in shape.things for f in (thing.field, *thing.attributes)}
        own = {f: profile for f, profile in survey.profiles.items() if f not in taken}
        dated = any(hints.is_time_of(field.name, row_label(shape)) for field in own)
        sure = [thing for thing in shape.things if dated or thing.evidence >= Evidence.NAMED]
        labels = [thing.label for thing in shape.things]
        refers_to_rows = any(
            is_role(thing.field.name)
            and labels.count(thing.label) == 1
            and share(thing.profile.values, part.text(Role.ID)) >= MOST
            for thing in shape.things
        )
        listing = hints.is_thing(row_label(shape)) or family(part.sheet.title)[-1:] in _NODE_LISTS
        named = any(stem(field.name)[-1:] in [("name",), ("title",)] for field in own)
        measured = any(p.nature in (Nature.TIME, Nature.WHOLE, Nature.AMOUNT) for p in own.values())
        events = len(sure) > 1 and measured and not (named or listing or refers_to_rows)
        return shape if events else None

    def _without_key(self) -> Shape | None:
        part = self.part
        survey = Survey(part, self.stated, self.values)
        if not (self._asked or self.values) and len(_identifiers(part)) > 1:
            self._joined = _identifiers(part)[:2]
        shape = survey.shape(Evidence.FIRM if self._joined else Evidence.FAIR)
        if not (self._asked or self._joined) and self._marks_a_hierarchy(shape):
            return None
        shape.key = self._row_key(survey, shape)
        if len(shape.things) < 2 and not (self._joined or (shape.key and shape.things)):
            shape = survey.shape(Evidence.WEAK)
            shape.key = self._row_key(survey, shape)
        keyed = shape.key and any(thing.evidence > Evidence.WEAK for thing in shape.things)
        if len(shape.things) < (1 if self._asked or (keyed and not self._joined) else 2):
            return None
        if not self._asked and any(
            nature_of(t.field.name) != Nature.TEXT and len(t.field.name) > 1 for t in shape.things
        ):
            return None  # the first row is no header
        if self._joined and not self._keep_the_ends(shape):
            return None
        if shape.key and part.sheet.grouped:
            return shape
        if shape.key:
            shape.key.space = row_label(shape)
        self._check_header(shape)
        return shape

    def _marks_a_hierarchy(self, shape: Shape) -> bool:
        """Make nodes of rows such as `employee,manager`, where one column lists all the things."""
        first, part = shape.things[:1], self._original
        if not first or first[0].field is not self.part.fields[0] or part.sheet.holds:
            return False
        own = first[0]
        if hints.has_side(own.field.name) or not own.profile.distinct == len(part.sheet) == len(
            self.part.sheet
        ):
            return False
        if not any(
            is_role(thing.field.name) and share(thing.profile.values, own.profile.values) == 1
            for thing in shape.things[1:]
        ):
            return False
        part.fields[0].role, part.name = Role.ID, own.label or None
        return True

    def _row_key(self, survey: Survey, shape: Shape) -> Field | None:
        """The rows' own key. A mere reference number does not make nodes of ties."""
        key = survey.unique_column(shape)
        coded = key and all(map(_CODE.fullmatch, survey.profiles[key].glance))
        return None if coded and shape.rows_are_ties and key not in self._joined else key

    def _keep_the_ends(self, shape: Shape) -> bool:
        """Whether there is more than two ids. If these stay the ends, they keep their labels."""
        if shape.is_plain:
            return False
        if shape.rows_are_ties and [thing.field for thing in shape.of_row] == self._joined:
            trial = Part(self.part.sheet, [replace(f) for f in self.part.fields], joins=True)
            ends = [trial.fields[self.part.fields.index(field)] for field in self._joined]
            ends[0].role, ends[1].role = ENDS
            meanings = find_meanings(trial, [], {}, self._stored[:0])
            for thing, end in zip(shape.of_row, ends, strict=True):
                thing.label = str(meanings[end] or "")
        return True

    def _check_header(self, shape: Shape) -> None:
        """Labels come from the first row, so that must be a header for sure."""
        sheet, names = self.part.sheet, [field.name for field in self.part.fields]
        hinted = any(
            test(name) for name in names for test in (hints.is_key, hints.is_thing, hints.is_value)
        )
        if self._asked or sheet.typed or sheet.headless or hinted or all(map(is_role, names[:2])):
            return
        if not looks_like_a_header(names, list(map(Profile, sheet.columns))):
            raise UndecidedError(
                f"{sheet.origin}: the first row, {listed(names)}, can be read in two ways",
                {"The header": as_option(shape.things), "The first relationship": ("--no-header",)},
            )

    def _continues_the_database(self, shape: Shape) -> bool:
        """Whether it is empty, or holds some things of each sort, and none under another's key."""
        if not len(self._stored):
            return True
        sorts = {
            label: joined(t.profile.values for t in shape.things if t.label == label).unique()
            for label in dict.fromkeys(thing.label for thing in shape.things)
        }
        held = [held_keys(values, label, self._stored) for label, values in sorts.items()]
        bare = joined(held_keys(keys, "", self._stored) for keys in held)
        return all(map(len, held)) and len(bare.unique()) == len(bare)

    def _fits_the_database(self, shape: Shape) -> bool:
        """When appending, two columns of keys are read as ends, unless the table says more."""
        part, stored = self.part, self._stored
        known = [
            f for f in part.fields[:3] if len(stored) and share(part.sample(f), stored) >= MOST
        ]
        if not len(stored) or (len(known) < 2 and not self._joined):
            return True
        if not shape.is_plain and self._continues_the_database(shape):
            return True
        self._original.sheet.note(
            "if the graph in the database came from a flat table like this one, give "
            f"{spelled(*as_option(shape.things))} to read both alike."
        )
        return False

    def _offer(self, least: Evidence) -> None:
        """Point out columns that could be things, in a table that is read without them."""
        if len(self._stored) or self.part.sheet.holds or self.part.sheet.headless:
            return
        shape = Survey(_first_rows(self.part), {}, []).shape(least)
        if shape.things:
            self._original.sheet.note(
                f"the values of {listed([thing.field.name for thing in shape.things], 4)} recur. "
                f"To make nodes of them, give {spelled(*as_option(shape.things[:4]))}"
            )


def _first_rows(part: Part) -> Part:
    rows = np.arange(min(len(part.sheet), _ROWS_GLANCED))
    return Part(part.sheet.part(rows), part.fields)
