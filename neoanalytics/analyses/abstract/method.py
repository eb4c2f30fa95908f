"""The neighbours and values that an ego reaches far more than its peers do.

For one sequence, each first step of a peer is a *draw*, and the ego has k of all N draws. A draw
*hits* an item, which is an end node or one of its values, if the rest of the sequence leads there.
By chance alone the ego's draws would be any k of the N, and that gives each item's p-value.
Items are kept while the false ones to be expected among them are at most `LEVEL` of them
(Benjamini and Hochberg), counting only the items that could reach so small a p-value (Tarone).

The ego's side is read from its own arcs alone. The peers' side is the same for every ego, so it is
kept, and is worked out only when the ego hits an item twice.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints, distinct
from neoanalytics.graph.memo import Piece
from neoanalytics.methods.signatures.peers import Peers
from neoanalytics.methods.signatures.steps import Sequence, Step, Steps, without_repeats
from neoanalytics.stats import LEVEL

_FAR_MORE = 1.5  # among many draws a slight excess is beyond chance, and yet no news
_MOST, _WEIGHED = 20, 200  # more are weighed than listed, as an item recurs by several sequences
_SAMPLED_DRAWS = 3_000  # reading a value from the database costs far more than counting an arc
_MOST_OWN_DRAWS = 20_000  # for the same reason, a hub's values are not read at all
_LARGE_STEP = 200_000  # pairs; past this, a bound on the items stands in for a pass over them

Value = tuple[str, str]
"""A property, and one of its values."""
ValueReader = Callable[[Ints], tuple[Ints, Ints, list[Value]]]
"""For some nodes: pairs of one of them and a value that it has, by its place in the list."""


@dataclass(frozen=True)
class Excess:
    sequence: Sequence
    item: int | Value
    count: int
    """The ego's draws that hit it."""
    draws: int
    expected: float
    """How many would, at the rate of the other peers."""
    log_chance: float
    sampled: bool = False
    """Whether `expected` rests on a sample of the other peers' draws."""


@dataclass(frozen=True, eq=False)
class _Odds:
    """For some items of one sequence, each of which two draws or more can hit."""

    hits: Ints
    """By all peers, the ego too."""
    ways: Ints
    """In how many ways the ego could hit it."""
    draws: int
    all_draws: int
    alike: Ints | int = 1
    """How many items each entry stands for."""
    sampled: bool = False

    def log_chance(self, count: Ints | int) -> Floats:
        """At least `count` hits: the lower of two binomial bounds, by the draws and by the ways."""
        mean = self.draws * self.hits.astype(np.float64) / self.all_draws
        return np.minimum(_log_tail(count, self.draws, mean), _log_tail(count, self.ways, mean))

    def excesses(
        self, sequence: Sequence, items: list[Value] | Ints, own: Ints
    ) -> Iterator[Excess]:
        """Those of its `items` that the ego hits far more often, `own` times."""
        expected = self.draws * (self.hits - own).astype(np.float64) / (self.all_draws - self.draws)
        chance = self.log_chance(own)
        places = np.flatnonzero((own > 1) & (own >= _FAR_MORE * expected))
        for at in places[np.argsort(chance[places], kind="stable")][:_WEIGHED].tolist():
            item = items[at]
            figures = int(own[at]), self.draws, float(expected[at]), float(chance[at])
            yield Excess(
                sequence, item if isinstance(item, tuple) else int(item), *figures, self.sampled
            )


def distinctive(
    steps: Steps, ego: int, peers: Peers, sequences: Iterable[Sequence], read: ValueReader
) -> list[Excess]:
    """What stands out among the ends of the ego's `sequences`, the least likely first."""
    by_first: dict[int, list[Sequence]] = {}
    for sequence in sequences:
        by_first.setdefault(sequence[0], []).append(sequence)
    excesses: list[Excess] = []
    all_ends: list[_Ends] = []
    odds: list[_Odds] = []
    for first, own in by_first.items():
        draws = _Draws(steps, ego, peers, steps.all[first])
        for ends in (_Ends(draws, sequence) for sequence in own):
            if ends.are_comparable:
                all_ends.append(ends)
                excesses += ends.excesses()
                for values, items, count in ends.values(read):
                    odds.append(values)
                    excesses += values.excesses(ends.sequence, items, count)
    excesses.sort(key=lambda own: (round(own.log_chance, 9), len(own.sequence), -own.count))
    if not excesses or math.exp(excesses[0].log_chance) > LEVEL:
        return []
    uncounted = sum(ends.uncounted for ends in all_ends)
    odds += [ends.odds() for ends in all_ends if not ends.uncounted]
    return _once(excesses[: _discoveries(excesses[:_WEIGHED], odds, uncounted)])


