"""How each sequence's paths are spread over the nodes, which is what an ego is compared with."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.memo import Piece
from neoanalytics.graph.nodes import Nodes
from neoanalytics.methods.signatures.counting import (
    BATCHES,
    Counter,
    Paths,
    last_step_batches,
    threads_for,
    whole_graph_work,
)
from neoanalytics.methods.signatures.steps import Sequence, Step, Steps
from neoanalytics.parallel import map_batches, spans

LARGE = 500_000
"""From this many relationships on, counting is shared among threads and done ahead."""
_AHEAD = 2  # the default of --steps
_PASSES_AHEAD = 100
"""All sequences of `_AHEAD` steps are counted at once if that visits a relationship at most this
often, and so takes about as long as reading the graph did."""
_BINS = 2**22  # past this many, sorting the counts takes less memory than a bin for each
_COLUMNS = ("group", "count", "nodes")


@dataclass(frozen=True, eq=False)
class Peers:
    """The nodes with some of the sets of labels, by which a graph's memo keeps its figures."""

    group: Ints
    """(n,) each node's set of labels, its *group*."""
    chosen: Bools
    """By group."""
    size: int

    @classmethod
    def of_label_sets(cls, nodes: Nodes, chosen: Bools) -> "Peers":
        return cls(nodes.label_set, chosen, int(nodes.set_sizes[chosen].sum()))

    def have(self, nodes: Ints) -> Bools:
        """Which of `nodes` are peers."""
        return self.chosen[self.group[nodes]]

    def members(self) -> Ints:
        return np.flatnonzero(self.chosen[self.group])

    @cached_property
    def name(self) -> list[int]:
        return np.flatnonzero(self.chosen).tolist()


@dataclass(frozen=True, eq=False)
class Spread:
    """For one sequence: `nodes[i]` nodes of `group[i]` have exactly `count[i]` paths, not 0."""

    total: int
    group: Ints
    count: Ints
    nodes: Ints

    def with_at_least(self, count: int, peers: Peers) -> int:
        return int(self.nodes[peers.chosen[self.group] & (self.count >= count)].sum())

    def below(self, count: int, peers: Peers) -> int:
        """The peers' largest count under `count`."""
        return int(self.count[peers.chosen[self.group] & (self.count < count)].max(initial=0))

    def mean(self, peers: Peers) -> float:
        own = peers.chosen[self.group]
        return float(self.count[own].astype(np.float64) @ self.nodes[own]) / peers.size

    def typical(self, peers: Peers) -> int:
        """The peers' lower median."""
        own = np.flatnonzero(peers.chosen[self.group])
        if self.nodes[own].sum() <= peers.size // 2:
            return 0
        own = own[np.argsort(-self.count[own])]
        return int(self.count[own[np.cumsum(self.nodes[own]).searchsorted(peers.size // 2 + 1)]])


def spreads(steps: Steps, peers: Peers, sequences: Collection[Sequence]) -> dict[Sequence, Spread]:
    """The spread of each of `sequences`. What an earlier ego needed is not counted again."""
    memo, name = steps.graph.memo, ["spreads", steps.symmetric]
    piece = memo.peek(name)
    known = {} if piece is None else dict(_unpacked(piece))
    before, size = len(known), len(steps.graph.start)
    large = size >= LARGE
    first = piece is None and large and memo.lasting
    if first and whole_graph_work(steps, _AHEAD) <= _PASSES_AHEAD * size:
        batches = last_step_batches(steps)
        known |= _counted(steps, peers, [Counter(steps).occurring(_AHEAD, b) for b in batches])
        _ = steps.shapes  # which a later ego would otherwise wait for
    if missing := sorted(set(sequences) - known.keys(), key=lambda numbers: numbers[::-1]):
        parts = spans(len(missing), len(missing) // (BATCHES if large else 1) + 1)
        known |= _counted(steps, peers, [Counter(steps).each(missing[part]) for part in parts])
    if len(known) > before:
        memo.put(name, _packed(known))
    return {sequence: known[sequence] for sequence in sequences}


def step_spread(step: Step, peers: Peers, *, parallel: bool = True) -> Spread:
    """The spread of one step's arcs, or without `parallel` ones, of the nodes that it leads to."""

    def tally() -> Piece:
        counts = np.bincount(step.tail if parallel else step.pairs()[0])
        nodes = np.flatnonzero(counts)
        return _packed({(): _spread(nodes, counts[nodes], peers)})

    return next(_unpacked(step.graph.memo.get(["step spread", *step.leg, parallel], tally)))[1]


def _counted(steps: Steps, peers: Peers, parts: list[Iterator[Paths]]) -> dict[Sequence, Spread]:
    def tally(peers: Peers, part: Iterable[Paths]) -> dict[Sequence, Spread]:
        return {paths.sequence: _spread(paths.nodes, paths.counts, peers) for paths in part}

    found = map_batches(
        tally, peers, parts, description="Counting paths", threads=threads_for(steps)
    )
    return {sequence: spread for part in found for sequence, spread in part.items()}


def _spread(nodes: Ints, counts: Ints, peers: Peers) -> Spread:
    groups, total = len(peers.chosen), int(counts.sum())
    values = None
    if (int(counts.max(initial=0)) + 1) * groups > min(_BINS, 8 * len(counts) + 1_000):
        values, counts = np.unique(counts, return_inverse=True)
    sizes = np.bincount(counts * groups + peers.group.take(nodes) if groups > 1 else counts)
    cells = np.flatnonzero(sizes)
    count, group = np.divmod(cells, groups)
    count = count if values is None else values[count]
    some = count > 0
    return Spread(total, group[some], count[some], sizes[cells[some]])


def _packed(known: dict[Sequence, Spread]) -> Piece:
    rows = [(sequence, spread.total, len(spread.count)) for sequence, spread in known.items()]
    return {"rows": rows} | {
        name: np.concatenate([getattr(spread, name) for spread in known.values()])
        for name in _COLUMNS
    }


def _unpacked(piece: Piece) -> Iterator[tuple[Sequence, Spread]]:
    stop = 0
    for sequence, total, length in piece["rows"]:
        own = slice(stop, stop := stop + length)
        yield tuple(sequence), Spread(total, *(piece[name][own] for name in _COLUMNS))
