"""Two stray quotes make one valid field of all the rows between them."""

import re

import numpy as np
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.language.words import counted
from neoanalytics.loading.advice import spelled
from neoanalytics.loading.sheet import Sheet, flags, quoted

_CELLS_TRIED = 1_000
_ROWS_COMPARED = 200


def check_swallowed_rows(sheet: Sheet) -> None:
    """Refuse a value whose further lines are rows of the table. If they only may be, note it."""
    mark, count = sheet.delimiter, len(sheet.columns)
    for place, column in enumerate(sheet.columns if count > 1 else ()):
        broken = flags(pc.match_substring(column, "\n")) | flags(pc.match_substring(column, "\r"))
        for row in np.flatnonzero(broken)[:_CELLS_TRIED].tolist():
            _, *inner, last = filter(None, re.split(r"[\r\n]+", column[row].as_py()))
            fitting = sum(line.count(mark) >= count - 1 for line in inner)
            if fitting < len(inner) or last.count(mark) < place or not (inner or place):
                continue
            lines = [*inner, *[last] * bool(place)]
            subject = (
                f"the quoted value {quoted(column[row])} runs over {counted(len(lines), 'line')}"
            )
            if _start_as_rows_do(sheet, lines):
                raise InputError(
                    f"{sheet.where(row)}: {subject} shaped like rows, so a quote may be stray. "
                    'Remove it or write it twice (""). If the value is meant so, give '
                    + spelled("--multiline")
                )
            if inner:
                sheet.note(f"on {sheet.line(row)}, {subject}. Check that its quotes are meant.")
                break


def _start_as_rows_do(sheet: Sheet, lines: list[str]) -> bool:
    """Whether each line's first field is shaped like the table's, and no prose follows it."""
    firsts = sheet.columns[0][:_ROWS_COMPARED].drop_null().to_pylist()
    shapes = {_shape(text.split(sheet.delimiter)[0]) for text in firsts}
    starts = [line.partition(sheet.delimiter) for line in lines]
    return all(_shape(first) in shapes and not rest.startswith(" ") for first, _, rest in starts)


def _shape(text: str) -> str:
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", text[:100]))
