"""One node's profile, compared with its peers', and the three views that distil it (section 5)."""

import math
from dataclasses import dataclass, replace
from itertools import repeat

import numpy as np

from neoanalytics import limits
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.methods.signatures.counting import PASS_COST, Counter, Paths, check_length
from neoanalytics.methods.signatures.steps import Sequence, Steps
from neoanalytics.parallel import map_batches, spans

VIEWS = ("local-frequency", "local-rarity", "relative-frequency")

_TIE = 1e-9
_ENOUGH_TO_EXTRAPOLATE = 300
_THREADED_FROM = 500_000


@dataclass(frozen=True)
class Entry:
    """One sequence of the ego's profile."""

    sequence: Sequence
    names: tuple[str, ...]
    count: int
    total: int
    """Its paths from all nodes."""
    local: float
    relative: float
    rank: int
    holders: int
    """How many peers, the ego included, have it at all."""
    example: tuple[int, ...]
    """The nodes of one path, the ego first."""
    matched: int = 1
    """How many peers, the ego included, have at least its count."""


def ego_profile(
    steps: Steps, ego: int, length: int, peers: Bools, *, walk: bool = False
) -> list[Entry]:
    """The ego's non-zero sequences of up to `length` steps, in local frequency order.

    The local value is the count's share of the ego's paths, and the relative value its share of
    the sequence's paths. The rank is 1 + the number of `peers` with a larger count. With `walk`,
    all three use the probabilities of section 5.3's random walks in place of counts.
    """
    sequences = sorted(ego_sequences(steps, ego, length), key=lambda numbers: numbers[::-1])
    counter, walker = Counter(steps), Counter(steps, walk=True) if walk else None

    def measure(_: None, part: slice) -> list[Entry]:
        walks = walker.each(sequences[part]) if walker else repeat(None)
        pairs = zip(counter.each(sequences[part]), walks, strict=False)
        return [_entry(steps, ego, peers, paths, weights or paths) for paths, weights in pairs]

    large = len(steps.graph.start) >= _THREADED_FROM
    parts = spans(len(sequences), len(sequences) // (8 if large else 1) + 1)
    batches = map_batches(measure, None, parts, description="Counting paths")
    entries = [entry for batch in batches for entry in batch]
    whole = math.fsum(entry.local for entry in entries)
    return in_order([replace(e, local=e.local / whole) for e in entries], "local-frequency")


def ego_sequences(steps: Steps, ego: int, length: int) -> list[Sequence]:
    """The sequences of the paths from `ego`, found as the reversed paths that end there.

    They multiply with each step, so the search deepens one step at a time and refuses as soon as
    their growth points past a limit.
    """
    check_length(length)
    counter = Counter(steps, target=ego)
    found: list[Sequence] = []
    for depth in range(1, length + 1):
        shorter = len(found)
        found = [paths.sequence for paths in counter.occurring(depth, range(len(steps.all)))]
        ahead = length - depth if len(found) >= _ENOUGH_TO_EXTRAPOLATE else min(1, length - depth)
        growth = (len(found) / shorter) ** ahead if shorter else 1.0
        work = sum(len(steps.all[sequence[0]].head) + PASS_COST for sequence in found)
        name, advice = steps.graph.nodes.names[ego], "Use fewer --steps"
        limits.SEQUENCES.check(len(found) * growth, f"In {length} steps {name!r} has about", advice)
        # Finding a sequence, counting it and tracing it each take about `length` passes.
        limits.PATH_WORK.check(
            work * growth * 3 * length,
            f"Following {length} steps from {name!r} takes about",
            advice,
        )
    return [steps.reversed(sequence) for sequence in found]


def in_order(entries: list[Entry], view: str) -> list[Entry]:
    """The entries as `view` ranks them. Ties go to the shorter sequence, then by name."""

    def standing(entry: Entry) -> tuple[float, ...]:
        if view == "relative-frequency":
            return entry.rank, -_rounded(entry.relative)
        return (_rounded(entry.local) * (1 if view == "local-rarity" else -1),)

    return sorted(entries, key=lambda entry: (standing(entry), len(entry.names), entry.names))


def kept_count(sequences: int, keep: float) -> int:
    """How many sequences a view keeps: ceil(δ × all), and at least one.

    >>> kept_count(21, 0.2), kept_count(10, 0.7), kept_count(5, 0), kept_count(0, 0.2)
    (5, 7, 1, 0)
    """
    return min(sequences, max(1, math.ceil(round(keep * sequences, 9))))


def trace(steps: Steps, ego: int, sequence: Sequence) -> Ints:
    """The relationships on the complete paths of `sequence` from `ego`."""
    onwards = list(Counter(steps).of(sequence).layers())
    back = list(Counter(steps, target=ego).of(steps.reversed(sequence)).layers())[::-1]
    used = []
    for finishing, arriving in zip(onwards, back, strict=True):
        step = finishing.step
        reached = arriving.on_arcs[step.opposite] > 0
        used.append(step.relationships(np.flatnonzero(reached & (finishing.on_arcs > 0))))
    return np.concatenate(used)


def first_positions(steps: Steps, ego: int, orders: list[list[Entry]]) -> tuple[Ints, Ints]:
    """The relationships on the paths of some entries, given in one or more `orders`.

    Also, for each order and relationship, the place of the first entry that uses it.
    """
    places = [{entry.sequence: at for at, entry in enumerate(order)} for order in orders]
    unused = len(orders[0])
    first = np.full((len(orders), len(steps.graph.start)), unused, np.int32)
    for entry in orders[0]:
        used = trace(steps, ego, entry.sequence)
        for row, place in zip(first, places, strict=True):
            row[used] = np.minimum(row[used], place[entry.sequence])
    used = np.flatnonzero(first[0] < unused)
    return used, first[:, used]


def _entry(steps: Steps, ego: int, peers: Bools, paths: Paths, weights: Paths) -> Entry:
    """`local` is still the ego's own weight, not yet its share."""
    own, among_peers = weights.count_at(ego), peers.take(paths.nodes)
    exceeding = weights.counts > (own if weights is paths else own * (1 + _TIE))
    return Entry(
        sequence=paths.sequence,
        names=steps.names(paths.sequence),
        count=int(paths.count_at(ego)),
        total=int(paths.counts.sum()),
        local=own,
        relative=own / weights.counts.sum().item(),
        rank=1 + int(np.count_nonzero(exceeding & among_peers)),
        holders=int(np.count_nonzero((paths.counts > 0) & among_peers)),
        example=_example(ego, paths),
        matched=int(np.count_nonzero((paths.counts >= paths.count_at(ego)) & among_peers)),
    )


def _example(ego: int, paths: Paths) -> tuple[int, ...]:
    """One path from `ego`. Each step prefers a new node, and then the one with most ways on."""
    nodes, previous = [ego], -1
    for layer in paths.layers():
        step = layer.step
        arcs = np.flatnonzero(step.tail == nodes[-1])
        arcs = arcs[(layer.on_arcs[arcs] > 0) & (step.relationships(arcs) != previous)]
        heads = step.head[arcs]
        best = np.lexsort((heads, -layer.on_arcs[arcs], np.isin(heads, nodes)))[0]
        nodes.append(int(heads[best]))
        previous = int(step.relationships(arcs)[best])
    return tuple(nodes)


def _rounded(value: float) -> float:
    """Twelve significant digits, so that probabilities which differ only by rounding tie."""
    return float(f"{value:.11e}")
