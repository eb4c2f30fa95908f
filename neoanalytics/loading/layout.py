"""Finding a table's header below any title, and the delimiter that goes with it."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from neoanalytics.loading.records import SPACE, is_comment

Row = Sequence[str]
Judge = Callable[[Row], int]
"""How much a row looks like the header: `NO`, `PERHAPS` or `SURELY`."""

NO, PERHAPS, SURELY = range(3)
ROWS_SAMPLED = 100
MOST_COLUMNS = 100_000

_ROWS_COMPARED = 20


@dataclass(frozen=True)
class Layout:
    """Where a table starts."""

    delimiter: str
    first: int
    """The row of the header, or else of the first data."""
    has_header: bool


def find_layout(samples: Mapping[str, Sequence[Row]], judge: Judge) -> Layout:
    """The best reading, given the first rows as each delimiter splits them."""
    headers = [
        ((_fits(rows, first), rank, delimiter != SPACE, -first, len(rows[first])), delimiter, first)
        for delimiter, rows in samples.items()
        for first, rank in _headers(rows, judge)
        if delimiter != SPACE or (_fits(rows, first) and _only_spaces(samples, rows[first]))
    ]
    if headers:
        _, delimiter, first = max(headers, key=lambda header: header[0])
        return Layout(delimiter, first, True)
    delimiter = max(samples, key=lambda mark: _regularity(samples[mark], mark))
    rows = samples[delimiter]
    least = min(2, _usual_width(rows)[0])
    data = (place for place, row in enumerate(rows) if width(row) >= least and _is_data(row))
    return Layout(delimiter, next(data, 0), False)


def width(row: Row) -> int:
    """The number of cells up to the last one that is filled."""
    return next((place for place in range(len(row), 0, -1) if row[place - 1]), 0)


def _filled(row: Row) -> int:
    return sum(map(bool, row))


def _is_data(row: Row) -> bool:
    return not is_comment(row[0] or "-")


def _headers(rows: Sequence[Row], judge: Judge) -> list[tuple[int, int]]:
    """Rows that may be the header. One that follows rows as wide must leave no doubt."""
    found, widest = [], 0
    for place, row in enumerate(rows):
        rank = judge(row) if len(row) <= MOST_COLUMNS else NO
        if rank and (_filled(row) > widest or (rank == SURELY and _filled(row) > 1)):
            found.append((place, rank))
        widest = max(widest, _filled(row) * _is_data(row))
    return found


def _fits(rows: Sequence[Row], first: int) -> bool:
    """Whether most rows below a header have a cell for no more than its columns."""
    size, below = len(rows[first]), rows[first + 1 : first + _ROWS_COMPARED]
    fitting = sum(len(row) == size or 1 < width(row) <= size for row in below)
    return 2 * fitting >= len(below)


def _only_spaces(samples: Mapping[str, Sequence[Row]], header: Row) -> bool:
    others = (rows for mark, rows in samples.items() if mark != SPACE)
    return len(header) > 1 and all(_usual_width(rows)[0] < 2 for rows in others)


def _usual_width(rows: Sequence[Row]) -> tuple[int, float]:
    """The commonest number of cells, and the share of rows that have it."""
    widths = Counter(len(row) for row in rows if _is_data(row))
    usual = max(widths, key=lambda size: (widths[size], size), default=0)
    return usual, widths[usual] / max(1, widths.total())


def _regularity(rows: Sequence[Row], delimiter: str) -> tuple[bool, bool, float, bool, bool]:
    """Spaces lose ties. Tabs and semicolons win them, since their cells often hold commas."""
    usual, share = _usual_width(rows)
    ends = [cell for row in rows if len(row) == usual and _is_data(row) for cell in row[:2]]
    unsplit = any(re.search("[,;|]" if delimiter == SPACE else r" \{'", cell) for cell in ends)
    if usual < 2:
        return False, False, 0.0, False, False
    return True, not unsplit, share, delimiter != SPACE, delimiter in "\t;"
