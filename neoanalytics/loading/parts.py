"""One sheet as nodes or relationships: its columns by role, and its properties typed."""

import re
from collections import Counter
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.loading.headers import Field, Role, assign_roles, parse_field, simplified
from neoanalytics.loading.options import Reading
from neoanalytics.loading.sheet import (
    TEXT,
    Problems,
    Sheet,
    blanked,
    flags,
    is_text,
    listed,
    quoted,
)
from neoanalytics.loading.typed import as_text
from neoanalytics.loading.values import Values

_DISPLAY_NAMES = ("name", "title")
_TOTALS = ("total", "totals", "grandtotal", "sum")
_FEWEST_CAPTIONS = 8
_MISSPELT_TYPE = re.compile(r".*:\w+(\[\])?", re.DOTALL)


@dataclass(eq=False)
class Part:
    """A sheet whose columns have roles."""

    sheet: Sheet
    fields: list[Field]
    given: str | None = None
    """The label or type given for this file alone."""

    @classmethod
    def of(
        cls, sheet: Sheet, reading: Reading, given: str | None = None, only: Role | None = None
    ) -> "Part":
        """Interpret the header of `sheet`. Raises `InputError` if it lacks keys."""
        part = cls(sheet, [parse_field(name) for name in sheet.names or ()], given)
        if not assign_roles(part.fields, reading, Role.ID if sheet.of_nodes else only):
            raise unknown_header(sheet.origin, sheet.names or [])
        part._check_roles()
        part._drop_unnamed()
        if not part.holds_nodes:
            part._take_directions()
        if not sheet.typed and not reading.keep_case:
            part._fold_case()
        if part.holds_nodes:
            part._settle_node_names(reading)
            part._note_doubts(reading)
        names = Counter(field.name for field in part.fields if field.role == Role.PROPERTY)
        if twice := [name for name, count in names.items() if count > 1]:
            raise InputError(f"{sheet.origin}: the header has {listed(twice)} twice. Rename one.")
        return part

    @property
    def holds_nodes(self) -> bool:
        """Whether the rows are nodes, and not relationships."""
        return not self.having(Role.START)

    def having(self, role: Role) -> list[tuple[Field, pa.Array]]:
        """The columns with a role."""
        pairs = zip(self.fields, self.sheet.columns, strict=True)
        return [(field, column) for field, column in pairs if field.role == role]

    def text(self, role: Role) -> pa.Array:
        """The keys, ends or types as text, null where empty. Several columns make one key."""
        columns = [as_text(column) for _, column in self.having(role)]
        text = columns[0]
        if len(columns) > 1:
            text = pc.binary_join_element_wise(*columns, pa.scalar("", TEXT))
        return blanked(text, pc.equal(text, "")) if self.sheet.typed else text

    def space(self, role: Role) -> str:
        """The ID space of the keys or ends."""
        return self.having(role)[0][0].space

    def properties(self, reading: Reading, problems: Problems) -> dict[str, pa.Array]:
        """The typed properties. A key's column is one too, unless it is called `id`."""
        columns = self.having(Role.PROPERTY)
        values = Values(self.sheet, reading, problems, [column for _, column in columns])
        keys = self.having(Role.ID) if self.holds_nodes else []
        found = {f.name: as_text(column) for f, column in keys if f.name.lower() not in ("", "id")}
        plain = not (self.sheet.typed or self._is_imported)
        for field, column in columns:
            if field.kind and is_text(column.type):
                column = values.declared(field, column)
            elif plain and is_text(column.type) and field.name not in _DISPLAY_NAMES:
                column = values.inferred(field, column)
            found[field.name] = column
        return found

    @property
    def _is_imported(self) -> bool:
        """Whether the header is for `neo4j-admin import`, where a column without a type is text."""
        return any(f.is_marked and f.role in (Role.ID, Role.START) for f in self.fields)

    def _check_roles(self) -> None:
        origin = self.sheet.origin
        if bool(self.having(Role.START)) != bool(self.having(Role.END)):
            raise InputError(
                f"{origin}: the header needs both :START_ID and :END_ID. Add the other."
            )
        if len(self.having(Role.TYPE)) > 1:
            raise InputError(f"{origin}: the header has :TYPE twice. Remove one.")
        stray = (Role.TYPE,) if self.holds_nodes else (Role.ID, Role.LABEL)
        for field in self.fields:
            if field.role in stray:
                field.name, field.role = field.name or field.role.value, Role.PROPERTY
            unknown = not field.declared and _MISSPELT_TYPE.fullmatch(field.name)
            if unknown and self._is_imported and not self.sheet.typed:
                raise InputError(
                    f"{origin}: the column {quoted(field.name)} has an unknown type. Use int, "
                    "float, boolean, string, date or datetime, or add :string to the whole name."
                )
            if (field.declared or "").lower() in ("point", "duration", "time"):
                self.sheet.note(f"the {field.declared} column {quoted(field.name)} stays text.")

    def _drop_unnamed(self) -> None:
        for place, (field, column) in enumerate(zip(self.fields, self.sheet.columns, strict=True)):
            if field.role == Role.PROPERTY and not field.name:
                field.role = Role.IGNORE
                if column.null_count < len(column):
                    self.sheet.note(f"column {place + 1} has no name, so it was left out.")

    def _take_directions(self) -> None:
        """In Gephi's tables `Type` is the direction, and `Kind` or `Label` the type."""
        for field, column in zip(self.fields, self.sheet.columns, strict=True):
            if field.name.lower() != "type" or field.is_marked or not is_text(column.type):
                continue
            words = {text.lower() for text in column.unique().drop_null().to_pylist()}
            if not words or not words <= {"directed", "undirected"}:
                continue
            self.sheet.undirected = flags(pc.equal(pc.utf8_lower(column), "undirected"))
            field.role = Role.IGNORE
            kinds = {f.name.lower(): f for f, c in self.having(Role.PROPERTY) if not c.null_count}
            if not self.having(Role.TYPE) and (kind := kinds.get("kind") or kinds.get("label")):
                kind.role = Role.TYPE

    def _fold_case(self) -> None:
        """`ID,NAME,YEAR` and `Id,Name,Year` mean `id,name,year`."""
        properties = [field for field, _ in self.having(Role.PROPERTY)]
        names = {field.name for field in properties}
        styled = any(
            (f.name if f.role != Role.PROPERTY else f.declared or "")[:1].isupper()
            for f in self.fields
        )
        capitalised = styled and not any(field.name[:1].islower() for field in self.fields)
        changed = [f for f in properties if f.name != f.name.lower()]
        if capitalised and changed and len({name.lower() for name in names}) == len(names):
            self.sheet.note(
                f"the header is capitalised, so {listed([f.name for f in changed], 3)} went into "
                "lower case. --keep-case prevents that."
            )
            for field in self.fields:
                field.name = field.name.lower()

    def _settle_node_names(self, reading: Reading) -> None:
        """Give the key and the display name the properties that the analyses look for."""
        taken = {field.name for field in self.fields}
        for field in self.fields:
            if field.name.lower() in set(_DISPLAY_NAMES) - taken and not reading.keep_case:
                field.name = field.name.lower()
                taken.add(field.name)
            elif field.name == "id" and field.role == Role.PROPERTY:
                self._rename_second_id(field)
        for field, column in self.having(Role.LABEL):
            if field.is_marked or reading.label_column or taken & set(_DISPLAY_NAMES):
                continue
            if is_text(column.type) and _FEWEST_CAPTIONS <= len(column) == len(column.unique()):
                self.sheet.note(f"every {quoted(field.name)} differs, so they were read as names.")
                field.name, field.role = "name", Role.PROPERTY

    def _note_doubts(self, reading: Reading) -> None:
        sheet, key = self.sheet, self.having(Role.ID)[0][0]
        if not key.is_marked and not reading.id_column and simplified(key.name) != "id":
            sheet.note(f"the keys are in {quoted(key.name)}. --id-column names another column.")
        if not (self.having(Role.LABEL) or self.given or reading.label or key.is_marked):
            for name in (f.name for f in self.fields if f.name.lower() in ("type", "kind")):
                sheet.note(f"{quoted(name)} is a property. --label-column makes it the label.")
        last = as_text(self.having(Role.ID)[0][1][-1:]).fill_null("").to_pylist()
        if not sheet.typed and any(simplified(text) in _TOTALS for text in last):
            sheet.note(f"{sheet.line(len(sheet) - 1)} became a node. Remove it if it is a total.")

    def _rename_second_id(self, field: Field) -> None:
        if as_text(self.sheet.columns[self.fields.index(field)]).equals(self.text(Role.ID)):
            field.role = Role.IGNORE
        else:
            field.name = "original_id"
            self.sheet.note("`id` holds each node's key, so the column 'id' became 'original_id'.")


def unknown_header(origin: str, names: list[str]) -> InputError:
    """The error for a table whose keys cannot be found."""
    return InputError(
        f"{origin}: no column of keys is among {listed(names)}. Nodes need `id`, and relationships "
        "`source` and `target`. Name yours with --id-column, or --source-column and "
        "--target-column. For an edge list without a header, give --no-header."
    )
