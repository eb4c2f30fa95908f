"""Arrow columns as the surveys and values that analyses work on."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.graph import spellings
from neoanalytics.graph.arrays import Bools, Floats, Ints, ranges
from neoanalytics.graph.encoding import (
    EMBEDDING_PLACES,
    FOUR_DIGIT_YEARS,
    LARGEST,
    NOT_FINITE,
    OTHER,
    SECONDS_A_DAY,
    TOO_EARLY,
    TOO_LARGE,
    TOO_LATE,
    Encoding,
    Numbers,
    Stock,
    Survey,
    Tokens,
    Values,
)

_TICKS = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
_DATED = ("date", "datetime")
_FORMS = (
    (pa.types.is_string, "text"),
    (pa.types.is_large_string, "text"),
    (pa.types.is_boolean, "boolean"),
    (pa.types.is_integer, "number"),
    (pa.types.is_floating, "number"),
    (pa.types.is_date32, "date"),
    (pa.types.is_timestamp, "datetime"),
    (pa.types.is_time64, "time"),
    (pa.types.is_duration, "duration"),
)


def survey_of(columns: Mapping[str, pa.Array], rows: Ints) -> Survey:
    """The forms and amounts of what these rows hold."""
    found = {name: stocks(column.take(rows)) for name, column in columns.items()}
    return {name: forms for name, forms in found.items() if forms}


def encoded(column: pa.Array, encoding: Encoding) -> Values:
    """The values of a column that are of the kind of `encoding`."""
    if form_of(column.type) not in encoding.used_forms():
        column = pa.nulls(len(column), pa.string() if encoding.kind == "category" else pa.float64())
    if encoding.spelling and form_of(column.type) == "text":
        column = _read(column, encoding)
    elif encoding.rests:
        column = _rests(column)
    lengths, items = flattened(column)
    rows = np.repeat(np.arange(len(column), dtype=np.int32), lengths)
    textual = form_of(items.type) in ("text", "boolean")
    if encoding.kind == "category":
        return Tokens(rows, items.cast(pa.large_string())) if textual else _codes(rows, items)
    places = ranges(np.zeros_like(lengths), lengths)
    numbers = _numbers(items)
    if form_of(items.type) in _DATED:
        numbers[~_in_range(numbers)] = np.nan
    wanted = places < (EMBEDDING_PLACES if encoding.kind == "embedding" else np.inf)
    return Numbers(rows[wanted], places[wanted], numbers[wanted])


def as_texts(column: pa.Array) -> pa.Array:
    """Each value as text, and null for a list."""
    if pa.types.is_nested(column.type) or form_of(column.type) == OTHER:
        return pa.nulls(len(column), pa.large_string())
    return column.cast(pa.large_string())


def as_names(column: pa.Array) -> pa.Array:
    """Like `as_texts`, but a list of texts goes by its first."""
    if form_of(column.type) != "text list":
        return as_texts(column)
    lengths, items = flattened(column)
    firsts = pa.array(np.cumsum(lengths) - lengths, mask=lengths == 0)
    return as_texts(items.take(firsts))


def held(column: pa.Array) -> pa.Array:
    """The same values, but null for a date that Python cannot hold."""
    if form_of(column.type) not in _DATED:
        return column
    usable = np.ones(len(column), bool)
    usable[np.asarray(column.is_valid())] = _in_range(_numbers(column.drop_null()))
    return pc.if_else(usable, column, None)


def form_of(arrow_type: pa.DataType) -> str:
    if _is_list(arrow_type):
        inner = form_of(arrow_type.value_type)
        return f"{inner} list" if inner in ("text", "boolean", "number") else OTHER
    return next((form for test, form in _FORMS if test(arrow_type)), OTHER)


def _is_list(arrow_type: pa.DataType) -> bool:
    return isinstance(arrow_type, pa.ListType | pa.LargeListType | pa.FixedSizeListType)


def flattened(column: pa.Array) -> tuple[Ints, pa.Array]:
    """How many items each row has, and the items."""
    if _is_list(column.type):
        return pc.list_value_length(column).fill_null(0).to_numpy(), column.flatten()
    return column.is_valid().cast(pa.int32()).to_numpy(), column.drop_null()


def stocks(column: pa.Array) -> dict[str, Stock]:
    """One column's entry in a survey."""
    form = form_of(column.type)
    lengths, items = flattened(column)
    lengths = lengths[lengths > 0]
    if not len(lengths):
        return {}
    if form in (*_DATED, "number", OTHER):
        unusable = {} if form == OTHER else _unusable(form, _numbers(items))
        counts = {cause: int(which.sum()) for cause, which in unusable.items()}
        counts = {form: len(lengths) - sum(counts.values()), **counts}
        return {name: Stock(count, count, 1, 1) for name, count in counts.items() if count}
    characters = pc.sum(pc.utf8_length(items)).as_py() if form.startswith("text") else 0
    return {
        form: Stock(len(lengths), len(items), int(lengths.min()), int(lengths.max()), characters)
    }


def _unusable(form: str, values: Floats) -> dict[str, Bools]:
    if form in _DATED:
        early, late = values < FOUR_DIGIT_YEARS.start, values >= FOUR_DIGIT_YEARS.stop
        return {TOO_EARLY: early, TOO_LATE: late}
    finite = np.isfinite(values)
    return {NOT_FINITE: ~finite, TOO_LARGE: finite & (np.abs(values) > LARGEST)}


def _numbers(items: pa.Array) -> Floats:
    form = form_of(items.type)
    if form == "number":
        return np.array(items, np.float64)
    if form == "date":
        return np.asarray(items.cast(pa.int32()), np.float64)
    seconds = np.asarray(items.cast(pa.int64())) // _TICKS[items.type.unit]
    return seconds / (SECONDS_A_DAY if form == "datetime" else 1)


def _in_range(days: Floats) -> Bools:
    return (days >= FOUR_DIGIT_YEARS.start) & (days < FOUR_DIGIT_YEARS.stop)


def _read(texts: pa.Array, encoding: Encoding) -> pa.Array:
    """The numbers or lists that texts spell. Each distinct text is read once."""
    coded, name = pc.dictionary_encode(texts), encoding.spelling
    distinct = coded.dictionary.to_pylist()
    if encoding.kind == "category":
        lists = (spellings.items(name, text) for text in distinct)
        return pa.array(lists, pa.large_list(pa.large_string())).take(coded.indices)
    if encoding.kind in ("vector", "embedding"):
        most = EMBEDDING_PLACES if encoding.kind == "embedding" else None
        vectors = (spellings.numbers(text, most) for text in distinct)
        return pa.array(vectors, pa.large_list(pa.float64())).take(coded.indices)
    read = spellings.rest if encoding.rests else spellings.read
    return pa.array([read(name, text) for text in distinct], pa.float64()).take(coded.indices)


def _rests(column: pa.Array) -> pa.Array:
    if pa.types.is_integer(column.type):
        wholes = column.fill_null(0).to_pylist()
        return pa.array(map(spellings.rest_of_integer, wholes), pa.float64())
    if form_of(column.type) not in ("datetime", "time"):
        return pa.nulls(len(column), pa.float64())
    ticks, each = np.asarray(column.cast(pa.int64()).fill_null(0)), _TICKS[column.type.unit]
    return pa.array(ticks % each * (_TICKS["ns"] // each))


def _codes(rows: Ints, items: pa.Array) -> Tokens:
    numbers = _numbers(items)
    whole = (np.abs(numbers) < 2**63) & (numbers == np.floor(numbers))
    return Tokens(rows[whole], items.filter(whole).cast(pa.int64()).cast(pa.large_string()))
