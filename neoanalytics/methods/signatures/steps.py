"""A typed graph as steps: the arcs of each relationship type, in each direction."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Ints, distinct, sparse
from neoanalytics.graph.lookup import unknown
from neoanalytics.graph.memo import Piece
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.parallel import spans

Sequence = tuple[int, ...]
"""Step numbers."""

_GROUPS_KEPT_FROM = 20_000_000
"""With this many relationships, the steps' groups are better mapped from a snapshot than held."""
_NODES_A_BLOCK = 2**20  # bounds the memory
_DENSE_UP_TO = 2**22  # cells; a small graph then needs no import of SciPy


class Shape(NamedTuple):
    """How many a step has of each."""

    arcs: int
    pairs: int
    """Arcs without the parallel ones."""
    tails: int


@dataclass(frozen=True, eq=False)
class Step:
    """The arcs of one step. Arc i leads from `tail[i]` to `head[i]`."""

    name: str
    type: str
    direction: int
    """1 forwards, -1 backwards, 0 for a symmetric type, which has both arcs of a relationship."""
    number: int
    reverse: int
    """The number of the step that goes the other way."""
    span: slice
    """The relationships of this type in the graph."""
    graph: TypedGraph = field(repr=False)
    full: "Step | None" = None
    part: Ints | None = None
    """Which arcs of the `full` step these are, if not all."""

    @property
    def leg(self) -> tuple[str, bool | None]:
        """This step in a `Path`."""
        return self.type, self.direction > 0 if self.direction else None

    @property
    def size(self) -> int:
        """How many arcs it has."""
        if self.part is not None:
            return len(self.part)
        return int(self.span.stop - self.span.start) * (1 if self.direction else 2)

    @cached_property
    def tail(self) -> Ints:
        if self.full is not None:
            return self.full.tail[self.part]
        return self._side(self.graph.start, self.graph.end)

    @cached_property
    def head(self) -> Ints:
        if self.full is not None:
            return self.full.head[self.part]
        return self._side(self.graph.end, self.graph.start)

    @cached_property
    def opposite(self) -> Ints | slice:
        """For each arc, the arc of the same relationship in the reverse step."""
        if self.direction:
            return slice(None) if self.part is None else self.part
        half = self.span.stop - self.span.start
        arcs = np.arange(2 * half, dtype=np.int32) if self.part is None else self.part
        return np.where(arcs < half, arcs + half, arcs - half)

    @cached_property
    def loops(self) -> Ints:
        return np.flatnonzero(self.tail == self.head)

    @cached_property
    def grouped(self) -> tuple[Ints, Ints]:
        """The distinct tails, ascending, and each arc's place among them."""

        def group() -> Piece:
            present = np.zeros(self.tail.max(initial=-1) + 1, bool)
            present[self.tail] = True
            places = np.cumsum(present, dtype=np.int32) - 1
            return {"tails": np.flatnonzero(present).astype(np.int32), "places": places[self.tail]}

        kept = self.part is None and len(self.graph.start) >= _GROUPS_KEPT_FROM
        found = self.graph.memo.get(["grouped", *self.leg], group) if kept else group()
        return found["tails"], found["places"]

    def relationships(self, arcs: Ints) -> Ints:
        """The graph's relationship of each of `arcs`."""
        return self.span.start + arcs % (self.span.stop - self.span.start)

    def leaving(self, nodes: Bools) -> "Step":
        """Only the arcs that leave `nodes`."""
        return replace(self, full=self, part=np.flatnonzero(nodes[self.tail]))

    def arcs_from(self, nodes: Ints) -> tuple[Ints, Ints]:
        """The tails and heads of the arcs that leave some distinct nodes. It reads no others."""
        graph, none = self.graph, np.empty(0, np.int64)
        out = graph.leaving(self.span, nodes) if self.direction >= 0 else none
        back = graph.arriving(self.span, nodes) if self.direction <= 0 else none
        tails = np.concatenate([graph.start[out], graph.end[back]])
        return tails, np.concatenate([graph.end[out], graph.start[back]])

    def ends_of(self, node: int) -> Ints:
        """The distinct nodes that it leads to from `node`."""
        return distinct(self.arcs_from(np.array([node]))[1])

    def pairs(self) -> tuple[Ints, Ints]:
        """The tails and heads of its arcs, without the parallel ones."""
        if not self.direction:
            return without_repeats(self.tail, self.head)
        first = np.ones(self.size, bool)  # parallel relationships lie side by side
        first[1:] = (self.tail[1:] != self.tail[:-1]) | (self.head[1:] != self.head[:-1])
        return self.tail[first], self.head[first]

    def label_pairs(self) -> tuple[Ints, Ints, Ints]:
        """The sets of labels at the tail and at the head, and how many arcs have both."""
        starts, ends, counts = self.graph.label_pairs(self.span)
        if self.direction:
            return (starts, ends, counts) if self.direction > 0 else (ends, starts, counts)
        return np.append(starts, ends), np.append(ends, starts), np.tile(counts, 2)

    def _side(self, forwards: Ints, backwards: Ints) -> Ints:
        if self.direction:
            return (forwards if self.direction > 0 else backwards)[self.span]
        return np.concatenate([forwards[self.span], backwards[self.span]])


