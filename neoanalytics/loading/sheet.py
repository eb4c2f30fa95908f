"""One table as it was found, before its columns have a meaning, and what is wrong with it."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools
from neoanalytics.loading.fields import Field, Role

TEXT = pa.large_string()

_PROBLEMS_SHOWN = 10
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


@dataclass(eq=False)
class Sheet:
    """Columns of equal length, null where a cell is empty."""

    origin: str
    """The file, for messages."""
    names: list[str] | None
    """The header, unless none was recognised; the first row is then among the data."""
    columns: list[pa.Array]
    line: Callable[[int], str]
    """A row's place in the file, such as "line 7"."""
    typed: bool = False
    """Whether the source has types of its own, so that a string is just a string."""
    delimiter: str = ","
    holds: Role | None = None
    """`Role.ID` if the rows are known to be nodes, and `Role.START` if relationships."""
    fields: list[Field] | None = None
    """The columns' roles and types, where the format fixes them."""
    all_stated: bool = True
    """Whether `fields` has every role. Otherwise the plan looks for the others."""
    title: str = ""
    """The name of the table, which may become a label or a type. Graph formats have none."""
    given: str | None = None
    """The labels or the type that the user gave for this file alone."""
    grouped: bool = False
    """Whether it came with other tables, in a folder or an archive."""
    headless: bool = False
    """Whether the file has no header, so that `names` were made up or given."""
    types_optional: bool = False
    """Whether the format lets a relationship go without a type."""
    preamble: str = ""
    """The comments or title above a table in a text file."""
    epoch: datetime = datetime(1899, 12, 30)
    """The day from which a spreadsheet counts its dates."""
    numeric: dict[int, Bools] = field(default_factory=dict)
    """By column, a spreadsheet's cells that hold numbers, which are written with a point."""
    notes: list[str] = field(default_factory=list)
    undirected: Bools | bool = False
    """Whether the source declares these relationships, or each of them, to have no direction."""

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def where(self, row: int) -> str:
        """A row's file and place."""
        return f"{self.origin}, {self.line(int(row))}"

    def row(self, row: int) -> list[str]:
        """A row as text."""
        return [str(c[row].as_py()) if c[row].is_valid else "" for c in self.columns]

    def note(self, text: str) -> None:
        """Record a decision made on the user's behalf."""
        self.notes.append(f"{self.origin}: {text}")

    def copy(self) -> "Sheet":
        """A sheet with the same cells, which planning this one leaves as it is."""
        names = self.names and list(self.names)
        return replace(self, names=names, columns=list(self.columns), notes=list(self.notes))

    def drop_empty_last_columns(self) -> None:
        """Leave out the nameless columns that a delimiter at the end of each line makes."""
        while len(self.columns) > 2 and self.columns[-1].null_count == len(self):
            if self.names and self.names[-1]:
                return
            self.columns.pop()
            self.names = self.names and self.names[:-1]

    def drop_repeated_headers(self) -> None:
        """Files that were joined end to end have their header several times."""
        if len(self.names or ()) < 2:
            return
        repeated = np.ones(len(self), bool)
        for name, column in zip(self.names or (), self.columns, strict=True):
            if name and repeated.any():
                repeated &= flags(pc.equal(column, name))
        if repeated.any():
            self.note(f"the header is repeated on {self.line(int(repeated.argmax()))}; skipped.")
            rest = self.part(np.flatnonzero(~repeated))
            self.columns, self.line, self.numeric = rest.columns, rest.line, rest.numeric

    def take_header(self) -> None:
        """Make the first row the header."""
        line, self.names = self.line, self.row(0)
        self.columns = [column[1:] for column in self.columns]
        self.numeric = {place: cells[1:] for place, cells in self.numeric.items()}
        self.line = lambda row: line(row + 1)

    def part(self, rows: np.ndarray, places: Sequence[int] | None = None) -> "Sheet":
        """Some rows, and perhaps only some columns. The notes are shared."""
        line, places = self.line, range(len(self.columns)) if places is None else places
        return replace(
            self,
            names=self.names and [self.names[place] for place in places],
            columns=[self.columns[place].take(rows) for place in places],
            line=lambda row: line(int(rows[row])),
            numeric={at: self.numeric[p][rows] for at, p in enumerate(places) if p in self.numeric},
        )


