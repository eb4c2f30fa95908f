"""Counting paths by recurrence, one sequence at a time, without listing any.

The paths of sequence (t, s…) that start with an arc are the paths of (s…) from the arc's head,
less those that start by using the same relationship again. So each sequence costs one pass over
the arcs of its first step, and memory holds only the suffixes of the current sequence.
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neoanalytics import limits
from neoanalytics.errors import InputError, LimitError
from neoanalytics.graph.arrays import Bools, Ints, sparse
from neoanalytics.methods.signatures.steps import Sequence, Step, Steps
from neoanalytics.parallel import cores, spans

_LARGEST_COUNT = 2**62  # leaves room for one more addition in 64 bits
PASS_COST = 4_000
"""What starting a pass costs, in relationship visits."""
BATCHES = 8  # fixed, so that sums do not depend on the machine
_BLOCK = 2**16  # values, which stay in the processor's cache
_SCIPY_FROM = 2**16
"""SciPy adds up arcs twice as fast as NumPy, and on all threads. Fewer do not repay its import."""
_BYTES_PER_NODE, BYTES_PER_ARC = 24, 40
"""What one thread holds while it counts, by the graph's nodes and by its largest step."""


@dataclass(frozen=True, eq=False)
class Paths:
    """The paths of one sequence, counted by the arc and by the node at which they start."""

    sequence: Sequence
    step: Step
    on_arcs: np.ndarray
    rest: "Paths | None"
    """The paths of the sequence without its first step."""
    size: int

    @cached_property
    def counts(self) -> np.ndarray:
        """One count for each of `nodes`, possibly 0."""
        tails, places = self.step.grouped
        if len(places) >= _SCIPY_FROM:
            row = self.on_arcs, places, np.array([0, len(places)], np.int32)
            return sparse.csr_array(row, shape=(1, len(tails))).toarray()[0]
        counts = np.zeros(len(tails), self.on_arcs.dtype)
        np.add.at(counts, places, self.on_arcs)
        return counts

    @property
    def nodes(self) -> Ints:
        return self.step.grouped[0]

    def at(self, nodes: Ints) -> np.ndarray:
        """The count at each of any `nodes`."""
        counts = np.empty(len(nodes), self.on_arcs.dtype)
        for block in blocks(nodes):
            counts[block] = self._by_node.take(nodes[block])
        return counts

    @cached_property
    def _by_node(self) -> np.ndarray:
        """(n,) in as few bytes as hold them, since they are read in no order."""
        whole = self.on_arcs.dtype.kind == "i"
        dense = np.zeros(self.size, np.min_scalar_type(int(self.peak)) if whole else np.float64)
        dense[self.nodes] = self.counts
        return dense

    @cached_property
    def peak(self) -> float:
        return float(self.counts.max(initial=0))

    def count_at(self, node: int) -> float:
        """The count at a node where the first step starts."""
        return self.counts[np.searchsorted(self.nodes, node)].item()  # type: ignore[no-any-return]

    def layers(self) -> Iterator["Paths"]:
        """These paths, then those of each shorter suffix."""
        paths: Paths | None = self
        while paths is not None:
            yield paths
            paths = paths.rest