def without_repeats(tails: Ints, heads: Ints) -> tuple[Ints, Ints]:
    """The distinct pairs, sorted."""
    packed = distinct((tails.astype(np.int64) << 32) | heads)
    return (packed >> 32).astype(np.int32), packed.astype(np.int32)


@dataclass(frozen=True, eq=False)
class Steps:
    """All steps of a graph, by number."""

    graph: TypedGraph
    all: tuple[Step, ...]

    @classmethod
    def of(cls, graph: TypedGraph, symmetric: Iterable[str] = ()) -> "Steps":
        """A type in `symmetric` has one step for both directions; every other type has two."""
        both_ways = set(symmetric)
        steps: list[Step] = []
        for kind, span in zip(graph.types, graph.spans(), strict=True):
            name, at = f"`{kind}`" if kind.startswith("~") else kind, len(steps)
            if kind in both_ways:
                steps.append(Step(name, kind, 0, at, at, span, graph))
            else:
                steps.append(Step(name, kind, 1, at, at + 1, span, graph))
                steps.append(Step(f"~{name}", kind, -1, at + 1, at, span, graph))
        return cls(graph, tuple(steps))

    @cached_property
    def symmetric(self) -> list[str]:
        """The types with one step. With the graph, they settle the steps' numbers."""
        return [step.type for step in self.all if not step.direction]

    @cached_property
    def before(self) -> list[list[int]]:
        """For each step, the steps that end at a node where it starts."""
        return self.graph.memo.value(["before", self.symmetric], self._before)

    @cached_property
    def shapes(self) -> list[Shape]:
        def measure() -> list[tuple[int, int, int]]:
            return [(step.size, len(step.pairs()[0]), len(step.grouped[0])) for step in self.all]

        return [Shape(*own) for own in self.graph.memo.value(["shapes", self.symmetric], measure)]

    def _before(self) -> list[list[int]]:
        count, tails = len(self.all), [step.grouped[0] for step in self.all]
        if not count:
            return []
        if count * len(self.graph.nodes) <= _DENSE_UP_TO:
            marks = np.zeros((count, len(self.graph.nodes)), np.float32)
            for row, own in zip(marks, tails, strict=True):
                row[own] = 1
            rows: list[Ints] = list(map(np.flatnonzero, marks @ marks.T))
        else:
            rows = self._meeting(tails)
        return [sorted(self.all[other].reverse for other in row) for row in rows]

    def _meeting(self, tails: list[Ints]) -> list[Ints]:
        """For each step, those that start at one of its `tails` too."""
        count = len(tails)
        meeting = sparse.csr_array((count, count), dtype=bool)
        for block in spans(len(self.graph.nodes), _NODES_A_BLOCK):
            bounds = np.array([block.start, block.stop], np.int32)
            parts = [own[slice(*own.searchsorted(bounds))] for own in tails]
            offsets = np.cumsum([0, *map(len, parts)], dtype=np.int32)
            starts = sparse.csr_array(
                (np.ones(offsets[-1], bool), np.concatenate(parts) - bounds[0], offsets),
                shape=(count, block.stop - block.start),
            )
            meeting += starts @ starts.T
            if meeting.nnz == count**2:
                break
        return np.split(meeting.indices, meeting.indptr[1:-1])

    def names(self, sequence: Sequence) -> tuple[str, ...]:
        return tuple(self.all[number].name for number in sequence)

    def reversed(self, sequence: Sequence) -> Sequence:
        """The sequence of the same paths, walked from their other end."""
        return tuple(self.all[number].reverse for number in sequence[::-1])


def parse_sequence(text: str, types: Iterable[str]) -> tuple[tuple[str, bool], ...]:
    """Each step of `text` as its type, and whether it goes forwards.

    >>> parse_sequence("ACTED_IN, ~DIRECTED", ["ACTED_IN", "DIRECTED"])
    (('ACTED_IN', True), ('DIRECTED', False))
    """
    known = {kind: (kind, True) for kind in types}
    known = {f"~{kind}": (kind, False) for kind in known} | known
    pieces = text.split(",")
    steps = []
    while pieces:
        # A type may hold commas itself, so the longest known spelling wins.
        for taken in range(len(pieces), 0, -1):
            spelling = ",".join(pieces[:taken])
            if step := known.get(spelling) or known.get(spelling.strip()):
                break
        else:
            if not pieces[0].strip(" ~"):
                raise InputError(
                    f"The sequence {text!r} has an empty step. Write it like 'ACTED_IN,~ACTED_IN'."
                )
            forwards = [kind for kind, forward in known.values() if forward]
            raise unknown("relationship type", pieces[0].strip().removeprefix("~"), forwards)
        steps.append(step)
        del pieces[:taken]
    return tuple(steps)
