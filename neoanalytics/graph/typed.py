"""The typed graph: a directed multigraph whose relationships have types."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from neoanalytics.graph.arrays import Bools, Ints, ranges
from neoanalytics.graph.lens import Sieve
from neoanalytics.graph.lookup import unknown
from neoanalytics.graph.memo import Memo, Piece
from neoanalytics.graph.nodes import Nodes
from neoanalytics.parallel import spans

_BLOCK = 2**22
_LOWER_HALF = 2**32 - 1


@dataclass(frozen=True, eq=False)
class TypedGraph:
    """Relationships as parallel arrays of length m, sorted by type, then start, then end.

    Loops and parallel relationships are kept. A `Source` gives their properties as columns.
    """

    nodes: Nodes
    types: tuple[str, ...]
    """Relationship type names, sorted."""
    offsets: Ints
    """Relationships `offsets[t]:offsets[t + 1]` have type `t`."""
    start: Ints
    end: Ints
    notes: tuple[str, ...] = ()
    """What the user should know about how the graph was read."""
    sieve: Sieve = field(default_factory=Sieve)
    """What was left out of the stored graph."""
    memo: Memo = field(default_factory=Memo, repr=False)

    def __post_init__(self) -> None:
        nodes = self.nodes
        basis = self.start, self.end, nodes.names, nodes.label_set, nodes.model
        object.__setattr__(self, "memo", self.memo.about(*basis))

    @property
    def symmetric(self) -> tuple[str, ...]:
        """The types whose direction means nothing, by the model."""
        return tuple(kind for kind in self.types if kind in self.nodes.model.symmetric)

    @classmethod
    def build(
        cls, nodes: Nodes, types: tuple[str, ...], kind: Ints, start: Ints, end: Ints
    ) -> tuple["TypedGraph", Ints]:
        """Sort relationships whose types are `types[kind]`. Also returns the order applied."""
        names = tuple(sorted(types))
        kind = np.array([names.index(name) for name in types], np.int32)[kind]
        order = np.lexsort((end, start, kind))
        offsets = np.searchsorted(kind[order], np.arange(len(names) + 1))
        start, end = start[order].astype(np.int32), end[order].astype(np.int32)
        return cls(nodes, names, offsets, start, end), order

    def among(
        self,
        kept: Bools,
        types: Collection[str],
        memo: Memo | None = None,
        ties: Bools | None = None,
    ) -> tuple["TypedGraph", Ints]:
        """The relationships of `types` between the `kept` nodes, and their places in this graph.

        With `ties`, only those that it marks. `memo` may hold them already.
        """

        def select() -> Piece:
            chosen = self.of_types(types) & kept[self.start] & kept[self.end]
            places = np.flatnonzero(chosen if ties is None else chosen & ties)
            number = np.cumsum(kept, dtype=np.int32) - 1
            start, end = number[self.start[places]], number[self.end[places]]
            return {"places": places, "start": start, "end": end}

        found = (memo or Memo()).get("relationships", select)
        sizes = np.diff(np.searchsorted(found["places"], self.offsets))
        return replace(
            self,
            nodes=self.nodes.take(np.flatnonzero(kept)),
            types=tuple(kind for kind, size in zip(self.types, sizes, strict=True) if size),
            offsets=np.cumsum([0, *sizes[sizes > 0]]),
            start=found["start"],
            end=found["end"],
        ), found["places"]

    def leaving(self, span: slice, nodes: Ints) -> Ints:
        """The relationships in the span of one type that start at `nodes`, node by node."""
        start, nodes = self.start[span], nodes.astype(self.start.dtype)
        return span.start + ranges(start.searchsorted(nodes), start.searchsorted(nodes, "right"))

    def arriving(self, span: slice, nodes: Ints) -> Ints:
        """The same for those that end at `nodes`."""
        by_end, first = self._by_end[span], nodes.astype(np.int64) << 32
        found = ranges(by_end.searchsorted(first), by_end.searchsorted(first + _LOWER_HALF))
        return by_end[found] & _LOWER_HALF

    def spans(self) -> list[slice]:
        """The span of each of `types`."""
        bounds = self.offsets.tolist()
        return list(map(slice, bounds, bounds[1:]))

    def span(self, relationship_type: str) -> slice:
        """Where the relationships of one type lie. Raises `InputError` for an unknown type."""
        if relationship_type not in self.types:
            raise unknown("relationship type", relationship_type, self.types)
        index = self.types.index(relationship_type)
        return slice(int(self.offsets[index]), int(self.offsets[index + 1]))

    def of_types(self, types: Collection[str] | None) -> Bools:
        """Which relationships have one of `types`. None is all."""
        chosen = np.array([types is None or kind in types for kind in self.types], bool)
        return np.repeat(chosen, np.diff(self.offsets))

    def type_of(self, relationships: Ints) -> Ints:
        """The entry in `types` of each of `relationships`."""
        return np.searchsorted(self.offsets, relationships, side="right") - 1

    def label_pairs(self, span: slice) -> tuple[Ints, Ints, Ints]:
        """For the span of one type: the sets of labels at both ends, and how often they pair."""
        sets, label_set = len(self.nodes.label_sets), self.nodes.label_set

        def tally() -> Piece:
            bounds, found = [0], [np.empty((2, 0), np.int64)]
            for own in self.spans():
                both = label_set[self.start[own]].astype(np.int64) * sets + label_set[self.end[own]]
                found.append(np.stack(np.unique(both, return_counts=True)))
                bounds.append(bounds[-1] + found[-1].shape[1])
            pairs, counts = np.hstack(found)
            return {"bounds": bounds, "pairs": pairs, "counts": counts}

        table, kind = self.memo.get("label pairs", tally), int(self.type_of(np.array(span.start)))
        own = slice(*table["bounds"][kind : kind + 2])
        return *np.divmod(table["pairs"][own], sets), table["counts"][own]

    def degrees(self) -> Ints:
        """Relationships at each node, of any type and direction. A loop counts twice."""
        degrees = np.zeros(size := len(self.nodes), np.int64)
        for block in spans(len(self.start), max(size, _BLOCK)):
            for side in (self.start, self.end):
                degrees += np.bincount(side[block], minlength=size)
        return degrees

    @cached_property
    def _by_end(self) -> Ints:
        """Each relationship's end in the upper half and its place in the lower, sorted by type."""

        def build() -> Ints:
            packed = self.memo.scratch().empty(len(self.end), np.int64)
            for block in spans(len(packed), _BLOCK):
                places = np.arange(block.start, block.stop)
                packed[block] = (self.end[block].astype(np.int64) << 32) | places
            for span in self.spans():
                packed[span].sort()
            return packed

        return self.memo.value("by end", build)
