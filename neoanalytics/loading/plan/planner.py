"""The steps of the plan, in the order in which their evidence becomes known."""

from collections.abc import Collection, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.loading.advice import spelled
from neoanalytics.loading.fields import Field, Role, parse_field
from neoanalytics.loading.headers import Header
from neoanalytics.loading.names import is_anonymous, is_identifier, simplified, type_from_table
from neoanalytics.loading.options import Reading
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan import columns, foreign_keys, logs, roles
from neoanalytics.loading.plan.doubts import note_doubts
from neoanalytics.loading.plan.edge_lists import give_header
from neoanalytics.loading.plan.ends import find_meanings
from neoanalytics.loading.plan.flat.choice import unfolded
from neoanalytics.loading.plan.foreign_keys import References
from neoanalytics.loading.plan.implied import implied_nodes
from neoanalytics.loading.plan.kinds import Kind, find_kinds
from neoanalytics.loading.plan.matrices import with_matrices_read
from neoanalytics.loading.plan.nulls import blank_sql_nulls
from neoanalytics.loading.plan.refusal import no_keys
from neoanalytics.loading.plan.spellings import respell_keys
from neoanalytics.loading.plan.targets import Meaning, Target, stated_columns
from neoanalytics.loading.sheet import TEXT, Sheet, listed, quoted


def plan(sheets: Sequence[Sheet], reading: Reading, existing: Collection[str]) -> list[Part]:
    """Every table as nodes, relationships or both. Raises `InputError` where that is open."""
    stored = pa.array(list(existing), TEXT)
    parts, reading = _with_roles(with_matrices_read(sheets, reading, stored), reading, stored)
    _check_named_columns(parts, reading)
    respell_keys(parts, stored)
    if flat := unfolded(parts, reading, stored):
        return flat
    for part in parts:
        if part.is_open and part.sheet.headless and (ends := logs.find_ends(part.sheet.columns)):
            roles.mark_ends(part, (part.fields[ends[0]], part.fields[ends[1]]))
    return _Links(parts, reading, stored).settle()


def _with_roles(
    sheets: Sequence[Sheet], reading: Reading, stored: pa.Array
) -> tuple[list[Part], Reading]:
    """The tables with the keys and ends that their columns show, and the options by name."""
    bare = [sheet for sheet in sheets if sheet.names is None]
    if reading.columns and not bare:
        raise InputError(
            f"{spelled('--columns')} is for a table without a header, and {sheets[0].origin} has "
            "one. Rename the columns in the file."
        )
    reading = reading if bare else _with_names_for_numbers(reading, sheets)
    parts = {sheet: Part.of(sheet) for sheet in sheets if sheet.names is not None}
    _mark(list(parts.values()), [], reading, stored)
    keys = [stored, *(part.text(Role.ID) for part in parts.values() if part.having(Role.ID))]
    for sheet in bare:
        give_header(sheet, reading, lambda text: any(pc.index(k, text).as_py() >= 0 for k in keys))
    reading = _with_names_for_numbers(reading, bare)
    later = {sheet: Part.of(sheet) for sheet in bare}
    _mark(list(later.values()), list(parts.values()), reading, stored)
    ordered = [(parts | later)[sheet] for sheet in sheets] if later else list(parts.values())
    for part in ordered:
        if part.is_open and part.sheet.holds != Role.START:
            roles.mark_referred_key(part, ordered)
    return ordered, reading


def _with_names_for_numbers(reading: Reading, sheets: Sequence[Sheet]) -> Reading:
    """The options, where each number is the name of that column in the one table that it suits.

    In a table without a header, such a column has got the name of its role already.
    """
    names: dict[str, set[str | None]] = {}
    for sheet in sheets:
        header = Header([parse_field(name) for name in sheet.names or ()])
        of_nodes = bool(header.keys()) and not header.ends(reading, sure=True)
        for role, place in reading.places(sheet.names or ()).items():
            if sheet.headless and not reading.columns:
                names.setdefault(role, set()).add(None)
            elif len(sheets) == 1 or of_nodes == (role in ("id", "label")):
                names.setdefault(role, set()).add(parse_field((sheet.names or ())[place]).name)
    return reading.naming({role: own.pop() for role, own in names.items() if len(own) == 1})


