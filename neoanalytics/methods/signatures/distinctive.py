"""The neighbours and values that an ego reaches far more than its peers do.

For one sequence, each first step of a peer is a *draw*, and the ego has k of all N draws. A draw
*hits* an item, which is an end node or one of its values, if the rest of the sequence leads there.
By chance alone the ego's draws would be any k of the N, and that gives each item's p-value.
Items are kept while the false ones to be expected among them are at most `LEVEL` of them
(Benjamini and Hochberg), counting only the items that could reach so small a p-value (Tarone).
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.methods.signatures.steps import Sequence, Step, Steps

LEVEL = 0.05
_FAR_MORE = 1.5
_MOST = 20
_SAMPLED_DRAWS = 3_000
_MOST_OWN_DRAWS = 20_000
_LARGE_STEP = 200_000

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


@dataclass(frozen=True, eq=False)
class _Tally:
    """For each item of one sequence that two draws or more hit."""

    sequence: Sequence
    items: list[Value] | Ints
    own: Ints
    hits: Floats
    """By all peers, the ego too."""
    ways: Ints
    """In how many ways the ego could hit it."""
    draws: int
    all_draws: int

    def log_chance(self, count: Ints | int) -> Floats:
        """At least `count` hits: the lower of two binomial bounds, by the draws and by the ways."""
        mean = self.draws * self.hits / self.all_draws
        return np.minimum(_log_tail(count, self.draws, mean), _log_tail(count, self.ways, mean))


def distinctive(
    steps: Steps, ego: int, peers: Bools, sequences: Iterable[Sequence], read: ValueReader
) -> list[Excess]:
    """What stands out among the ends of the ego's `sequences`, the least likely first."""
    tallies: list[_Tally] = []
    uncounted = 0
    by_first: dict[int, list[Sequence]] = {}
    for sequence in sequences:
        by_first.setdefault(sequence[0], []).append(sequence)
    for first, own in by_first.items():
        step = steps.all[first]
        if np.count_nonzero(step.tail == ego) < 2:
            continue
        draws = _Draws.of(step, ego, peers)
        for sequence in own:
            found = list(draws.tallies(steps, sequence, read))
            tallies += [tally for tally in found if isinstance(tally, _Tally)]
            uncounted += sum(tally for tally in found if isinstance(tally, int))
    excesses = sorted(
        (excess for tally in tallies for excess in _excesses(tally)),
        key=lambda excess: (round(excess.log_chance, 9), len(excess.sequence), -excess.count),
    )
    kept = excesses[: _discoveries(excesses[: 10 * _MOST], tallies, uncounted)]
    return _once(kept)


def _once(excesses: list[Excess]) -> list[Excess]:
    """Each item by its best sequence alone."""
    best: dict[int | Value, Excess] = {}
    for excess in excesses:
        best.setdefault(excess.item, excess)
    return list(best.values())[:_MOST]


