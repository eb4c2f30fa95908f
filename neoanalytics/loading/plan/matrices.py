"""A table that is an adjacency matrix, as nodes and relationships."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Ints
from neoanalytics.loading.advice import spelled
from neoanalytics.loading.fields import Field, Role
from neoanalytics.loading.names import simplified
from neoanalytics.loading.options import Reading
from neoanalytics.loading.plan.evidence import MOST, share
from neoanalytics.loading.plan.profiles import Nature, nature_of
from neoanalytics.loading.sheet import TEXT, Problems, Sheet, flags, joined, listed
from neoanalytics.loading.typed import as_text
from neoanalytics.loading.values import Values, without_markers

_ZERO = r"^[+-]?0*[.,]?0+[.,]?([eE][+-]?\d+)?$|^(?i:false)$"
_TICK = r"^(?i:true|x)$"
_NUMBER = r"^[+\-−]?[\d.,]+([eE][+-]?\d+)?$"
_FEWEST_BARE = 3
"""Two rows of two numbers are an edge list."""
_SLACK = 0.25
"""How far from square a table may be, and still be pointed out as a matrix with a slip."""


def with_matrices_read(sheets: Sequence[Sheet], reading: Reading, stored: pa.Array) -> list[Sheet]:
    """The sheets, with each matrix as its ties. Without other tables, its rows are nodes too."""
    told = reading.id_column or reading.source_column or reading.columns or reading.thing_column
    matrices = {s: m for s in sheets if not told and (m := _Matrix.of(s, reading))}
    found = [matrices[sheet].ties(reading) if sheet in matrices else sheet for sheet in sheets]
    if matrices and len(matrices) == len(sheets):
        keys = joined(matrix.rows for matrix in matrices.values()).unique()
        keys = keys.filter(pc.invert(pc.is_in(keys, stored)))
        nodes = Sheet(sheets[0].origin, ["id"], [keys], lambda row: f"node {row + 1}", typed=True)
        nodes.holds = Role.ID
        found.insert(0, nodes)
    return found


def _bare(key: str) -> str:
    """What is left of a key in a header, where R makes `X1` of `1` and `Ann.Lee` of `Ann Lee`."""
    return simplified(re.sub(r"^X(?=\d)", "", key))


class _Matrix:
    """A square of cells. `rows` and `columns` have the same keys, perhaps in another order."""

    def __init__(self, sheet: Sheet, first: int, rows: pa.Array, columns: pa.Array) -> None:
        self._sheet, self.rows, self._columns = sheet, rows, columns
        self._cells = joined(map(as_text, sheet.columns[first:]))
        """Column after column."""
        self._first = first
        encoded = without_markers(self._cells).dictionary_encode()
        self._texts, self._codes = encoded.dictionary, np.asarray(encoded.indices.fill_null(-1))

    @classmethod
    def of(cls, sheet: Sheet, reading: Reading) -> "_Matrix | None":
        count, width = len(sheet) + (sheet.names is not None), len(sheet.columns)
        if sheet.holds or sheet.fields or abs(count - width) > max(2, _SLACK * width):
            return None
        sheet = sheet.copy()
        sheet.drop_empty_last_columns()
        if (width := len(sheet.columns)) < _FEWEST_BARE:
            return None
        headed = sheet.copy()
        if headed.names is None:
            headed.take_header()
        if not reading.no_header and (matrix := cls._with_row_names(headed, sheet.names is None)):
            return matrix
        names = headed.names or []
        if sheet.names is None and len(sheet) == width:
            keys = pa.array([str(place) for place in range(width)], TEXT)
            matrix = cls(sheet, 0, keys, keys)
        elif len(headed) == width == len(set(names)) and all(names) and not reading.no_header:
            matrix = cls(headed, 0, pa.array(names, TEXT), pa.array(names, TEXT))
        else:
            return None
        return matrix if matrix._shows_itself() else None

    @classmethod
    def _with_row_names(cls, sheet: Sheet, open_to_doubt: bool) -> "_Matrix | None":
        corner, *names = sheet.names or [""]
        rows, columns = as_text(sheet.columns[0]), pa.array(names, TEXT)
        if list(map(_bare, names)) == [_bare(key or "") for key in rows.to_pylist()]:
            names, columns = rows.to_pylist(), rows
        if nature_of(corner) == Nature.WHOLE or share(columns.unique(), rows) <= MOST:
            return None
        matrix = cls(sheet, 1, rows, columns)
        if matrix._share_of_numbers() <= MOST:
            return None
        own, theirs = rows.to_pylist(), names
        if sorted(filter(None, own)) == sorted(theirs) and len(set(own)) == len(own) == len(names):
            return matrix
        if not open_to_doubt:
            return None
        odd = [
            key
            for key in dict.fromkeys([*own, *theirs])
            if (own.count(key), theirs.count(key)) != (1, 1)
        ]
        raise InputError(
            f"{sheet.origin} looks like an adjacency matrix, but {listed([k or '' for k in odd])} "
            "does not head exactly one row and one column. Give both the same names."
        )

    def _matching(self, pattern: str) -> np.ndarray:
        """Which cells match, where a gap does not."""
        return np.append(flags(pc.match_substring_regex(self._texts, pattern)), False)[self._codes]

    def _share_of_numbers(self) -> float:
        numbers = self._matching(f"{_NUMBER}|{_ZERO}|{_TICK}")
        return float(numbers.sum() / max(1, (self._codes >= 0).sum()))

    def _shows_itself(self) -> bool:
        """Whether a square of numbers without names for its rows is surely no other table."""
        size = len(self.rows)
        if (self._codes < 0).any() or self._share_of_numbers() < 1:
            return False
        codes = self._codes.reshape(size, size)
        hollow = self._matching(_ZERO).reshape(size, size).diagonal().all()
        return bool(hollow and (size > 4 or len(self._texts) == 2 or (codes == codes.T).all()))

    def ties(self, reading: Reading) -> Sheet:
        """A tie for each cell that is neither empty nor zero, from its row to its column."""
        size, sheet = len(self.rows), self._sheet
        cells = np.flatnonzero((self._codes >= 0) & ~self._matching(_ZERO))
        weights = self._weights(cells, reading)
        places = np.asarray(pc.index_in(self._columns, self.rows))
        start, end = cells % size, places[cells // size]
        order = np.lexsort((end, start))
        start, end, weights = start[order], end[order], weights[order]
        back = np.lexsort((start, end))
        mirrored = np.array_equal((start, end, weights), (end[back], start[back], weights[back]))
        halved = self._is_a_triangle(places)
        if mirrored:
            start, end, weights = (column[start <= end] for column in (start, end, weights))
        found = {"source": self.rows.take(start), "target": self.rows.take(end)}
        if (weights != 1).any():
            whole = (weights == np.round(weights)).all() and (np.abs(weights) < 2**53).all()
            found["weight"] = pa.array(weights.astype(np.int64) if whole else weights)
        ties = replace(sheet, names=list(found), columns=list(found.values()), numeric={})
        ties.typed, ties.holds, ties.title = True, Role.START, ""
        ties.line = lambda row: sheet.line(int(start[row]))
        ties.undirected = mirrored or halved
        way = "ties without a direction" if ties.undirected else "ties from the rows to the columns"
        ties.note(
            f"read as an adjacency matrix, with {way}. For a table of another kind, name its "
            f"columns with {spelled('--id-column')} or {spelled('--source-column')}."
        )
        return ties

    def _is_a_triangle(self, places: Ints) -> bool:
        """Whether one half is left empty, and the other is filled, if only with zeros."""
        size = len(self.rows)
        filled = (self._codes >= 0).reshape(size, size)[np.argsort(places)]
        halves = filled[np.triu_indices(size, 1)], filled.T[np.triu_indices(size, 1)]
        return any(one.all() and not other.any() for one, other in (halves, halves[::-1]))

    def _weights(self, cells: Ints, reading: Reading) -> np.ndarray:
        """The numbers in some cells. Raises `InputError` for any that holds none."""
        size, sheet = len(self.rows), self._sheet
        ticked = pc.if_else(pc.match_substring_regex(self._texts, _TICK), "1", self._texts)
        texts = ticked.take(self._codes[cells])
        own = replace(sheet, columns=[texts], line=lambda at: sheet.line(int(cells[at] % size)))
        numeric = None
        if sheet.typed:
            numeric = flags(pc.match_substring_regex(texts, _NUMBER))
        elif sheet.numeric:
            places = range(self._first, len(sheet.columns))
            numeric = np.concatenate([sheet.numeric[place] for place in places])[cells]
        problems = Problems()
        values = Values(own, reading, problems, [texts])
        weights = values.declared(Field("weight", declared="float"), texts, numeric)
        problems.report()
        return np.asarray(weights.to_numpy(zero_copy_only=False))
