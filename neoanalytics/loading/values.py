"""Columns of text as typed properties: the declared type, or else the one that all values have."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools
from neoanalytics.language.words import split_name
from neoanalytics.loading import advice, dates, numbers
from neoanalytics.loading.conventions import Conventions
from neoanalytics.loading.fields import Field
from neoanalytics.loading.lists import split_lists
from neoanalytics.loading.options import Reading
from neoanalytics.loading.sheet import (
    TEXT,
    Problems,
    Sheet,
    blanked,
    flags,
    is_text,
    owners,
    quoted,
    relisted,
)

_MISSING = pa.array(
    ["NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NaT", "null", "NULL", "None", "\\N", "-"],
    TEXT,
)
_TRUE = ("true", "yes", "y", "t", "1", "wahr", "vrai", "verdadero")
_FALSE = ("false", "no", "n", "f", "0", "falsch", "faux", "falso")
_EXPECTED = {
    "integer": "a whole number",
    "float": "a number",
    "boolean": "true or false",
    "date": "a date",
    "localtime": "a time of day",
    "localdatetime": "a date and time without a zone",
    "datetime": "a date and time",
    "moment": "a date",
}
_COMMAS = {",": "were read as decimal marks", ".": "were read as grouping thousands"}
_LOCAL = pa.timestamp("us")
_DATED = ("date", "datetime", "localdatetime", "moment")
_DAY_WORDS = {"date", "datum", "fecha", "birthday", "birthdate", "dob", "born"}
_SERIAL = r"^[1-6]\d{4}(\.\d+)?$"
"""The days from 1927 to 2091."""
_GLANCE = 100
_MOSTLY = 0.6


class _Cells(NamedTuple):
    field: Field
    texts: pa.Array
    rows: np.ndarray | None = None
    """For the items of lists, the row of each."""
    numeric: Bools | None = None
    """A spreadsheet's cells that are numbers already."""


def names_a_day(column: str) -> bool:
    """Whether a spreadsheet's serial numbers under this name are surely dates."""
    return not _DAY_WORDS.isdisjoint(split_name(column))


