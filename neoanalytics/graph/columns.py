"""One property of a graph's relationships, as typed arrays in the graph's order."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from neoanalytics.graph import arrow_values
from neoanalytics.graph.arrays import Bools, Floats, Ints, ranges
from neoanalytics.graph.encoding import LARGEST, Encoding, Numbers, Stock, Tokens, Values
from neoanalytics.graph.spellings import SPELLINGS
from neoanalytics.graph.typed import TypedGraph

Layers = list[pa.Array]
"""A property of one type's relationships: an array for each form in which it is stored.

Each is as long as the type, and a relationship has a value in at most one.
"""


@dataclass(frozen=True, eq=False)
class Column:
    """A property of `size` relationships. Each reading counts values of other forms as missing.

    >>> column = Column("km", 3, ((0, pa.array([2, None])), (2, pa.array(["0.5"]))))
    >>> column.numbers().tolist(), column[1:].numbers(spelled=True).tolist()
    ([2.0, nan, nan], [nan, 0.5])
    """

    name: str
    size: int
    parts: tuple[tuple[int, pa.Array], ...]
    """Layers, each with the place of its first entry. A type without the property has none."""

    @classmethod
    def of(cls, name: str, graph: TypedGraph, by_type: Mapping[str, Layers]) -> "Column":
        firsts = dict(zip(graph.types, graph.offsets.tolist(), strict=False))
        parts = [(firsts[kind], layer) for kind in sorted(by_type) for layer in by_type[kind]]
        return cls(name, len(graph.start), tuple(parts))

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, at: slice | Ints) -> "Column":
        """That of a span, such as one type's, which copies nothing, or that of ascending places."""
        places = range(self.size)[at] if isinstance(at, slice) else at
        parts = []
        for first, layer in self.parts:
            if isinstance(places, range):
                low = max(first - places.start, 0)
                own = layer[max(places.start - first, 0) : max(places.stop - first, 0)]
            else:
                low, high = places.searchsorted([first, first + len(layer)]).tolist()
                own = layer.take(places[low:high] - first)
            if own.null_count < len(own):
                parts.append((low, own))
        return Column(self.name, len(places), tuple(parts))

    def present(self) -> Bools:
        """Which relationships have the property, in any form."""
        found = np.zeros(self.size, bool)
        for span, held, _ in self._held():
            found[span] |= held
        return found

    def numbers(self, *, spelled: bool = False) -> Floats:
        """The finite numbers, and NaN for the rest. With `spelled`, texts such as '12.5' count."""
        found = np.full(self.size, np.nan)
        for span, held, values in self._held("number"):
            found[span][held] = np.asarray(values)
        for span, held, texts in self._held("text") if spelled else ():
            trimmed = pc.utf8_trim_whitespace(texts)
            fits = pc.match_substring_regex(trimmed, f"^{SPELLINGS['number'].pattern}$")
            found[span][held] = np.asarray(pc.if_else(fits, trimmed, "nan").cast(pa.float64()))
        found[(found > LARGEST) | (found < -LARGEST)] = np.nan
        return found

    def plain_numbers(self) -> Floats:
        """`numbers`, never to be written to. A full column of finite floats is not copied."""
        for _, layer in self.parts:
            if (
                len(layer) - layer.null_count == self.size
                and arrow_values.form_of(layer.type) == "number"
            ):
                found = np.asarray(layer, np.float64)
                if found.min() >= -LARGEST and found.max() <= LARGEST:
                    return found
        return self.numbers()

    def integers(self) -> tuple[NDArray[np.int64], Bools]:
        """What is stored as an integer, exactly and with 0 for the rest, and who has one."""
        found, holders = np.zeros(self.size, np.int64), np.zeros(self.size, bool)
        for span, held, values in self._held("number"):
            if pa.types.is_integer(values.type):
                found[span][held], holders[span][held] = np.asarray(values), True
        return found, holders

    def times(self) -> NDArray[np.datetime64]:
        """Dates and instants in UTC, to the microsecond, and NaT for the rest."""
        found = np.full(self.size, np.datetime64("NaT", "us"))
        for span, held, values in self._held("date", "datetime"):
            found[span][held] = values.to_numpy(zero_copy_only=False)
        return found

    def booleans(self) -> tuple[Bools, Bools]:
        """Which relationships hold true, and which hold a boolean."""
        found, holders = np.zeros(self.size, bool), np.zeros(self.size, bool)
        for span, held, values in self._held("boolean"):
            found[span][held], holders[span][held] = np.asarray(values), True
        return found, holders

    def categories(self) -> tuple[Ints, pa.Array]:
        """Each relationship's place among the distinct texts, or -1, and those texts, sorted."""
        parts = [(at, held, own.cast(pa.large_string())) for at, held, own in self._held("text")]
        texts = pc.unique(pa.chunked_array([own for *_, own in parts], pa.large_string())).sort()
        codes = np.full(self.size, -1, np.int32)
        for span, held, own in parts:
            codes[span][held] = np.asarray(pc.index_in(own, texts))
        return codes, texts

    def lists(self) -> tuple[Ints, Floats]:
        """How many numbers each relationship lists, and those end to end. A lone one counts."""
        lengths, parts = np.zeros(self.size, np.int64), []
        for span, held, values in self._held("number", "number list"):
            rows = span.start + np.flatnonzero(held)
            lengths[rows], items = arrow_values.flattened(values)
            parts.append((rows, items))
        stops, numbers = np.cumsum(lengths), np.empty(lengths.sum())
        for rows, items in parts:
            numbers[ranges(stops[rows] - lengths[rows], stops[rows])] = np.asarray(items)
        return lengths, numbers

    def value(self, place: int) -> object:
        """One relationship's value as Python's own, or None."""
        return next((layer[0].as_py() for _, layer in self[place : place + 1].parts), None)

    def forms(self) -> dict[str, Stock]:
        """The property's entry in a `Survey` of these relationships."""
        found: dict[str, Stock] = {}
        for _, layer in self.parts:
            for form, stock in arrow_values.stocks(layer).items():
                found[form] = found[form] + stock if form in found else stock
        return found

    def values(self, encoding: Encoding) -> Values:
        """What `Properties.values` gives for nodes, with relationships for rows."""
        found = []
        for first, layer in self.parts or ((0, pa.nulls(0)),):
            own = arrow_values.encoded(layer, encoding)
            found.append(replace(own, rows=own.rows + first))
        rows = np.concatenate([own.rows for own in found])
        if texts := [own.texts for own in found if isinstance(own, Tokens)]:
            return Tokens(rows, pa.concat_arrays(texts))
        numbers = [(own.places, own.values) for own in found if isinstance(own, Numbers)]
        return Numbers(rows, *map(np.concatenate, zip(*numbers, strict=True)))

    def _held(self, *forms: str) -> Iterator[tuple[slice, Bools, pa.Array]]:
        """For each layer of `forms`, or of any: its span, who in it has a value, and the values."""
        for first, layer in self.parts:
            if not forms or arrow_values.form_of(layer.type) in forms:
                held = np.asarray(layer.is_valid())
                yield slice(first, first + len(layer)), held, layer.drop_null()
