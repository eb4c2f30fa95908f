"""What a column's values show: their nature, how they recur, and how two columns are related."""

import re
from enum import Enum, auto
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.graph.arrays import Ints
from neoanalytics.loading import dates
from neoanalytics.loading.numbers import without_point_zero
from neoanalytics.loading.plan.evidence import share
from neoanalytics.loading.sheet import blanked, is_list, joined
from neoanalytics.loading.typed import as_text
from neoanalytics.loading.values import without_markers

_GLANCE = 100
_MOSTLY = 0.6
"""The share of values that gives a column its nature, so that a few slips do not change it."""
_LONGEST_NAME = 60
"""Text that is longer on average is prose."""
_ROWS_COMPARED = 20_000
_BY_CHANCE = 1e-3
"""A table has some tens of pairs of columns, so few tables show a dependence by chance."""
_SLIPS = 0.05
"""A column depends on another if it has at most this share of the conflicts that chance gives."""
_ROOM_FOR_A_SLIP = 8
"""One conflict is a slip too, if chance gives this many."""
_SURELY_EXPECTED = 3
"""Chance gives no loop at all one time in twenty where it is expected to give this many."""
_MEASURED = range(11, 100)
"""A numbering starts near 0, or has three digits. What starts here is an age or the like."""
_ROWS_A_PAIR = 3
"""With more rows for each possible pair of values, two columns are a cross table, not a graph."""

_WHOLE = re.compile(r"-?\d+")
_AMOUNT = re.compile(r"(?:[A-Z]{3} |[^\w]{0,3})[\d.,' \xa0\u202f’]*\d(?:[eE][+-]?\d+|\s?\D{0,3})")
_PERIOD = re.compile(r"(19|20)\d\d[-/ ]?([QWH]\d\d?)|(19|20)\d\d[-/](\d\d|\d{4})|Q\d[- ]\d{4}")
_SEVERAL = re.compile(r"[\[{].*|.*[|;].*", re.DOTALL)
_TRUTHS = {"true", "false", "yes", "no", "y", "n"}
_EPOCH = r"^(?:[6-9]\d{8}|1\d{9}|2[01]\d{8})(?:\d{3}|\.\d+)?$"
"""Seconds or milliseconds since 1970, from 1989 to 2039."""


class Nature(Enum):
    TEXT = auto()
    WHOLE = auto()
    TIME = auto()
    AMOUNT = auto()
    """Fractions, and numbers with a unit."""
    OTHER = auto()
    """Truth values, lists and prose."""


_COUNTED = (Nature.WHOLE, Nature.AMOUNT, Nature.TIME)


def nature_of(cell: str) -> Nature:
    """What one cell looks like.

    >>> [nature_of(cell).name for cell in ("Ann", "12", "2024-03", "$2.50", "yes")]
    ['TEXT', 'WHOLE', 'TIME', 'AMOUNT', 'OTHER']
    """
    if len(cell) > _LONGEST_NAME or cell.lower() in _TRUTHS or _SEVERAL.fullmatch(cell):
        return Nature.OTHER
    if _WHOLE.fullmatch(cell):
        return Nature.WHOLE
    if dates.spelling(cell) or dates.local_time(cell) is not None or _PERIOD.fullmatch(cell):
        return Nature.TIME
    return Nature.AMOUNT if _AMOUNT.fullmatch(cell) else Nature.TEXT


