"""A typed graph as steps: the arcs of each relationship type, in each direction."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.lookup import unknown
from neoanalytics.graph.typed import TypedGraph

Sequence = tuple[int, ...]
"""Step numbers."""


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
    tail: Ints
    head: Ints
    opposite: Ints | slice
    """For each arc, the arc of the same relationship in the reverse step."""
    part: Ints | None = None
    """Which arcs of the full step these are, if not all."""

    @property
    def leg(self) -> tuple[str, bool | None]:
        """This step in a `Path`."""
        return self.type, self.direction > 0 if self.direction else None

    @cached_property
    def loops(self) -> Ints:
        return np.flatnonzero(self.tail == self.head)

    @cached_property
    def grouped(self) -> tuple[Ints, Ints]:
        """The distinct tails, ascending, and each arc's place among them."""
        present = np.zeros(self.tail.max(initial=-1) + 1, bool)
        present[self.tail] = True
        places = np.cumsum(present, dtype=np.int32) - 1
        return np.flatnonzero(present).astype(np.int32), places[self.tail]

    def relationships(self, arcs: Ints) -> Ints:
        """The graph's relationship of each of `arcs`."""
        return self.span.start + arcs % (self.span.stop - self.span.start)

    def leaving(self, nodes: Bools) -> "Step":
        """Only the arcs that leave `nodes`."""
        part = np.flatnonzero(nodes[self.tail])
        opposite = part if isinstance(self.opposite, slice) else self.opposite[part]
        return replace(
            self, tail=self.tail[part], head=self.head[part], opposite=opposite, part=part
        )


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
        for kind in graph.types:
            span, at = graph.span(kind), len(steps)
            start, end = graph.start[span], graph.end[span]
            name = f"`{kind}`" if kind.startswith("~") else kind
            if kind in both_ways:
                tail, head = np.concatenate([start, end]), np.concatenate([end, start])
                opposite = np.roll(np.arange(len(tail), dtype=np.int32), len(start))
                steps.append(Step(name, kind, 0, at, at, span, tail, head, opposite))
            else:
                steps.append(Step(name, kind, 1, at, at + 1, span, start, end, slice(None)))
                steps.append(Step(f"~{name}", kind, -1, at + 1, at, span, end, start, slice(None)))
        return cls(graph, tuple(steps))

    @cached_property
    def before(self) -> list[list[int]]:
        """For each step, the steps that end at a node where it starts."""
        if not self.all:
            return []
        tails = [step.grouped[0] for step in self.all]
        offsets = np.cumsum([0, *map(len, tails)])
        starts = sparse.csr_array(
            (np.ones(offsets[-1], bool), np.concatenate(tails), offsets),
            shape=(len(tails), len(self.graph.nodes)),
        )
        meeting = (starts @ starts.T).tocsr()
        rows = np.split(meeting.indices, meeting.indptr[1:-1])
        return [sorted(self.all[other].reverse for other in row) for row in rows]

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