def no_values(_nodes: Ints) -> tuple[Ints, Ints, list[Value]]:
    """The reader for a search among nodes alone."""
    return np.empty(0, np.int64), np.empty(0, np.int64), []


def _once(excesses: list[Excess]) -> list[Excess]:
    """Each item by its best sequence alone."""
    best: dict[int | Value, Excess] = {}
    for excess in excesses:
        best.setdefault(excess.item, excess)
    return list(best.values())[:_MOST]


@dataclass(frozen=True, eq=False)
class _Draws:
    """The peers' arcs of one step."""

    steps: Steps
    ego: int
    peers: Peers
    step: Step

    @cached_property
    def own(self) -> Ints:
        """The heads of the ego's."""
        return self.step.arcs_from(np.array([self.ego]))[1]

    @cached_property
    def summary(self) -> Piece:
        """How many there are, with and without parallel arcs, and an even sample of the latter."""

        def summarise() -> Piece:
            tails, heads = self.arcs(parallel=False)
            every = len(tails) // _SAMPLED_DRAWS + 1
            count = int(np.count_nonzero(self.peers.have(self.step.tail)))
            sample = {"tails": tails[::every].copy(), "heads": heads[::every].copy()}
            return {"arcs": count, "pairs": len(tails), **sample}

        return self.kept("draws", (self.step.number,), summarise)

    def arcs(self, *, parallel: bool) -> tuple[Ints, Ints]:
        tails, heads = (self.step.tail, self.step.head) if parallel else self.step.pairs()
        own = self.peers.have(tails)
        return tails[own], heads[own]

    def kept(self, what: str, sequence: Sequence, compute: Callable[[], Piece]) -> Piece:
        name = [what, sequence, self.peers.name, self.steps.symmetric]
        return self.steps.graph.memo.get(name, compute)


@dataclass(frozen=True, eq=False)
class _Ends:
    """Where the draws lead along one sequence. Parallel arcs count only if it has one step."""

    draws: _Draws
    sequence: Sequence

    @property
    def are_comparable(self) -> bool:
        """After the second step, only steps to one node are followed, which keeps the ends few."""
        return 1 < len(self._own) < self._all_draws and all(
            step.number != before.reverse
            and self.draws.steps.shapes[step.number].tails == step.size
            for before, step in pairwise(self._rest)
        )

    @cached_property
    def uncounted(self) -> int:
        """If its items are too many to go through in vain: at most how many can be hit twice."""
        pairs = self.draws.steps.shapes[self._rest[0].number].pairs if self._rest else 0
        return pairs // 2 if pairs > _LARGE_STEP and not len(self._repeated[0]) else 0

    def excesses(self) -> Iterator[Excess]:
        items, count = self._repeated
        if len(items):
            tally = self._tally
            at = tally["items"].searchsorted(items)
            odds = _Odds(tally["hits"][at], tally["ways"][at], len(self._own), self._all_draws)
            yield from odds.excesses(self.sequence, items, count)

    def odds(self) -> _Odds:
        """Of every end but the ego."""
        tally, ego = self._tally, np.int32(self.draws.ego)
        own = slice(tally["items"].searchsorted(ego), tally["items"].searchsorted(ego, "right"))
        hits, ways = (np.append(tally[f"kinds of {n}"], tally[n][own]) for n in ("hits", "ways"))
        alike = np.append(tally["alike"], np.full(own.stop - own.start, -1))
        return _Odds(hits, ways, len(self._own), self._all_draws, alike)

    def values(self, read: ValueReader) -> Iterator[tuple[_Odds, list[Value], Ints]]:
        """Where a draw has one end. Reading values costs, so the other peers' are a sample."""
        draws, own = self.draws, distinct(self.draws.own)
        shape = draws.steps.shapes[self._rest[0].number] if self._rest else None
        if (shape and shape.pairs > shape.tails) or len(self._own) > _MOST_OWN_DRAWS:
            return
        others = draws.summary["heads"][draws.summary["tails"] != draws.ego]
        if len(own) < 2 or not len(others):
            return
        ours, both = (self._ends_of(heads) for heads in (own, np.concatenate([own, others])))
        holders, places, values = read(distinct(both))
        count, hits = (
            np.bincount(places, _occurrences(ends, holders)).astype(np.int64)
            for ends in (ours, both)
        )
        if len(kept := np.flatnonzero(hits > 1)):
            sampled = len(draws.summary["heads"]) < draws.summary["pairs"]
            odds = _Odds(hits[kept], hits[kept], len(own), len(own) + len(others), sampled=sampled)
            yield odds, [values[item] for item in kept], count[kept]

    @cached_property
    def _rest(self) -> list[Step]:
        return [self.draws.steps.all[number] for number in self.sequence[1:]]

    @cached_property
    def _own(self) -> Ints:
        return distinct(self.draws.own) if self._rest else self.draws.own

    @property
    def _all_draws(self) -> int:
        return int(self.draws.summary["pairs" if self._rest else "arcs"])

    @cached_property
    def _repeated(self) -> tuple[Ints, Ints]:
        """The ends that the ego hits more than once, and how often."""
        ends = self._onwards(self._own)[1] if self._rest else self._own
        items, count = np.unique(ends[ends != self.draws.ego], return_counts=True)
        return items[count > 1], count[count > 1]

    @property
    def _tally(self) -> Piece:
        """All ends that can be hit twice with their hits and ways, and each kind of those."""

        def tally() -> Piece:
            peers, rest = self.draws.peers, self._rest
            _, heads = self.draws.arcs(parallel=not rest)
            if rest:
                middles, ends = self._onwards(None)
                back = len(rest) == 1 and rest[0].reverse == self.sequence[0]
                weights = np.bincount(heads, minlength=len(peers.group))[middles]
                weights -= back & peers.have(ends)
                ends, weights = ends[weights > 0], weights[weights > 0]
                hits, ways = np.bincount(ends, weights).astype(np.int64), np.bincount(ends)
            else:
                hits = ways = np.bincount(heads)
            items = np.flatnonzero(ways > 1).astype(np.int32)
            hits, ways = hits[items], ways[items]
            kinds, alike = np.unique(hits << 32 | ways, return_counts=True)
            found = {"items": items, "hits": hits.astype(np.int32), "ways": ways.astype(np.int32)}
            kinds_of = {"kinds of hits": kinds >> 32, "kinds of ways": kinds.astype(np.int32)}
            return found | kinds_of | {"alike": alike}

        return self.draws.kept("ends", self.sequence, tally)

    def _onwards(self, starts: Ints | None) -> tuple[Ints, Ints]:
        """The distinct pairs of one of `starts`, or any node, and an end that the rest leads to."""
        first, *later = self._rest
        middles, ends = (
            first.pairs() if starts is None else without_repeats(*first.arcs_from(starts))
        )
        for step in later:
            places, ends = _followed(ends, *without_repeats(*step.arcs_from(distinct(ends))))
            middles, ends = without_repeats(middles[places], ends)
        return middles, ends

    def _ends_of(self, heads: Ints) -> Ints:
        """The one end of each draw that has one, unless it is the ego. Sorted."""
        ends = _followed(heads, *self._onwards(distinct(heads)))[1] if self._rest else heads
        return np.sort(ends[ends != self.draws.ego])