class Problems:
    """Collects bad rows, so that one run reports every kind of them."""

    def __init__(self) -> None:
        self._shown: list[str] = []
        self._advice: dict[str, None] = {}
        self._count = 0

    def add(self, sheet: Sheet, bad: Bools, cause: Callable[[int], str], advice: str) -> None:
        """Record the rows that are `bad`, and the `cause` of the first few."""
        rows = np.flatnonzero(bad)
        self._count += len(rows)
        if len(rows) and len(self._shown) < 3 * _PROBLEMS_SHOWN:
            shown = rows[:_PROBLEMS_SHOWN].tolist()
            self._shown += [f"{sheet.where(row)}: {cause(row)}" for row in shown]
            self._advice[advice] = None

    def report(self) -> None:
        """Raise `InputError` if anything was recorded."""
        if self._count:
            hidden = self._count - len(self._shown)
            lines = [*self._shown, *[f"… and {hidden:,} more."] * bool(hidden), *self._advice]
            raise InputError(_CONTROLS.sub("\ufffd", "\n".join(lines)))


def quoted(value: object, longest: int = 60) -> str:
    """A user's value for a message: short, and with control characters spelled out.

    >>> print(quoted("abcdef", 4))
    'abcd…'
    """
    text = str(value.as_py() if isinstance(value, pa.Scalar) else value)
    return repr(text if len(text) <= longest else text[:longest] + "…")


def listed(values: Sequence[object], most: int = 8) -> str:
    """Some of a user's values for a message."""
    return ", ".join([*map(quoted, values[:most]), *["…"] * (len(values) > most)])


def flags(column: pa.Array) -> Bools:
    """A boolean column in NumPy, false where null."""
    return np.asarray(column.fill_null(False).to_numpy(zero_copy_only=False))


def blanked(column: pa.Array, blank: pa.Array | Bools) -> pa.Array:
    """`column` with null wherever `blank` holds."""
    return pc.if_else(blank, pa.scalar(None, column.type), column)


def trimmed(column: pa.Array) -> pa.Array:
    """Text without surrounding space, and null where nothing is left."""
    column = pc.utf8_trim_whitespace(column)
    empty = pc.equal(column, "")
    return blanked(column, empty) if pc.any(empty).as_py() else column


def joined(parts: Iterable[pa.Array], kind: pa.DataType = TEXT) -> pa.Array:
    """Arrays end to end."""
    arrays = list(parts)
    filled = [array for array in arrays if len(array)] or arrays[:1]
    return filled[0] if len(filled) == 1 else pa.concat_arrays([pa.array([], kind), *filled])


def is_text(kind: pa.DataType) -> bool:
    """Whether a type holds strings."""
    return bool(pa.types.is_string(kind) or pa.types.is_large_string(kind))


def is_list(kind: pa.DataType) -> bool:
    """Whether a type holds lists."""
    return isinstance(kind, pa.ListType | pa.LargeListType | pa.FixedSizeListType)


def owners(lists: pa.Array) -> np.ndarray:
    """The row of each item in `lists.flatten()`."""
    lengths = pc.list_value_length(lists).fill_null(0).to_numpy()
    return np.repeat(np.arange(len(lists)), lengths)


def relisted(lists: pa.Array, items: pa.Array) -> pa.Array:
    """`lists` with `items` in place of its flattened items, leaving out the null ones.

    A missing number stays as NaN, so that the others keep their places.
    """
    if items.null_count and items.type in (pa.int64(), pa.float64()):
        items = items.cast(pa.float64(), safe=False).fill_null(np.nan)
    counts = np.bincount(owners(lists)[flags(items.is_valid())], minlength=len(lists))
    offsets = pa.array(np.append(0, np.cumsum(counts)), pa.int32())
    return pa.ListArray.from_arrays(offsets, items.drop_null(), mask=lists.is_null())