class Profile:
    """One column. Markers such as `NA` count as gaps, and a column of `7.0` as one of `7`."""

    def __init__(self, column: pa.Array) -> None:
        self._column = column

    @classmethod
    def stacked(cls, *profiles: "Profile") -> "Profile":
        """Several columns, one below the other."""
        return cls(joined(profile.texts for profile in profiles))

    @cached_property
    def texts(self) -> pa.Array:
        texts = without_markers(as_text(self._column))
        texts = blanked(texts, pc.equal(texts, ""))
        pointed = pc.all(pc.ends_with(texts[:_GLANCE], ".0"), min_count=0).as_py()
        return without_point_zero(texts) if pointed else texts

    @cached_property
    def glance(self) -> list[str]:
        """Some filled cells from all over the column."""
        filled = self._column.drop_null() if self._column.null_count else self._column
        rows = np.linspace(0, len(filled) - 1, min(_GLANCE, len(filled))).astype(np.int64)
        return list(Profile(filled.take(rows)).texts.drop_null().to_pylist())

    @cached_property
    def nature(self) -> Nature:
        if is_list(self._column.type) or not self.glance:
            return Nature.OTHER
        found = [nature_of(cell) for cell in self.glance]
        enough = _MOSTLY * len(found)
        fractions = any(re.search(r"[.,]", cell) for cell in self.glance)
        numbers = found.count(Nature.WHOLE) + found.count(Nature.AMOUNT)
        if numbers >= enough:
            whole = found.count(Nature.WHOLE) >= enough and not fractions
            return Nature.WHOLE if whole else Nature.AMOUNT
        others = (kind for kind in (Nature.TIME, Nature.OTHER) if found.count(kind) >= enough)
        return next(others, Nature.TEXT)

    @cached_property
    def may_be_instants(self) -> bool:
        """Whether all values could count the time since 1970."""
        fitting = all(re.fullmatch(_EPOCH, cell) for cell in self.glance)
        return fitting and bool(pc.all(pc.match_substring_regex(self.texts, _EPOCH)).as_py())

    @property
    def is_measured(self) -> bool:
        """Whether these are times or fractions, which name nothing."""
        return self.nature in (Nature.TIME, Nature.AMOUNT)

    @cached_property
    def may_be_keys(self) -> bool:
        """Whether these are words, or numbers that start about where numberings do."""
        if self.nature != Nature.WHOLE:
            return self.nature == Nature.TEXT
        least = min((int(c) for c in self.glance if _WHOLE.fullmatch(c) and len(c) < 20), default=0)
        return least >= 0 and least not in _MEASURED

    @cached_property
    def _encoded(self) -> pa.DictionaryArray:
        return self.texts.dictionary_encode()

    @property
    def values(self) -> pa.Array:
        """The distinct values, in the order in which they first appear."""
        return self._encoded.dictionary

    @cached_property
    def codes(self) -> Ints:
        """Each row's place in `values`, and -1 for a gap."""
        return np.asarray(self._encoded.indices.fill_null(-1))

    @property
    def distinct(self) -> int:
        return len(self.values)

    @property
    def filled(self) -> int:
        return len(self.texts) - int(self.texts.null_count)

    @property
    def repeats(self) -> int:
        """How many rows have the value of an earlier one."""
        return self.filled - self.distinct

    def overlap(self, other: "Profile") -> float:
        """The share of values that both have, among those of the one with fewer."""
        fewer, more = sorted((self.values, other.values), key=len)
        return share(fewer, more)

    def loops(self, other: "Profile") -> tuple[int, float]:
        """The rows in which both are equal, and how many unrelated columns would have."""
        places = np.asarray(pc.index_in(self.values, other.values).fill_null(-1))
        shared = places >= 0
        pairs = self._counts[shared] @ other._counts[places[shared]].astype(np.float64)
        seen = pc.sum(pc.equal(self.texts, other.texts)).as_py() or 0
        return seen, float(pairs) / max(1, len(self.texts))

    def avoids(self, other: "Profile", *, surely: bool = False) -> bool:
        """Whether both are seldom equal, as two ends of one sort are. `surely` rules out chance."""
        seen, expected = self.loops(other)
        if surely and expected < _SURELY_EXPECTED:
            return False
        return not seen or _SURELY_EXPECTED * seen < expected

    def crosses(self, other: "Profile") -> bool:
        """Whether both have so few values that each pair of them is there many times over."""
        return len(self.texts) > _ROWS_A_PAIR * self.distinct * other.distinct

    def determines(self, other: "Profile", *, expected: bool = False) -> bool:
        """Whether rows with one value here have one value there, but for a few slips.

        The agreement must be more than chance gives, unless it is `expected` from their names.
        """
        own, theirs = self.codes[self._compared], other.codes[self._compared]
        own, theirs = own[theirs >= 0].astype(np.int64), theirs[theirs >= 0]
        if not len(own):
            return False
        pairs, counts = np.unique(own * other.distinct + theirs, return_counts=True)
        firsts = np.flatnonzero(np.diff(pairs // other.distinct, prepend=-1))
        conflicts = len(own) - np.maximum.reduceat(counts, firsts).sum()
        repeats = len(own) - len(firsts)
        shares = np.unique(theirs, return_counts=True)[1] / len(theirs)
        by_chance = repeats * (1 - shares.max())
        if conflicts > max(_SLIPS * by_chance, by_chance >= _ROOM_FOR_A_SLIP):
            return False
        return expected or float(shares @ shares) ** int(repeats - conflicts) < _BY_CHANCE

    @cached_property
    def _counts(self) -> Ints:
        return np.bincount(self.codes[self.codes >= 0], minlength=self.distinct)

    @cached_property
    def _compared(self) -> Ints:
        """The filled rows. Of a long column, some rows of some values, so that these recur."""
        step = max(1, min(self.filled // _ROWS_COMPARED, self.distinct // _GLANCE))
        rows = np.flatnonzero((self.codes >= 0) & (self.codes % step == 0))
        return rows[:: max(1, len(rows) // _ROWS_COMPARED)]


def contrasts(cells: list[str], below: list[Profile]) -> bool:
    """Whether a first row has a word above a column of numbers or times, as a header does."""
    return any(
        cell and nature_of(cell) not in _COUNTED and Profile(pa.array([cell])).filled
        for cell, column in zip(cells, below, strict=True)
        if column.nature in _COUNTED
    )


def is_like_the_rest(cells: list[str], below: list[Profile]) -> bool:
    """Whether a first row has numbers and times where the others do, or else values that recur.

    Numbers that count up from column to column are a header of years.
    """
    numbers = [int(cell) for cell in cells if _WHOLE.fullmatch(cell) and len(cell) < _GLANCE]
    if contrasts(cells, below) or (len(numbers) > 2 and set(np.diff(numbers)) == {1}):
        return False
    pairs = list(zip(cells, below, strict=True))
    if any(c.nature in _COUNTED and nature_of(cell) in _COUNTED for cell, c in pairs):
        return True
    return 2 * sum(pc.index(column.texts, cell).as_py() >= 0 for cell, column in pairs) > len(cells)


def looks_like_a_header(cells: list[str], below: list[Profile]) -> bool:
    """Whether a first row contrasts with the others, or half of it is written in another way."""
    unlike = sum(
        _pattern(cell) not in set(map(_pattern, column.glance))
        for cell, column in zip(cells, below, strict=True)
    )
    return contrasts(cells, below) or 2 * unlike >= len(cells)


def _pattern(text: str) -> str:
    """How a text is written: `Dr Kim 12` gives `Aa Aa 9`."""
    marks = (
        "9" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in text
    )
    return re.sub(r"(.)\1+", r"\1", "".join(marks))