def _followed(nodes: Ints, tails: Ints, heads: Ints) -> tuple[Ints, Ints]:
    """The places of those `nodes` that are among the distinct, sorted `tails`, and their heads."""
    places = np.flatnonzero(_occurrences(tails, nodes))
    return places, heads[tails.searchsorted(nodes[places])]


def _occurrences(ordered: Ints, wanted: Ints) -> Ints:
    return ordered.searchsorted(wanted, "right") - ordered.searchsorted(wanted)


def _discoveries(excesses: list[Excess], odds: list[_Odds], uncounted: int) -> int:
    """How many of the best `excesses` to keep."""
    least = np.concatenate([own.log_chance(np.minimum(own.ways, own.draws)) for own in odds])
    most = np.exp(np.concatenate([own.log_chance(2) for own in odds]))
    alike = np.concatenate([np.broadcast_to(own.alike, len(own.hits)) for own in odds])
    for count in range(len(excesses), 0, -1):
        chance = math.exp(log_chance := excesses[count - 1].log_chance)
        able = least <= log_chance + 1e-9
        false = np.minimum(most[able], chance) @ alike[able] + uncounted * chance
        if false <= LEVEL * count and chance <= LEVEL:
            return count
    return 0


def _log_tail(count: Ints | int, trials: Ints | int, mean: Floats) -> Floats:
    """An upper bound on log P(X ≥ count) for a binomial X: its first term over 1 − their ratio.

    >>> round(float(np.exp(_log_tail(3, 3, np.array([1.5])))[0]), 3)
    0.125
    """
    count, trials, mean = np.broadcast_arrays(np.minimum(count, trials), trials, mean)
    chance = np.clip(mean / trials, 1e-300, 1 - 1e-12)
    table = np.concatenate([[0], np.log(np.arange(1, trials.max(initial=1) + 1)).cumsum()])
    term = table[trials] - table[count] - table[trials - count]
    term += count * np.log(chance) + (trials - count) * np.log1p(-chance)
    ratio = (trials - count) * chance / ((count + 1) * (1 - chance))
    return np.where(ratio < 1, term - np.log1p(-ratio.clip(max=1 - 1e-12)), 0.0).clip(max=0)
