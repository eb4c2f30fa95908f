"""Arrow columns as the surveys and values that a projection works on."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.graph.arrays import Floats, Ints, ranges
from neoanalytics.graph.encoding import (
    LARGEST,
    NOT_FINITE,
    OTHER,
    SECONDS_A_DAY,
    Numbers,
    Stock,
    Survey,
    Tokens,
    Values,
)

_TICKS = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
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
    stocks = {name: _stocks(column.take(rows)) for name, column in columns.items()}
    return {name: forms for name, forms in stocks.items() if forms}


def encoded(column: pa.Array) -> Values:
    """The values of a column of a form that has an encoding."""
    lengths, items = _flattened(column)
    rows = np.repeat(np.arange(len(column), dtype=np.int32), lengths)
    if _form(items.type) in ("text", "boolean"):
        return Tokens(rows, items.cast(pa.large_string()))
    return Numbers(rows, ranges(np.zeros_like(lengths), lengths), _numbers(items))


def _form(arrow_type: pa.DataType) -> str:
    if _is_list(arrow_type):
        inner = _form(arrow_type.value_type)
        return f"{inner} list" if inner in ("text", "boolean", "number") else OTHER
    return next((form for test, form in _FORMS if test(arrow_type)), OTHER)


def _is_list(arrow_type: pa.DataType) -> bool:
    return isinstance(arrow_type, pa.ListType | pa.LargeListType | pa.FixedSizeListType)


def _flattened(column: pa.Array) -> tuple[Ints, pa.Array]:
    """How many items each row has, and the items."""
    if _is_list(column.type):
        return pc.list_value_length(column).fill_null(0).to_numpy(), column.flatten()
    return column.is_valid().cast(pa.int32()).to_numpy(), column.drop_null()


def _stocks(column: pa.Array) -> dict[str, Stock]:
    form = _form(column.type)
    lengths, items = _flattened(column)
    lengths = lengths[lengths > 0]
    if not len(lengths):
        return {}
    if form in ("number", OTHER):
        usable = int((np.abs(_numbers(items)) <= LARGEST).sum()) if form != OTHER else len(lengths)
        counts = {form: usable, NOT_FINITE: len(lengths) - usable}
        return {name: Stock(count, count, 1, 1) for name, count in counts.items() if count}
    characters = pc.sum(pc.utf8_length(items)).as_py() if form.startswith("text") else 0
    return {
        form: Stock(len(lengths), len(items), int(lengths.min()), int(lengths.max()), characters)
    }


def _numbers(items: pa.Array) -> Floats:
    form = _form(items.type)
    if form == "number":
        return np.asarray(items, np.float64)
    if form == "date":
        return np.asarray(items.cast(pa.int32()), np.float64)
    seconds = np.asarray(items.cast(pa.int64())) // _TICKS[items.type.unit]
    return seconds / (SECONDS_A_DAY if form == "datetime" else 1)
