"""Splitting delimited text into records, forgivingly and with line numbers.

This is the slow, general reader. Regular files go through Arrow's, which gives the same cells.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from neoanalytics.errors import InputError

SPACE = " "

_LINE = re.compile(rb"([^\r\n]*)(?:\r\n?|\n|\Z)")
_COMMENT = re.compile(r"\s*[#%](?:[\s#%]|$)")
_UNESCAPED = re.compile(r'\\(["\\])')


class Record(NamedTuple):
    """The trimmed cells of one record, the line that it starts on, and its span of bytes."""

    cells: list[str]
    line: int
    start: int
    end: int


class UnclosedQuoteError(InputError):
    """A quoted field never ends."""


def records(
    data: bytes, delimiter: str, origin: str, *, start: int = 0, comments: bool = False
) -> Iterator[Record]:
    """The records of UTF-8 text that are not blank, nor `comments`.

    >>> [record.cells for record in records(b'a, "b,c"\\n\\n1,2', ",", "file")]
    [['a', 'b,c'], ['1', '2']]
    """
    line = _breaks(data[:start]) + 1
    while start < len(data):
        found = _LINE.match(data, start)
        assert found
        text, end, lines = found[1].decode(), found.end(), 1
        if comments and is_comment(text):
            cells: list[str] = []
        elif '"' in text or (delimiter == SPACE and "{" in text):
            cells, end = _quoted_cells(data, start, delimiter, f"{origin}, line {line}")
            lines = _breaks(data[start:end])
        else:
            parts = text.split(None if delimiter == SPACE else delimiter)
            cells = [cell.strip() for cell in parts]
        if any(cells):
            yield Record(cells, line, start, end)
        start, line = end, line + lines


def is_comment(text: str) -> bool:
    """Whether a line starts as the comments of edge lists do. `#tag` is a name."""
    return bool(_COMMENT.match(text))


def _breaks(data: bytes) -> int:
    return data.count(b"\n") + data.count(b"\r") - data.count(b"\r\n")


@cache
def _field_pattern(delimiter: str, mapping: bool) -> re.Pattern[bytes]:
    """A field and what ends it. Quotes inside are doubled, or follow a backslash, or are text."""
    mark = r"[ \t]+" if delimiter == SPACE else re.escape(delimiter)
    pad = " *" if delimiter == "\t" else r"[ \t]*"
    forms = [
        r'"(?P<doubled>(?:[^"]++|"")*+)"',
        r'"(?P<escaped>(?:[^"\\\r\n]++|\\.)*+)"',
        *[r"(?P<mapping>\{[^\r\n]*\})"] * mapping,
        rf'(?P<bare>(?:"[^"\r\n]*+"|(?!"))(?:(?!{mark})[^\r\n])*+)',
    ]
    ending = rf"(?:{pad}+(?:\r\n?|\n|\Z)|{'' if delimiter == SPACE else pad}(?P<more>{mark}))"
    return re.compile(rf"{pad}+(?:{'|'.join(forms)}){ending}".encode())


def _quoted_cells(data: bytes, place: int, delimiter: str, where: str) -> tuple[list[str], int]:
    cells: list[str] = []
    # NetworkX writes a dictionary, spaces and all, as the third field.
    usual, third = _field_pattern(delimiter, False), _field_pattern(delimiter, delimiter == SPACE)
    while found := (third if len(cells) == 2 else usual).match(data, place):
        if found["doubled"] is not None:
            cell = found["doubled"].decode().replace('""', '"')
        elif found["escaped"] is not None:
            cell = _UNESCAPED.sub(r"\1", found["escaped"].decode())
        else:
            cell = (found["mapping"] if found["bare"] is None else found["bare"]).decode()
        cells.append(cell.strip())
        place = found.end()
        if found["more"] is None:
            return cells, place
    raise UnclosedQuoteError(
        f"{where}: a quote opens in field {len(cells) + 1} and does not close. "
        'Close it, and write a quote inside a quoted field twice ("").'
    )