@dataclass(frozen=True, eq=False)
class _Draws:
    """The peers' arcs of one step, by their heads."""

    ego: int
    peers: Bools
    heads: Ints
    own: Bools
    distinct: Bools
    """Without parallel arcs, which lead on to the same ends."""

    @classmethod
    def of(cls, step: Step, ego: int, peers: Bools) -> "_Draws":
        tails, heads = step.tail[peers[step.tail]], step.head[peers[step.tail]]
        return cls(ego, peers, heads, tails == ego, _first_of_each(tails, heads))

    def tallies(
        self, steps: Steps, sequence: Sequence, read: ValueReader
    ) -> Iterator[_Tally | int]:
        """Those of the ends and of their values. A number stands for items too many to tally."""
        size, rest = len(self.peers), [steps.all[number] for number in sequence[1:]]
        chosen = self.distinct if rest else np.ones(len(self.heads), bool)
        heads, own = self.heads[chosen], self.own[chosen]
        pairs = _onwards(rest, size) if rest else (np.unique(heads),) * 2
        if own.sum() < 2 or own.all() or pairs is None:
            return
        middles, ends = pairs
        mine = np.bincount(heads[own], minlength=size)
        reached = ends[mine[middles] > 0]
        if len(middles) > _LARGE_STEP and rest and len(np.unique(reached)) == len(reached):
            yield len(middles) // 2
        else:
            back = len(rest) == 1 and rest[0].reverse == sequence[0]
            weights = np.bincount(heads, minlength=size)[middles] - (back & self.peers[ends])
            wanted = (ends != self.ego) & (weights > 0)
            tally = _tally(ends[wanted], mine[middles[wanted]], weights[wanted], parallel=not rest)
            yield _Tally(sequence, *tally, int(own.sum()), len(heads))
        if (np.bincount(middles, minlength=1) <= 1).all() and own.sum() <= _MOST_OWN_DRAWS:
            end_of = np.full(size, -1)
            end_of[middles] = np.where(ends == self.ego, -1, ends)
            yield from self._values(sequence, end_of, read)

    def _values(self, sequence: Sequence, end_of: Ints, read: ValueReader) -> Iterator[_Tally]:
        """Reading values costs, so the other peers' draws are a sample."""
        heads, own = self.heads[self.distinct], self.own[self.distinct]
        others = heads[~own][:: int((~own).sum()) // _SAMPLED_DRAWS + 1]
        ours, theirs = end_of[heads[own]], end_of[others]
        if len(ours) < 2 or not len(theirs):
            return
        holders, places, values = read(np.setdiff1d(np.concatenate([ours, theirs]), [-1]))
        mine, all_hits = (
            np.bincount(ends + 1, minlength=len(end_of) + 1)[holders + 1]
            for ends in (ours, np.concatenate([ours, theirs]))
        )
        items, count, hits, ways = _tally(places, mine, all_hits, parallel=True)
        named = [values[item] for item in items]
        yield _Tally(sequence, named, count, hits, ways, len(ours), len(ours) + len(theirs))


def _onwards(rest: list[Step], size: int) -> tuple[Ints, Ints] | None:
    """The distinct pairs of a node after the first step and an end that it leads to.

    After the second step, only steps to one node are followed, which keeps the pairs few.
    """
    first = _first_of_each(rest[0].tail, rest[0].head)
    middles, ends = rest[0].tail[first], rest[0].head[first]
    for before, step in pairwise(rest):
        if step.number == before.reverse or len(step.grouped[0]) < len(step.tail):
            return None
        following = np.full(size, -1)
        following[step.tail] = step.head
        ends = following[ends]
        middles, ends = np.divmod(
            np.unique(middles[ends >= 0] * np.int64(size) + ends[ends >= 0]), size
        )
    return middles, ends


def _first_of_each(tails: Ints, heads: Ints) -> Bools:
    """Which arcs do not repeat the one before. Parallel arcs of a step lie side by side."""
    return np.asarray((np.diff(tails, prepend=-1) != 0) | (np.diff(heads, prepend=-1) != 0))


def _tally(
    items: Ints, own: Ints, hits: Ints, *, parallel: bool
) -> tuple[Ints, Ints, Floats, Ints]:
    """The sums by item. Unless draws may be `parallel`, each pair is one way to hit its item."""
    all_hits = np.bincount(items, hits).astype(np.float64)
    ways = all_hits.astype(np.int64) if parallel else np.bincount(items)
    kept = np.flatnonzero(ways > 1)
    return kept, np.bincount(items, own).astype(np.int64)[kept], all_hits[kept], ways[kept]


def _excesses(tally: _Tally) -> Iterator[Excess]:
    expected = tally.draws * (tally.hits - tally.own) / (tally.all_draws - tally.draws)
    chance = tally.log_chance(tally.own)
    places = np.flatnonzero((tally.own > 1) & (tally.own >= _FAR_MORE * expected))
    for place in places[np.argsort(chance[places], kind="stable")][: 10 * _MOST].tolist():
        item = tally.items[place]
        figures = int(tally.own[place]), tally.draws, float(expected[place]), float(chance[place])
        yield Excess(tally.sequence, item if isinstance(item, tuple) else int(item), *figures)


def _discoveries(excesses: list[Excess], tallies: list[_Tally], uncounted: int) -> int:
    """How many of the best `excesses` to keep."""
    if not excesses:
        return 0
    least = np.concatenate([t.log_chance(np.minimum(t.ways, t.draws)) for t in tallies])
    most = np.exp(np.concatenate([tally.log_chance(2) for tally in tallies]))
    for count in range(len(excesses), 0, -1):
        chance = math.exp(log_chance := excesses[count - 1].log_chance)
        false = np.minimum(most[least <= log_chance + 1e-9], chance).sum() + uncounted * chance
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