def _mark(new: list[Part], old: list[Part], reading: Reading, stored: pa.Array) -> None:
    parts = old + new
    for part in new:
        if bool(part.having(Role.START)) != bool(part.having(Role.END)):
            raise InputError(
                f"{part.sheet.origin}: the header needs both :START_ID and :END_ID. Add the other."
            )
    torn = {part: roles.mark_named_ends(part, parts, reading) for part in new if part.is_open}
    for part, ends in sorted(torn.items(), key=lambda entry: entry[1] is not None):
        if ends:
            roles.settle_torn(part, ends, parts, stored)
        if part.is_open and part.sheet.holds != Role.START:
            roles.mark_key(part, parts, reading)


class _Links:
    """Works out what refers to what, once the tables of nodes have their keys.

    Tables are *relational* if they come as a folder, share keys, or are linked by foreign keys
    alone. Only then do their names become labels and types.
    """

    def __init__(self, parts: list[Part], reading: Reading, stored: pa.Array) -> None:
        self._parts, self._reading, self._stored = parts, reading, stored
        self._stated = stated_columns(parts, reading)
        self._listed = [part for part in parts if not part.holds_nodes]
        """The tables whose names say that they hold relationships."""
        self._kinds = find_kinds(parts)
        self._relational = any(p.sheet.grouped for p in parts) or self._share_keys()

    def settle(self) -> list[Part]:
        references = self._settle_tables()
        links = [part for part in self._parts if not part.holds_nodes]
        meanings = {p: find_meanings(p, self._kinds, self._stated, self._stored) for p in links}
        implied = self._implied(meanings)
        across = any(p not in t.kind.parts for p, r in references.items() for t in r.values())
        self._relational |= bool(implied) or across or self._share_keys() or self._extends_stored()
        if self._relational:
            self._name_tables()
        for part, found in meanings.items():
            for end, meaning in found.items():
                _point(part, end, meaning)
        followed = self._follow(references)
        gephi = [columns.settle_relationships(part, self._reading) for part in links]
        for part in self._parts:
            if part.holds_nodes:
                columns.settle_nodes(part, self._reading, gephi=any(gephi))
            columns.settle_names(part, self._reading, keep_words=self._relational)
            note_doubts(part)
        return [*self._parts, *implied, *followed]

    def _share_keys(self) -> bool:
        return any(kind.collides and not kind.parts[0].is_declared for kind in self._kinds)

    def _extends_stored(self) -> bool:
        """Whether the database has keys such as `User:1`, and a table has more such nodes."""
        return any(
            pc.any(pc.starts_with(self._stored, f"{kind.name}:")).as_py()
            and not pc.any(pc.starts_with(kind.keys, f"{kind.name}:")).as_py()
            for kind in self._kinds
            if kind.title and not kind.parts[0].is_declared
        )

    def _references(self, part: Part) -> References:
        """The foreign keys. Beside a list of relationships, only relational tables have any."""
        sought = part.is_open or self._relational or not self._listed
        sought &= bool(part.sheet.title) and not part.is_declared
        fields = part.fields if sought else [f for f in part.fields if f in self._stated]
        return foreign_keys.find_references(part, fields, self._kinds, self._stated)

    def _settle_tables(self) -> dict[Part, References]:
        """Decide on the tables that may be joins. Returns the foreign keys of those of nodes."""
        references = {part: self._references(part) for part in self._parts if part.holds_nodes}
        changed = False
        for part, found in references.items():
            if part.is_open:
                changed |= self._settle_keyless(part, found)
            elif foreign_keys.is_numbered_join(part, references):
                part.first(Role.ID).role = Role.PROPERTY
                foreign_keys.mark_join(part, found, self._kinds, self._stored)
                changed = True
        if not changed:
            return {part: found for part, found in references.items() if part.holds_nodes}
        self._kinds = find_kinds(self._parts)
        return {part: self._references(part) for part in self._parts if part.holds_nodes}

    def _settle_keyless(self, part: Part, found: References) -> bool:
        """Make a table without a key a join, or else nodes. Returns whether it is the latter."""
        wide = len(found) > 2 and self._relational
        if part.sheet.holds != Role.ID and not (
            wide or foreign_keys.extends_one_table(part, found)
        ):
            foreign_keys.mark_join(part, found, self._kinds, self._stored)
        if not part.is_open:
            return False
        unique = [field for field in roles.unique_columns(part) if field not in found]
        if part.sheet.grouped and unique[:1] == part.fields[:1]:
            unique[0].role = Role.ID
        elif (found or foreign_keys.needs_no_key(part)) and part.sheet.holds != Role.START:
            foreign_keys.number_rows(part)
        else:
            raise no_keys(part, self._reading)
        return True

    def _implied(self, meanings: dict[Part, dict[Field, Meaning]]) -> list[Part]:
        ends: dict[str, list[tuple[Part, Field]]] = {}
        for part, found in meanings.items():
            for end, meaning in found.items():
                if isinstance(meaning, str):
                    ends.setdefault(meaning, []).append((part, end))
        return [implied_nodes(label, some, self._stored) for label, some in ends.items()]

    def _name_tables(self) -> None:
        """Give each kind its space and its label, and each join table its type."""
        plain = [k for k in self._kinds if k.title and not any(p.is_declared for p in k.parts)]
        taken: set[str] = set()
        for kind in plain:
            space = kind.name if kind.name not in taken else f"{kind.name}{len(taken)}"
            taken.add(space)
            unnamed = is_anonymous(kind.title) and not is_identifier(kind.key.name)
            for part in kind.parts:
                part.first(Role.ID).space = space
                part.name = part.name if unnamed and not kind.collides else kind.name
                if kind.collides and part.first(Role.ID).name.lower() == "id":
                    part.set_column(Field("original_id", declared="string"), part.text(Role.ID))
        for part in self._parts:
            if not (part.holds_nodes or part.is_declared or is_anonymous(part.sheet.title)):
                part.name = type_from_table(part.sheet.title)
        blank_sql_nulls([part for part in self._parts if not part.is_declared])

    def _follow(self, references: dict[Part, References]) -> list[Part]:
        """The foreign keys as relationships, except lists that mirror one which is followed."""
        followed: list[Part] = []
        mirrored: set[tuple[Kind, Kind]] = set()
        for kind in self._kinds:
            for part in kind.parts:
                for field, target in references.get(part, {}).items():
                    listed_too = pa.types.is_list(part.column(field).type)
                    if (target.kind, kind) in mirrored and listed_too and target.kind is not kind:
                        continue
                    mirrored.add((kind, target.kind))
                    followed.append(foreign_keys.follow(part, field, target))
                    if self._relational and field.role == Role.PROPERTY:
                        field.declared = field.declared or "string"
                if self._relational and foreign_keys.may_have_loose_keys(part):
                    foreign_keys.note_loose_keys(part, references.get(part, {}), self._kinds)
        return followed


def _point(part: Part, end: Field, meaning: Meaning) -> None:
    """Make an end hold keys of its own space."""
    if meaning is None:
        return
    part.meanings[end] = str(meaning)
    end.space = meaning.kind.key.space if isinstance(meaning, Target) else meaning
    if isinstance(meaning, Target) and meaning.column:
        written = part.texts(end)
        part.set_column(end, pc.coalesce(meaning.keys_of(written), written))


def _check_named_columns(parts: Sequence[Part], reading: Reading) -> None:
    """A column that the user named must be in some table, or the name is a slip."""
    names = list(dict.fromkeys(field.name for part in parts for field in part.fields if field.name))
    for option in ("id", "label", "source", "target", "type"):
        given = getattr(reading, f"{option}_column")
        by_place = option == "type" and given in ("2", "3")
        if given and not by_place and simplified(given) not in map(simplified, [*names, "id"]):
            raise InputError(
                f"{spelled(f'--{option}-column')} is {quoted(given)}, but no table has such a "
                f"column. Choose among {listed(names, 20)}."
            )
