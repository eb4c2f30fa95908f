"""Node attributes: dense numeric columns in their own units, then sparse binary ones."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.graph import units
from neoanalytics.graph.arrays import Bools, Floats, Ints, Objects, objects, sparse
from neoanalytics.graph.encoding import Encoding, Kind
from neoanalytics.graph.mentions import mention
from neoanalytics.graph.routes import pattern_of
from neoanalytics.graph.spellings import unit_of
from neoanalytics.language.words import clipped, singular_of


@dataclass(frozen=True, eq=False)
class Attributes:
    """d = q + b attributes of n nodes. Attribute f is numeric if f < q, else binary column f − q.

    The statistics are those of the whole projected graph, even when only a part was read.
    """

    names: Objects
    """(d,) such as `price` and `tags=metal`."""
    numeric: Floats
    """(n, q) as stored, NaN where missing."""
    binary: sparse.csr_array
    """(n, b) ones of type float32, with sorted int32 indices."""
    low: Floats
    high: Floats
    mean: Floats
    deviation: Floats
    """(q,) each: minimum, maximum, mean and standard deviation of the values present."""
    frequency: Floats
    """(b,) the share of nodes that have each binary attribute."""
    encodings: tuple[Encoding, ...] = ()
    offsets: tuple[int, ...] = ()
    """Attributes from `offsets[e]` on come from `encodings[e]`, if they come from properties."""
    places: tuple[int, ...] = ()
    """(q,) each numeric attribute's place in its list or point, else 0."""
    node_count: int = 0
    """Nodes of the whole projected graph, if these may be fewer."""
    label_set: Ints | None = None
    holding: Bools | None = None
    """(label sets, encodings) whether the nodes with those labels ever have that property."""
    comparables: tuple[int, ...] = ()
    """For each encoding, the whole graph's nodes that it applies to."""
    held_by: Mapping[tuple[str, ...], Bools] = field(default_factory=dict)
    """The same as `holding` for each set of labels of the whole graph, which a part may lack."""
    rests: Mapping[int, Floats] = field(default_factory=dict)
    """(n,) what some numeric attributes leave out, if that was read. See `graph/exact.py`."""

    @classmethod
    def of(
        cls, names: list[str], numeric: Floats, binary: sparse.csr_array | None = None
    ) -> Attributes:
        """The attributes of a whole graph, with their statistics. No column may be all NaN."""
        size = len(numeric)
        ones: sparse.csr_array = (
            sparse.csr_array((size, 0)) if binary is None else sparse.csr_array(binary)
        )
        ones = ones.astype(np.bool_).astype(np.float32)
        ones.eliminate_zeros()
        ones.sort_indices()
        ones.indices, ones.indptr = ones.indices.astype(np.int32), ones.indptr.astype(np.int32)
        numeric = np.ascontiguousarray(numeric, dtype=np.float64)
        return cls(
            objects(names),
            numeric,
            ones,
            np.nanmin(numeric, axis=0),
            np.nanmax(numeric, axis=0),
            np.nanmean(numeric, axis=0),
            np.nanstd(numeric, axis=0),
            np.bincount(ones.indices, minlength=ones.shape[1]) / size,
        )

    def __len__(self) -> int:
        return len(self.names)

    @property
    def numeric_count(self) -> int:
        return int(self.numeric.shape[1])

    @property
    def is_numeric(self) -> Bools:
        return np.arange(len(self)) < self.numeric_count

    def filled(self) -> Floats:
        """(n, q) the numeric columns, with the column's mean for each missing value.

        A node of a type that never has the property gets the minimum, which scales to nothing.
        """
        usual: Floats = self.mean
        if self.holding is not None and not self.holding.all():
            sources = [self._source(column) for column in range(self.numeric_count)]
            usual = np.where(self.holding[:, sources], self.mean, self.low)[self.label_set]
        return np.where(np.isnan(self.numeric), usual, self.numeric)

    @property
    def extent(self) -> Floats:
        """(q,) each number's range, or 1 where it is constant."""
        return np.where(self.high > self.low, self.high - self.low, 1.0)

    @cached_property
    def scaled(self) -> sparse.csr_array:
        """(n, d) float64, all in [0, 1]: numeric columns filled and scaled by their range."""
        numbers = sparse.csr_array((self.filled() - self.low) / self.extent)
        matrix = sparse.hstack([numbers, self.binary], format="csr").astype(np.float64)
        matrix.sort_indices()
        return matrix

    def take(self, rows: Ints) -> Attributes:
        """The same columns and statistics, for some of the nodes."""
        return replace(
            self,
            numeric=self.numeric[rows],
            binary=self.binary[rows],
            rests={attribute: own[rows] for attribute, own in self.rests.items()},
            node_count=self.node_count or len(self.numeric),
            label_set=None if self.label_set is None else self.label_set[rows],
        )

    def encoding_of(self, attribute: int) -> Encoding:
        """The property that an attribute of a projection comes from."""
        return self.encodings[self._source(attribute)]

    def spell(self, attribute: int, value: float, rest: int = 0) -> str:
        """A value of a numeric attribute in full, with dates as dates."""
        return units.spell(self.kind_of(attribute), value, rest)

    def parse(self, attribute: int, text: str) -> float:
        """A value of a numeric attribute as a user wrote it. Raises `InputError`."""
        return self.parse_exactly(attribute, text)[0]

    def parse_exactly(self, attribute: int, text: str) -> tuple[float, int]:
        """The same with its rest."""
        kind = self.kind_of(attribute)
        try:
            if not self.encodings:
                return units.parse(kind, text), 0
            value, rest = units.parse_exactly(self.encoding_of(attribute), text)
            return value, 0 if self.counts_seconds(attribute) else rest
        except (ValueError, OverflowError):
            wanted = units.EXAMPLES.get(kind, "a number")
            raise InputError(
                f"Compare {self.names[attribute]} with {wanted}, not {text!r}."
            ) from None

    def counts_seconds(self, attribute: int) -> bool:
        """Whether it is a time in Neo4j's own types, which a description takes by its second."""
        encoding = self.encoding_of(attribute)
        return encoding.kind in ("date", "time") and not encoding.spelling

    def condition(self, attribute: int, threshold: float | None = None) -> str:
        """In words: a node has a binary attribute, or a numeric one of at most `threshold`."""
        name = str(self.names[attribute])
        return name if threshold is None else f"{name} <= {self.spell(attribute, threshold)}"

    def phrase(self, attribute: int) -> str:
        """An attribute for a sentence: `country France` if it is binary, else `price`."""
        name = str(self.names[attribute])
        if not self.encodings:
            return name if attribute < self.numeric_count else name.replace("=", " ", 1)
        encoding = self.encoding_of(attribute)
        if encoding.kind == "paths":
            path, least = encoding.meanings[name[len(encoding.name) + 1 :]]
            what = "path" if len(path) > 1 else "tie"
            amount = f"a {what}" if least == 1 else f"{least:,} or more {what}s"
            return f"{amount} {pattern_of(path)}"
        words, rest = encoding.spoken(), name[len(encoding.name) :]
        if unit := unit_of(encoding.spelling):
            return f"{words} ({unit})"
        if encoding.holds_lists() and "." not in words:
            words = singular_of(words)  # one value of the list; `ACTED_IN.genres` is a name
        phrase = words + (f" {clipped(rest[1:])}" if encoding.is_binary() else rest)
        if encoding.kind == "neighbour" and rest[1:] in encoding.members:
            named = phrase if rest[1:].isdigit() else rest[1:]
            mention(encoding.nodes, encoding.members[rest[1:]], [named])
        return phrase

    def applies(self, attribute: int) -> Bools:
        """(n,) the nodes of a type that has this attribute's property, which alone compare."""
        if self.holding is None:
            return np.ones(len(self.numeric), dtype=bool)
        return self.holding[:, self._source(attribute)][self.label_set]

    def label_sets_with(self, attribute: int) -> list[tuple[str, ...]]:
        """The whole graph's sets of labels that an attribute `applies` to."""
        return sorted(own for own, held in self.held_by.items() if held[self._source(attribute)])

    def comparable(self, attribute: int) -> int:
        """To how many nodes of the whole projected graph an attribute `applies`."""
        if self.comparables:
            return self.comparables[self._source(attribute)]
        return self.node_count or len(self.numeric)

    def kind_of(self, attribute: int) -> Kind:
        if self.encodings:
            return self.encoding_of(attribute).kind
        return "number" if attribute < self.numeric_count else "category"

    def _source(self, attribute: int) -> int:
        return bisect_right(self.offsets, attribute) - 1
