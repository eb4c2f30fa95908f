"""The options of the file readers. This module imports no numeric library."""

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from neoanalytics.errors import InputError
from neoanalytics.loading.advice import Option, keywords, spelled

DEFAULT_LABEL = "Node"
DEFAULT_TYPE = "LINKED"

Function = TypeVar("Function", bound=Callable[..., Any])

_NUMBERED = ("id", "label", "source", "target", "type")
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


@dataclass
class Reading:
    """How to read tables. What is None is worked out from each file."""

    id_column: str | None = None
    label_column: str | None = None
    source_column: str | None = None
    target_column: str | None = None
    type_column: str | None = None
    label: str | None = None
    """For nodes that have none."""
    type: str | None = None
    """For relationships that have none."""
    encoding: str | None = None
    delimiter: str | None = None
    array_delimiter: str | None = None
    """Between the items of a list; `;` unless given. If given, it also splits untyped columns."""
    decimal: str | None = None
    """`.` or `,`."""
    date_order: str | None = None
    """`dmy`, `mdy` or `ymd`."""
    no_header: bool = False
    """A table without a known header is an edge list from its first row."""
    keep_case: bool = False
    """Leave a capitalised header as it is."""
    create_nodes: bool = False
    """Create the nodes that only relationships name."""
    foreign_key: str | Sequence[str] = ()
    """Each `TABLE.COLUMN=TABLE`, `…=TABLE.COLUMN`, `…=new` or `…=none`: what a column refers to."""
    multiline: bool = False
    """A quoted value may hold lines that look like rows."""
    columns: str | Sequence[str] = ()
    """The names of the columns of a table without a header, as a list or with commas between."""
    thing_column: str | Sequence[str] = ()
    """Each `COLUMN` or `COLUMN=LABEL`: a column of a flat table whose values become nodes."""
    value_column: str | Sequence[str] = ()
    """Each a column of a flat table that stays a value of the rows."""

    def __post_init__(self) -> None:
        if isinstance(self.columns, str):
            self.columns = [name.strip() for name in self.columns.split(",")]
        for name in ("foreign_key", "thing_column", "value_column"):
            given = getattr(self, name) or ()
            setattr(self, name, list(map(str, [given] if isinstance(given, str | int) else given)))
        for name in _NUMBERED:
            if isinstance(number := getattr(self, f"{name}_column"), int):
                setattr(self, f"{name}_column", str(number))
        self.delimiter = _character(self.delimiter, "--delimiter")
        self.array_delimiter = _character(self.array_delimiter, "--array-delimiter")
        self.decimal = {"point": ".", "comma": ","}.get(self.decimal or "", self.decimal)
        self.date_order = self.date_order and self.date_order.lower()
        if self.decimal not in (None, ".", ","):
            raise InputError(f"{spelled('--decimal')} is {self.decimal!r}. Give '.' or ','.")
        if self.date_order not in (None, "dmy", "mdy", "ymd"):
            raise InputError(
                f"{spelled('--date-order')} is {self.date_order!r}. Give dmy, mdy or ymd."
            )
        if self.label == "" or self.type == "":
            raise InputError(
                f"{spelled('--label')} and {spelled('--type')} cannot be empty. "
                "Give a name, or leave them out."
            )
        try:
            b"\0\0\0\0".decode(self.encoding or "utf-8")
        except (LookupError, ValueError):
            raise InputError(
                f"{spelled('--encoding')} {self.encoding!r} is unknown. "
                "Give a name such as utf-8 or cp1252."
            ) from None

    def places(self, first_row: Sequence[str]) -> dict[str, int]:
        """The place of each column that is given by its number: `{"source": 0}` for `1`.

        A header that pandas numbered from 0 keeps those numbers as its names.
        """
        given = {name: getattr(self, f"{name}_column") or "" for name in _NUMBERED}
        numbers = {
            name: int(text) for name, text in given.items() if re.fullmatch("[0-9]{1,6}", text)
        }
        cells = [cell for cell in first_row if cell]
        counted = cells == [str(place) for place in range(len(cells))]
        if 0 in numbers.values() or (counted and all(n < len(cells) for n in numbers.values())):
            return {}
        return {name: number - 1 for name, number in numbers.items() if number <= len(first_row)}

    def naming(self, columns: Mapping[str, str | None]) -> "Reading":
        """These options with other columns for `source`, `target` and the like."""
        changes: dict[str, Any] = {f"{name}_column": column for name, column in columns.items()}
        return replace(self, **changes) if changes else self

    def given(self, option: Option) -> "Reading":
        """These options and some more. Those that may be repeated add up."""
        changes: dict[str, Any] = keywords(option)
        for name, value in changes.items():
            if name != "columns" and isinstance(earlier := getattr(self, name), list):
                changes[name] = [*earlier, *([value] if isinstance(value, str) else value)]
        return replace(self, **changes)


def reading_files(function: Function) -> Function:
    """Show the fields of `Reading` in a signature, in place of the `**options` that take them."""
    signature = inspect.signature(function)
    *own, options = signature.parameters.values()
    declared = inspect.signature(Reading).parameters.values()
    fields = [field.replace(kind=field.KEYWORD_ONLY) for field in declared]
    function.__signature__ = signature.replace(parameters=own + fields)  # type: ignore[attr-defined]
    del function.__annotations__[options.name]
    function.__annotations__ |= {field.name: field.annotation for field in fields}
    return function


def _character(given: str | None, option: str) -> str | None:
    if given is None:
        return None
    character = _DELIMITER_NAMES.get(given.lower(), given)
    if len(character) != 1 or character in '"\r\n\0' or character.isalnum():
        raise InputError(
            f"{spelled(option)} is {given!r}. Give one mark, such as ';', or tab or space."
        )
    return character
