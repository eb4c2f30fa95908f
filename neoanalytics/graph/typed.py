"""The typed graph: a directed multigraph whose relationships have types."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

import numpy as np

from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.lens import Sieve
from neoanalytics.graph.lookup import unknown
from neoanalytics.graph.nodes import Nodes


@dataclass(frozen=True, eq=False)
class TypedGraph:
    """Relationships as parallel arrays of length m, sorted by type, then start, then end.

    Loops and parallel relationships are kept.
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

    def among(self, kept: Bools, types: Collection[str]) -> tuple["TypedGraph", Ints]:
        """The relationships of `types` between the `kept` nodes, and their places in this graph."""
        sizes = np.diff(self.offsets)
        chosen = np.repeat(np.array([kind in types for kind in self.types], bool), sizes)
        places = np.flatnonzero(chosen & kept[self.start] & kept[self.end])
        sizes = np.diff(np.searchsorted(places, self.offsets))
        number = np.cumsum(kept, dtype=np.int32) - 1
        return replace(
            self,
            nodes=self.nodes.take(np.flatnonzero(kept)),
            types=tuple(kind for kind, size in zip(self.types, sizes, strict=True) if size),
            offsets=np.cumsum([0, *sizes[sizes > 0]]),
            start=number[self.start[places]],
            end=number[self.end[places]],
        ), places

    def span(self, relationship_type: str) -> slice:
        """Where the relationships of one type lie. Raises `InputError` for an unknown type."""
        if relationship_type not in self.types:
            raise unknown("relationship type", relationship_type, self.types)
        index = self.types.index(relationship_type)
        return slice(int(self.offsets[index]), int(self.offsets[index + 1]))

    def type_of(self, relationships: Ints) -> Ints:
        """The entry in `types` of each of `relationships`."""
        return np.searchsorted(self.offsets, relationships, side="right") - 1

    def degrees(self) -> Ints:
        """Relationships at each node, of any type and direction. A loop counts twice."""
        size = len(self.nodes)
        return np.bincount(self.start, minlength=size) + np.bincount(self.end, minlength=size)
