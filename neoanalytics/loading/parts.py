"""One sheet as nodes or relationships: its columns by role, and what their values show."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.loading.fields import ENDS, Field, Role, parse_field
from neoanalytics.loading.headers import CAPTIONS, Header, is_imported
from neoanalytics.loading.numbers import without_point_zero
from neoanalytics.loading.options import Reading
from neoanalytics.loading.sheet import TEXT, Problems, Sheet, blanked, is_list, is_text
from neoanalytics.loading.typed import as_text
from neoanalytics.loading.values import Values, without_markers

_SAMPLED = 2_000


@dataclass(eq=False)
class Part:
    """A sheet whose columns have roles, or are getting them."""

    sheet: Sheet
    fields: list[Field]
    is_declared: bool = False
    """Whether the file itself states the roles, so that nothing is guessed."""
    name: str | None = None
    """The label or type that the table's name gives to rows without one."""
    parent: "Part | None" = None
    """The table that this part was drawn from, as a foreign key's relationships are."""
    meanings: dict[Field, str] = field(default_factory=dict)
    """What each end refers to, in words."""
    joins: bool = False
    """Whether its ends were found by their values, and not by their names."""
    named_by: list[str] | None = None
    """For what a flat table became: the columns that name these nodes, or none for its rows."""
    _samples: dict[Field, pa.Array] = field(default_factory=dict)
    _unique: dict[Field, bool] = field(default_factory=dict)

    @classmethod
    def of(cls, sheet: Sheet) -> "Part":
        """The part with the roles that the header or the format states, and no others."""
        if sheet.fields is not None:
            return cls(sheet, list(map(replace, sheet.fields)), is_declared=sheet.all_stated)
        fields = [parse_field(name) for name in sheet.names or ()]
        return cls(sheet, fields, is_declared=is_imported(fields))

    @property
    def holds_nodes(self) -> bool:
        """Whether the rows are nodes, and not relationships."""
        return not self.having(Role.START)

    @property
    def is_open(self) -> bool:
        """Whether it has neither a key nor ends yet."""
        return not any(field.role in (Role.ID, *ENDS) for field in self.fields)

    @property
    def header(self) -> Header:
        return Header(self.fields)

    @property
    def properties(self) -> list[Field]:
        return [field for field in self.fields if field.role == Role.PROPERTY]

    def having(self, role: Role) -> list[tuple[Field, pa.Array]]:
        """The columns with a role."""
        pairs = zip(self.fields, self.sheet.columns, strict=True)
        return [(field, column) for field, column in pairs if field.role == role]

    def first(self, role: Role) -> Field:
        return self.having(role)[0][0]

    def column(self, field: Field) -> pa.Array:
        return self.sheet.columns[self._places[field]]

    def set_column(self, field: Field, column: pa.Array) -> None:
        """Replace the column of `field`, or add it."""
        if field in self._places:
            self.sheet.columns[self._places[field]] = column
        else:
            self._places[field] = len(self.fields)
            self.fields.append(field)
            self.sheet.columns.append(column)
        self._samples.pop(field, None)

    def texts(self, field: Field) -> pa.Array:
        """A column as text, null where empty."""
        text = as_text(self.column(field))
        return blanked(text, pc.equal(text, "")) if self.sheet.typed else text

    def text(self, role: Role) -> pa.Array:
        """The keys, ends or types as text, null where empty. Several columns make one key."""
        columns = [self.texts(field) for field, _ in self.having(role)]
        if len(columns) > 1:
            return pc.binary_join_element_wise(*columns, pa.scalar("", TEXT))
        return columns[0]

    def space(self, role: Role) -> str:
        """The ID space of the keys or ends."""
        return self.first(role).space

    def sample(self, field: Field) -> pa.Array:
        """Distinct values from all over a column or its lists, without markers such as `NULL`."""
        if field not in self._samples:
            column = self.column(field)
            column = column.flatten() if is_list(column.type) else column
            column = column.drop_null() if column.null_count else column
            if len(column) > _SAMPLED:
                column = column.take(np.linspace(0, len(column) - 1, _SAMPLED).astype(np.int64))
            values = without_markers(as_text(column).unique()).drop_null()
            self._samples[field] = (
                without_point_zero(values) if self.column(field).null_count else values
            )
        return self._samples[field]

    def is_unique(self, field: Field) -> bool:
        """Whether every row has a value of its own."""
        if field not in self._unique:
            column = self.column(field)
            self._unique[field] = (
                not (column.null_count or is_list(column.type))
                and len(column[:_SAMPLED].unique()) == len(column[:_SAMPLED])
                and len(column.unique()) == len(column)
            )
        return self._unique[field]

    def typed_properties(self, reading: Reading, problems: Problems) -> dict[str, pa.Array]:
        """The typed properties. A key's column is one too, unless it is called `id`."""
        columns = self.having(Role.PROPERTY)
        values = Values(self.sheet, reading, problems, [column for _, column in columns])
        keys = self.having(Role.ID) if self.holds_nodes else []
        found = {f.name: as_text(column) for f, column in keys if f.name.lower() not in ("", "id")}
        plain = not (self.sheet.typed or is_imported(self.fields))
        for own, column in columns:
            numeric = self.sheet.numeric.get(self._places[own])
            if own.kind and is_text(column.type):
                column = values.declared(own, column, numeric)
            elif plain and is_text(column.type) and own.name not in CAPTIONS:
                column = values.inferred(own, column, numeric)
            found[own.name] = column
        return found

    @cached_property
    def _places(self) -> dict[Field, int]:
        return {field: place for place, field in enumerate(self.fields)}
