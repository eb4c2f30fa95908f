"""What cypher-shell prints of a result with `--format plain`.

It looks like CSV, but each value is written as in Cypher: text is always quoted, and the commas
inside a list are not.
"""

import re
from typing import Any

from neoanalytics.loading import dates
from neoanalytics.loading.contents import check_memory, check_nesting
from neoanalytics.loading.decoding import as_utf8
from neoanalytics.loading.exports.browser import renamed, whole_nodes
from neoanalytics.loading.options import Reading
from neoanalytics.loading.sheet import Sheet
from neoanalytics.loading.typed import typed_sheet

_NAME = r"[^\W\d][^,;\t\"\r\n]*+"
_HEADER = re.compile(rf"({_NAME}(?:, {_NAME})*+)\s++")
_EXPRESSION = re.compile(r"\w+(\.\w+|\(\w+\))")
_TEXT = r'"(?:[^"\\]++|\\"?)*"(?=, |[\]}]|[ \t]*+(?:[\r\n]|\Z))'
"""Only a quote is escaped, so text may end in a backslash."""
_VALUE = re.compile(
    rf"(?P<text>{_TEXT})|(?P<word>NULL|TRUE|FALSE)|(?P<integer>-?(?:0|[1-9]\d{{0,18}})(?![\w.:-]))"
    r"|(?P<real>-?(?:\d++\.\d++(?:E-?\d++)?|Infinity)|NaN)"
    r"|(?P<time>\d++[:-][\dT:.+Z-]++(?:\[[\w/+-]++\])?|P[\dT-][\dYMDTHS.-]*+)"
    r"|(?P<list>\[(?!:))|(?P<nested>(?:point)?[({\[])"
)
_NESTED = re.compile(rf"{_TEXT}|[][(){{}}\n]")
_WHOLE = re.compile(r"\([:{)]|\[:")
_ROW_END = re.compile(r"[ \t]*+(?:[\r\n]\s*+|\Z)")
_WORDS = {"NULL": None, "TRUE": True, "FALSE": False}
_BYTES_SNIFFED = 4_000
_MEMORY_A_BYTE, _ROWS_UNMEASURED = 30, 1_000


def read_shell(data: bytes, origin: str, reading: Reading) -> Sheet | None:
    """The table, if all of it is written so and something in it is not plain CSV."""
    start = data[:_BYTES_SNIFFED].translate(None, b"\0").decode(errors="ignore").lstrip("\ufeff")
    header = _HEADER.match(start)
    if not header or not _VALUE.match(start, header.end()):
        return None
    if ", " not in header[1] and not _EXPRESSION.fullmatch(header[1].strip()):
        return None
    notes: list[str] = []
    text = as_utf8(data, origin, reading.encoding, notes).decode()
    try:
        result = _Result(text, origin)
    except _NotShellError:
        return None
    if result.whole:
        raise whole_nodes(origin, result.whole)
    sheet = typed_sheet(origin, renamed(result.names), map(list, zip(*result.rows, strict=True)))
    sheet.line = lambda row: f"line {text.count(chr(10), 0, result.starts[row]) + 1}"
    sheet.notes += notes
    return sheet


class _NotShellError(Exception):
    """The text is some other table."""


class _Result:
    def __init__(self, text: str, origin: str) -> None:
        if not (header := _HEADER.match(text)):
            raise _NotShellError
        self._text, self._origin, self._place = text, origin, header.end()
        self.names = header[1].strip().split(", ")
        self.rows: list[list[Any]] = []
        self.starts: list[int] = []
        self.is_marked, self.whole = False, ""
        while self._place < len(text):
            self.starts.append(self._place)
            self.rows.append(self._values(0))
            end = _ROW_END.match(text, self._place)
            if not end or len(self.rows[-1]) != len(self.names):
                raise _NotShellError
            self._place = end.end()
            if len(self.rows) % _ROWS_UNMEASURED == 0:
                self._check_marks()
                check_memory(_MEMORY_A_BYTE * self._place, origin)
        self._check_marks()

    def _check_marks(self) -> None:
        """Without a mark, the table is as well read as CSV, and much faster."""
        if not (self.is_marked or any(map(_EXPRESSION.fullmatch, self.names))):
            raise _NotShellError

    def _values(self, depth: int) -> list[Any]:
        values = [self._value(depth)]
        while self._text.startswith(", ", self._place):
            self._place += len(", ")
            values.append(self._value(depth))
        return values

    def _value(self, depth: int) -> Any:
        if not (found := _VALUE.match(self._text, self._place)):
            raise _NotShellError
        self._place, kind, text = found.end(), found.lastgroup, found[0]
        self.is_marked |= kind in ("word", "list", "nested")
        if kind == "text":
            return text[1:-1].replace('\\"', '"')
        if kind == "word":
            return _WORDS[text]
        if kind in ("integer", "real"):
            return int(text) if kind == "integer" else float(text)
        if kind == "time":
            return _time(text)
        return self._list(depth + 1) if kind == "list" else self._nested(found.start())

    def _list(self, depth: int) -> list[Any]:
        check_nesting(depth, self._origin)
        items = [] if self._text.startswith("]", self._place) else self._values(depth)
        if not self._text.startswith("]", self._place):
            raise _NotShellError
        self._place += 1
        return items

    def _nested(self, start: int) -> str:
        """A map, a point, a node or a relationship, as the text that it is written in."""
        depth = 1
        for mark in _NESTED.finditer(self._text, self._place):
            depth += (mark[0] in "([{") - (mark[0] in ")]}")
            if mark[0] == "\n":
                break
            if not depth:
                self._place = mark.end()
                text = self._text[start : self._place]
                self.whole = self.whole or (text if _WHOLE.match(text) else "")
                return text
        raise _NotShellError


def _time(text: str) -> Any:
    """A date, a date and time or a time of day. A duration or a time with a zone stays text."""
    spelled = dates.spelling(text)
    if spelled and spelled.order == "ymd" and (moment := spelled.moment(None)):
        return moment if spelled.clock else moment.date()
    return dates.local_time(text) or text