class Counter:
    """Counts the paths that end at `target`, or anywhere.

    With `walk`, a path counts as the probability that a random walk which took its first arc
    takes the others too, choosing evenly among the arcs that a path may take.
    """

    def __init__(self, steps: Steps, *, target: int | None = None, walk: bool = False) -> None:
        self.steps = steps
        self._target = target
        self._degrees = steps.graph.degrees() if walk else None

    def prepend(self, step: Step, rest: Paths | None) -> Paths:
        """The paths that take `step` and go on as `rest`."""
        size = len(self.steps.graph.nodes)
        if rest is None:
            ends = np.ones(len(step.head)) if self._target is None else step.head == self._target
            values = ends.astype(np.int64 if self._degrees is None else np.float64)
            return Paths((step.number,), step, values, None, size)
        values = rest.at(step.head)
        if rest.step.number == step.reverse:
            values -= rest.on_arcs[step.opposite]
        if rest.step.number == step.number:
            loops = step.loops
            values[loops] -= rest.on_arcs[loops if step.part is None else step.part[loops]]
        if self._degrees is not None:
            choices = self._degrees[step.head] - 1
            choices[step.loops] -= 1
            values /= np.maximum(choices, 1)
        elif self._target is not None:
            np.minimum(values, 1, out=values)  # only whether a path exists is asked
        elif rest.peak * len(values) > _LARGEST_COUNT and values.sum(dtype=float) > _LARGEST_COUNT:
            raise LimitError("One sequence has more than 2^62 paths. Use fewer --steps.")
        return Paths((step.number, *rest.sequence), step, values, rest, size)

    def of(self, sequence: Sequence) -> Paths:
        """The paths of one sequence."""
        paths = self.prepend(self.steps.all[sequence[-1]], None)
        for number in sequence[-2::-1]:
            paths = self.prepend(self.steps.all[number], paths)
        return paths

    def occurring(
        self, length: int, last: Iterable[int], starts: tuple[Step, ...] | None = None
    ) -> Iterator[Paths]:
        """Every sequence of up to `length` steps that has a path and ends with one of `last`.

        `starts` replaces the steps that open the longest sequences; see `starting_at`.
        """

        def grow(numbers: Iterable[int], rest: Paths | None, room: int) -> Iterator[Paths]:
            choices = starts if starts and room == 1 else self.steps.all
            for number in numbers:
                paths = self.prepend(choices[number], rest)
                if paths.on_arcs.any():
                    yield paths
                    if room > 1:
                        yield from grow(self.steps.before[number], paths, room - 1)

        return grow(last, None, length)

    def each(self, sequences: Collection[Sequence]) -> Iterator[Paths]:
        """The paths of the given sequences, in an order that lets them share suffixes."""
        stack: list[Paths] = []
        for sequence in sorted(sequences, key=lambda numbers: numbers[::-1]):
            while stack and stack[-1].sequence != sequence[-len(stack) :]:
                stack.pop()
            for number in sequence[::-1][len(stack) :]:
                stack.append(self.prepend(self.steps.all[number], stack[-1] if stack else None))
            yield stack[-1]


def blocks(values: np.ndarray) -> list[slice]:
    """Parts that are short enough for NumPy's temporary arrays to stay in the processor's cache."""
    return spans(len(values), _BLOCK)


def starting_at(steps: Steps, nodes: Bools) -> tuple[Step, ...]:
    """Steps for `Counter.occurring` that save the work of counting for other nodes."""
    return tuple(step.leaving(nodes) for step in steps.all)


def last_step_batches(steps: Steps) -> list[range]:
    """The steps in a fixed number of batches, so that sums do not depend on the machine."""
    count = len(steps.all)
    return [range(first, count, BATCHES) for first in range(min(count, BATCHES))]


def threads_for(steps: Steps) -> int:
    """As many threads as half the memory limit holds. Refuses a graph too large for one."""
    largest = max((step.size for step in steps.all), default=0)
    each = len(steps.graph.nodes) * _BYTES_PER_NODE + largest * BYTES_PER_ARC
    limits.MEMORY.check(each, "Counting this graph's paths needs about", "Use --without")
    return max(1, min(cores(), limits.MEMORY.value // 2 // max(each, 1)))


def check_length(length: int) -> None:
    if length < 1:
        raise InputError(f"--steps is {length}. Give 1 or more.")
    limits.STEPS.check(length, "The paths would have", "Use fewer --steps")


def check_whole_graph(steps: Steps, length: int) -> None:
    """Refuse to count every sequence of `length` steps if that could take too long."""
    check_length(length)
    limits.PATH_WORK.check(
        whole_graph_work(steps, length),
        f"Counting every node's paths of {length} steps takes up to",
        "Use fewer --steps",
    )


def whole_graph_work(steps: Steps, length: int) -> float:
    """At most how many relationship visits it takes to count every sequence."""
    cost = np.array([step.size + PASS_COST for step in steps.all], float)
    candidates = np.ones(len(cost))  # by first step
    work = cost.sum()
    for _ in range(length - 1):
        longer = np.zeros(len(cost))
        for number, earlier in enumerate(steps.before):
            longer[earlier] += candidates[number]
        candidates = longer
        work += candidates @ cost
    return float(work)