class Values:
    """Types the property columns of one sheet."""

    def __init__(
        self, sheet: Sheet, reading: Reading, problems: Problems, columns: Sequence[pa.Array]
    ) -> None:
        self._sheet, self._reading, self._problems = sheet, reading, problems
        self._conventions = Conventions(sheet, reading, [c for c in columns if is_text(c.type)])

    def declared(self, field: Field, texts: pa.Array, numeric: Bools | None) -> pa.Array:
        """A column in the type that its header names. Other values are problems."""
        if field.kind in _DATED and not field.is_list:
            texts = self._with_days(field, texts, flags(pc.match_substring_regex(texts, _SERIAL)))
        if not field.is_list:
            return self._checked(_Cells(field, texts, None, numeric))
        lists = split_lists(texts, self._reading, without_markers(texts))
        return relisted(lists, self._checked(_Cells(field, lists.flatten(), owners(lists))))

    def inferred(self, field: Field, texts: pa.Array, numeric: Bools | None) -> pa.Array:
        """A column as booleans, numbers or dates if all its values are, and otherwise as text."""
        if names_a_day(field.name):
            serial = pc.match_substring_regex(texts, _SERIAL)
            if pc.all(serial).as_py():
                texts = self._with_days(field, texts, flags(serial))
        mark = self._reading.array_delimiter
        if mark and numbers.holding(texts, mark).any():
            lists = split_lists(texts, self._reading, without_markers(texts))
            return relisted(lists, self._guessed(_Cells(field, lists.flatten(), owners(lists))))
        return self._guessed(_Cells(field, texts, None, numeric))

    def _with_days(self, field: Field, texts: pa.Array, serial: Bools) -> pa.Array:
        """`texts` with a spreadsheet's serial numbers as the days that they count."""
        if not serial.any():
            return texts
        counts = texts.filter(serial).to_pylist()
        moments = [self._sheet.epoch + timedelta(seconds=round(86_400 * float(c))) for c in counts]
        days = [moment.isoformat().removesuffix("T00:00:00") for moment in moments]
        self._sheet.note(
            f"{quoted(counts[0])} in the column {quoted(field.name)} was read as a spreadsheet's "
            f"number for {days[0]}. For plain numbers, end the column's name with :float."
        )
        return pc.replace_with_mask(texts, serial, pa.array(days, texts.type))

    def _checked(self, cells: _Cells) -> pa.Array:
        kind = cells.field.kind or "string"
        if kind == "string":
            return cells.texts
        texts = without_markers(cells.texts)
        values = self._converted(cells._replace(texts=texts), kind)
        self._note_markers(cells, texts)
        places = np.flatnonzero(flags(texts.is_valid()) & flags(values.is_null()))
        rows = places if cells.rows is None else cells.rows[places]
        bad = np.zeros(len(self._sheet), bool)
        bad[rows] = True
        self._problems.add(
            self._sheet,
            bad,
            lambda row: (
                f"{quoted(texts[places[np.searchsorted(rows, row)]])} in the column "
                f"{quoted(cells.field.name)} is not {_EXPECTED[kind]}."
            ),
            "Correct or empty such values, or change the column's type in the header.",
        )
        return values

    def _guessed(self, cells: _Cells) -> pa.Array:
        texts = without_markers(cells.texts)
        kind = _likely_kind(texts)
        if kind is None:
            return cells.texts
        if kind == "number" and self._conventions.are_lists(texts):
            self._sheet.note(
                f"the column {quoted(cells.field.name)} was read as text, since other numbers "
                "have a decimal point. If commas are the decimal marks, give "
                + advice.spelled("--decimal", ",")
            )
            return cells.texts
        values = self._converted(cells._replace(texts=texts), kind)
        odd = flags(texts.is_valid()) & flags(values.is_null())
        if not odd.any():
            self._note_markers(cells, texts)
            return values
        place = int(odd.argmax())
        self._sheet.note(
            f"the column {quoted(cells.field.name)} was read as text, because of "
            f"{quoted(texts[place])} on "
            f"{self._sheet.line(place if cells.rows is None else int(cells.rows[place]))}."
        )
        return cells.texts

    def _note_markers(self, cells: _Cells, texts: pa.Array) -> None:
        if count := texts.null_count - cells.texts.null_count:
            example = cells.texts.filter(texts.is_null()).drop_null()[0]
            self._sheet.note(
                f"{quoted(example)} in the column {quoted(cells.field.name)} was read as a "
                f"missing value ({count:,} in all)."
            )

    def _converted(self, cells: _Cells, kind: str) -> pa.Array:
        """The values, null where a text is not of the `kind`."""
        if kind in ("integer", "float", "number"):
            return self._numbers(cells, kind)
        if kind == "boolean":
            place = pc.index_in(pc.utf8_lower(cells.texts), pa.array(_TRUE + _FALSE, TEXT))
            return pc.less(place, len(_TRUE))
        if kind == "localtime":
            encoded = cells.texts.dictionary_encode()
            times = map(dates.local_time, encoded.dictionary.to_pylist())
            return pa.array(times, pa.time64("us")).take(encoded.indices)
        return self._moments(cells, kind)

    def _numbers(self, cells: _Cells, kind: str) -> pa.Array:
        texts = cells.texts if cells.numeric is None else blanked(cells.texts, cells.numeric)
        mark = self._conventions.decimal_mark(texts, cells.rows, whole=kind == "integer")
        texts = blanked(texts, ~numbers.fitting(texts, mark, spaces=kind != "number"))
        if not self._reading.decimal and (commas := numbers.holding(texts, ",")).any():
            self._note_once(f"commas in numbers {_COMMAS[mark]}", texts[int(commas.argmax())])
        texts = numbers.canonical(texts, mark)
        if cells.numeric is not None:
            texts = pc.if_else(cells.numeric, cells.texts, texts)
        if kind == "integer" or (kind == "number" and numbers.are_whole(texts)):
            return numbers.integers(texts)
        return numbers.floats(texts)

    def _note_once(self, decision: str, example: pa.Scalar) -> None:
        if not any(decision in note for note in self._sheet.notes):
            self._sheet.note(f"{decision}, as in {quoted(example)}.")

    def _moments(self, cells: _Cells, kind: str) -> pa.Array:
        for plain in {"date": [pa.date32()], "moment": [pa.date32(), _LOCAL]}.get(kind, []):
            with suppress(pa.ArrowInvalid):
                if not pc.any(pc.starts_with(cells.texts, "0000")).as_py():
                    return cells.texts.cast(plain)
        encoded = cells.texts.dictionary_encode()
        texts = encoded.dictionary
        expanded = pc.replace_substring_regex(texts, r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3")
        spelled = [dates.spelling(text) for text in expanded.to_pylist()]
        firsts = pc.index_in(texts, cells.texts).to_numpy()
        rows = firsts if cells.rows is None else cells.rows[firsts]
        order = self._conventions.date_order(spelled, texts, rows)
        moments = [one.moment(order) if one else None for one in spelled]
        unfixed = [place for place, one in enumerate(spelled) if one and not one.order]
        if unfixed and not self._reading.date_order:
            first = "month" if order == "mdy" else "day"
            self._note_once(f"dates were read with the {first} first", texts[unfixed[0]])
        if kind == "moment":
            zoned = any(moment and moment.tzinfo for moment in moments)
            timed = any(one and one.clock for one in spelled)
            kind = "datetime" if zoned else "localdatetime" if timed else "date"
        return self._temporal(moments, kind, cells.field).take(encoded.indices)

    def _temporal(self, moments: list[datetime | None], kind: str, field: Field) -> pa.Array:
        if kind == "date":
            days = [m.date() if m and m.time() == datetime.min.time() else None for m in moments]
            return pa.array(days, pa.date32())
        if kind == "localdatetime":
            return pa.array([None if m and m.tzinfo else m for m in moments], _LOCAL)
        try:
            home = dates.zone(field.zone) or UTC
        except ValueError:
            raise InputError(
                f"{self._sheet.origin}: the time zone {quoted(field.zone)} in the header is "
                "unknown. Give one such as Europe/Paris or +02:00."
            ) from None
        zoned = [m and m.replace(tzinfo=m.tzinfo or home) for m in moments]
        offsets = {f"{m:%z}"[:5] for m in zoned if m}
        shared = offsets.pop() if len(offsets) == 1 else "+0000"
        return pa.array(zoned, pa.timestamp("us", f"{shared[:3]}:{shared[3:]}"))


def without_markers(texts: pa.Array) -> pa.Array:
    """`texts` with null for `NA`, `NULL` and the like."""
    markers = pc.is_in(texts, _MISSING)
    return blanked(texts, markers) if pc.any(markers).as_py() else texts


def _likely_kind(texts: pa.Array) -> str | None:
    """The type of most of the first values."""
    first = texts.drop_null()[:_GLANCE]
    words = [text.lower() for text in first.to_pylist()]
    if not words:
        return None
    if {"true", "false"}.issuperset(words):
        return "boolean"
    share = max(numbers.fitting(first, mark).mean() for mark in numbers.MARKS)
    addresses = all(word.count(".") == 3 and "," not in word for word in words)
    if share >= _MOSTLY and not addresses:
        return None if numbers.has_codes(texts) else "number"
    spelled = [one for one in map(dates.spelling, first.to_pylist()) if one]
    dated = sum(one.mark == "/" or bool(one.order) or not one.short_year for one in spelled)
    return "moment" if dated >= _MOSTLY * len(words) else None
