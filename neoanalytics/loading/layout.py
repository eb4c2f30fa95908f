"""Finding a table's header below any title, and the delimiter that goes with it."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from neoanalytics import limits
from neoanalytics.loading.records import SPACE, is_comment

Row = Sequence[str]
Judge = Callable[[Row], int]
"""How much a row looks like the header: from `NO` to `NAMED`.

A row of data may be `SURELY` one by accident, as it holds the word `id`. `CLEARLY` takes more.
`NAMED` has a column that the user named.
"""

NO, PERHAPS, SURELY, CLEARLY, NAMED = range(5)
ROWS_SAMPLED = 100

_ROWS_COMPARED = 20
_MOST_TITLE_ROWS = 5
_WIDEST_EDGE_LIST = 4
_NUMBER = re.compile(r"[+-]?\d[\d.,]*")
_MARKS = ("#", "%")


@dataclass(frozen=True)
class Sample:
    """The first rows that are not blank, and the number of each one's line."""

    rows: Sequence[Row]
    lines: Sequence[int]


@dataclass(frozen=True)
class Layout:
    """Where a table starts."""

    delimiter: str
    first: int
    """The row of the header, or else of the first data."""
    header: list[str] | None


def find_layout(samples: Mapping[str, Sample], judge: Judge) -> Layout:
    """The best reading, given the first rows as each delimiter splits them."""
    headers = [
        (
            (_fits(cells, below), width(cells) > 1, rank, mark != SPACE, -first, len(cells)),
            Layout(mark, first, cells),
        )
        for mark, sample in samples.items()
        for first, cells, rank in _headers(sample, mark, judge)
        for below in [sample.rows[first + 1 : first + _ROWS_COMPARED]]
        if mark != SPACE or (_fits(cells, below) and _only_spaces(samples, cells))
    ]
    if headers:
        return max(headers, key=lambda header: header[0])[1]
    delimiter = max(samples, key=lambda mark: _regularity(samples[mark].rows, mark))
    rows = samples[delimiter].rows
    skipped = _remarks(rows, delimiter)
    least = min(2, _usual_width(rows[skipped:])[0])
    data = (at for at, row in enumerate(rows) if at >= skipped and width(row) >= least)
    return Layout(delimiter, next((at for at in data if _is_data(rows[at])), 0), None)


def width(row: Row) -> int:
    """The number of cells up to the last one that is filled."""
    return next((place for place in range(len(row), 0, -1) if row[place - 1]), 0)


def _filled(row: Row) -> int:
    return sum(map(bool, row))


def _is_data(row: Row) -> bool:
    return not is_comment(row[0] or "-")


def _remarks(rows: Sequence[Row], delimiter: str) -> int:
    """How many first rows are comments such as `#my graph`. Among other tags, `#my` is a name."""
    count = next((at for at, row in enumerate(rows) if not row[0].startswith(_MARKS)), 0)
    rest = [row for row in rows[count:] if _is_data(row)]
    if not count or any(cell.startswith(_MARKS) for row in rest for cell in row[:2]):
        return 0
    unlike = all(_NUMBER.fullmatch(row[0]) or len(row) != len(rows[count - 1]) for row in rest)
    return count if unlike or delimiter == SPACE else 0


def _headers(sample: Sample, delimiter: str, judge: Judge) -> Iterator[tuple[int, list[str], int]]:
    """The rows that may be the header, with their cells and how much they look like one."""
    rows, most = sample.rows, limits.COLUMNS.value
    ranks = [NO] * len(rows)
    shapes = [(width(row), _filled(row)) if _is_data(row) else (0, 0) for row in rows]
    for place, row in enumerate(rows):
        wide, filled = width(row), _filled(row)
        as_wide = (
            at for at in range(place) if shapes[at][0] >= wide and 2 * shapes[at][1] > filled
        )
        peers = list(islice(as_wide, _MOST_TITLE_ROWS + 1))
        if len(peers) > _MOST_TITLE_ROWS or len(row) > most:
            continue
        cells = list(row[1:] if delimiter == SPACE and row[0] in _MARKS else row)
        rank = ranks[place] = judge(cells)
        if not rank:
            continue
        below = [other for other in rows[place + 1 :] if _is_data(other)]
        linked = rank < CLEARLY and _may_be_ends(cells, below, delimiter)
        if (linked or _may_be_a_triple(cells, below, rank)) and rank != NAMED:
            continue
        if not _is_data(row) and delimiter == SPACE:
            is_header = rank != SURELY and _usual_width(below)[0] == len(cells)
        elif peers:
            is_header = filled > 1 and _follows_a_title(sample, place, peers, ranks)
        else:
            is_header = filled > 1 or not any(shapes[at][1] for at in range(place))
        if is_header:
            yield place, cells, rank


