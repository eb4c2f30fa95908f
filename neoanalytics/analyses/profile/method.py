"""One node's profile, compared with its peers', and the three views that distil it (section 5)."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from neoanalytics import limits
from neoanalytics.graph.arrays import Ints
from neoanalytics.methods.signatures.counting import PASS_COST, Counter, Paths, check_length
from neoanalytics.methods.signatures.peers import Peers, Spread, spreads
from neoanalytics.methods.signatures.reach import Reach
from neoanalytics.methods.signatures.steps import Sequence, Steps
from neoanalytics.stats import ROUNDING

VIEWS = ("local-frequency", "local-rarity", "relative-frequency")

_ENOUGH_TO_EXTRAPOLATE = 300  # sequences; the growth of fewer would refuse small graphs wrongly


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
    matched: int
    """How many peers, the ego included, have at least its count."""
    spread: Spread = field(compare=False, repr=False)


def ego_profile(
    steps: Steps, ego: int, length: int, peers: Peers, *, walk: bool = False
) -> list[Entry]:
    """The ego's non-zero sequences of up to `length` steps, in local frequency order.

    The local value is the count's share of the ego's paths, and the relative value its share of
    the sequence's paths. The rank is 1 + the number of `peers` with a larger count. With `walk`,
    all three use the probabilities of section 5.3's random walks in place of counts.
    """
    check_length(length)
    reach = Reach.of(steps, ego, length)
    sequences = ego_sequences(reach.steps, reach.ego, length, steps)
    spread = spreads(steps, peers, sequences)
    entries = [
        _entry(reach, paths, spread[paths.sequence], peers)
        for paths in Counter(reach.steps).each(sequences)
    ]
    if walk:
        walks = Counter(steps, walk=True).each(sequences)
        entries = [_walked(entry, ego, next(walks), peers) for entry in entries]
    whole = math.fsum(entry.local for entry in entries)
    return in_order([replace(e, local=e.local / whole) for e in entries], "local-frequency")


def ego_sequences(
    steps: Steps, ego: int, length: int, whole: Steps | None = None
) -> list[Sequence]:
    """The sequences of the paths from `ego`, found as the reversed paths that end there.

    They multiply with each step, so the search deepens one step at a time and refuses as soon as
    their growth points past a limit. `steps` may be those of a part of the graph `whole`.
    """
    check_length(length)
    counter = Counter(steps, target=ego)
    found: list[Sequence] = []
    for depth in range(1, length + 1):
        shorter = len(found)
        found = [paths.sequence for paths in counter.occurring(depth, range(len(steps.all)))]
        ahead = length - depth if len(found) >= _ENOUGH_TO_EXTRAPOLATE else min(1, length - depth)
        growth = (len(found) / shorter) ** ahead if shorter else 1.0
        work = sum((whole or steps).all[sequence[0]].size + PASS_COST for sequence in found)
        name, advice = steps.graph.nodes.names[ego], "Use fewer --steps"
        limits.SEQUENCES.check(len(found) * growth, f"In {length} steps {name!r} has about", advice)
        # Finding a sequence, counting it and tracing it each take up to `length` passes.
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
    reach = Reach.of(steps, ego, max((len(entry.sequence) for entry in orders[0]), default=0))
    first = np.full((len(orders), len(reach.relationships)), unused, np.int32)
    for entry in orders[0]:
        used = trace(reach.steps, reach.ego, entry.sequence)
        for row, place in zip(first, places, strict=True):
            row[used] = np.minimum(row[used], place[entry.sequence])
    used = np.flatnonzero(first[0] < unused)
    return reach.relationships[used], first[:, used]


def _entry(reach: Reach, paths: Paths, spread: Spread, peers: Peers) -> Entry:
    """`local` is still the ego's own count, not yet its share."""
    count = int(paths.count_at(reach.ego))
    return Entry(
        sequence=paths.sequence,
        names=reach.steps.names(paths.sequence),
        count=count,
        total=spread.total,
        local=count,
        relative=count / spread.total,
        rank=1 + spread.with_at_least(count + 1, peers),
        holders=spread.with_at_least(1, peers),
        example=tuple(reach.nodes[list(_example(reach.ego, paths))].tolist()),
        matched=spread.with_at_least(count, peers),
        spread=spread,
    )


def _walked(entry: Entry, ego: int, weights: Paths, peers: Peers) -> Entry:
    own = weights.count_at(ego)
    exceeding = peers.have(weights.nodes[weights.counts > own * (1 + ROUNDING)])
    relative, rank = own / weights.counts.sum().item(), 1 + int(np.count_nonzero(exceeding))
    return replace(entry, local=own, relative=relative, rank=rank)


def _example(ego: int, paths: Paths) -> tuple[int, ...]:
    """One path from `ego`. Each step prefers a new node, and then the one with most ways on."""
    nodes, previous = [ego], -1
    for layer in paths.layers():
        step = layer.step
        arcs = np.flatnonzero(step.tail == nodes[-1])
        arcs = arcs[(layer.on_arcs[arcs] > 0) & (step.relationships(arcs) != previous)]
        heads = step.head[arcs]
        visited = (heads[:, None] == nodes).any(axis=1)
        best = np.lexsort((heads, -layer.on_arcs[arcs], visited))[0]
        nodes.append(int(heads[best]))
        previous = int(step.relationships(arcs)[best])
    return tuple(nodes)


def _rounded(value: float) -> float:
    """Twelve significant digits, so that probabilities which differ only by rounding tie."""
    return float(f"{value:.11e}")