def _follows_a_title(sample: Sample, place: int, peers: list[int], ranks: list[int]) -> bool:
    """Whether a row is the header although rows as wide stand above it."""
    row, below = sample.rows[place], sample.rows[place + 1 : place + _ROWS_COMPARED]
    others = {cell for other in (*sample.rows[:place], *below) if other != row for cell in other}
    above = max(ranks[at] for at in peers)
    if any(cell and (cell in others or _NUMBER.fullmatch(cell)) for cell in row):
        return False
    if ranks[place] >= CLEARLY:
        return above == NO or (above < CLEARLY and _after_a_gap(sample, place))
    numbered = bool(below) and all(_NUMBER.fullmatch(other[0]) for other in below)
    keyed = ranks[place] == SURELY and row[0].lower() == "id" and above == NO
    return keyed and (numbered or _after_a_gap(sample, place))


def _after_a_gap(sample: Sample, place: int) -> bool:
    """Whether a blank line stands above a row, in a table that has none between its rows."""
    before, own, *after = sample.lines[place - 1 : place + 2]
    return own - before > 1 and after in ([], [own + 1])


def _may_be_ends(row: Row, below: Sequence[Row], delimiter: str) -> bool:
    """Whether a first row is linked to the others as one of an edge list is."""
    pairs = [other[:2] for other in below if len(other) > 1 and all(other[:2])]
    if not 1 < len(row) <= _WIDEST_EDGE_LIST or not pairs or len(pairs) < len(below):
        return False
    starts, ends = ({pair[side] for pair in pairs} for side in (0, 1))
    weighted = any(map(_NUMBER.fullmatch, row[2:]))
    linked = row[0] in ends or row[1] in starts
    return linked and (bool(starts & ends) or weighted or delimiter == SPACE)


def _may_be_a_triple(row: Row, below: Sequence[Row], rank: int) -> bool:
    """The same for head, relation and tail. A clear header's relation must recur too."""
    if len(row) != 3 or not below or any(len(other) != 3 or not all(other) for other in below):
        return False
    heads, relations, tails = map(set, zip(*below, strict=True))
    linked = row[0] in heads | tails or row[2] in heads | tails
    if not relations.isdisjoint(heads):
        return False
    if row[1] in relations:
        return (linked or bool(heads & tails)) and row not in below
    return rank < CLEARLY and linked and bool(heads & tails)


def _fits(header: Row, below: Sequence[Row]) -> bool:
    """Whether most rows below a header have a cell for no more than its columns."""
    size = len(header)
    fitting = sum(len(row) == size or 1 < width(row) <= size for row in below)
    return 2 * fitting >= len(below)


def _only_spaces(samples: Mapping[str, Sample], header: Row) -> bool:
    others = (sample.rows for mark, sample in samples.items() if mark != SPACE)
    return len(header) > 1 and all(_usual_width(rows)[0] < 2 for rows in others)


def _usual_width(rows: Sequence[Row]) -> tuple[int, float]:
    """The commonest number of cells, and the share of rows that have it."""
    widths = Counter(len(row) for row in rows if _is_data(row))
    usual = max(widths, key=lambda size: (widths[size], size), default=0)
    return usual, widths[usual] / max(1, widths.total())


def _regularity(rows: Sequence[Row], delimiter: str) -> tuple[bool, bool, float, bool, bool]:
    """Spaces lose ties. Tabs and semicolons win them, since their cells often hold commas."""
    rows = rows[_remarks(rows, delimiter) :]
    usual, share = _usual_width(rows)
    ends = [cell for row in rows if len(row) == usual and _is_data(row) for cell in row[:2]]
    unsplit = any(re.search("[,;|]" if delimiter == SPACE else r" \{'", cell) for cell in ends)
    if usual < 2:
        return False, False, 0.0, False, False
    return True, not unsplit, share, delimiter != SPACE, delimiter in "\t;"
