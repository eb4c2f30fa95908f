"""Independent cascades: each node, once active, has one chance to activate each successor."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from neoanalytics import parallel
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.kernels.compiled import kernel

Arcs = tuple[Ints, Ints, Floats]
"""A matrix of chances as the kernel takes it."""

BATCHES = 16  # fixed, since each has its own random numbers and results must not depend on cores
_ENTRIES = 20_000_000
"""The most activations that simulations hold at a time, on each core."""


@dataclass(frozen=True, eq=False)
class Spread:
    """What simulated cascades from k seeds reached."""

    mean: float
    """Active nodes at the end, seeds included."""
    standard_error: float
    gains: Floats
    """(k,) what each seed adds to those before it."""
    reach: Floats
    """(n,) the share of the cascades that reached each node."""


def simulate(chances: sparse.csr_array, seeds: Ints, runs: int, seed: int) -> Spread:
    """The outcome of `runs` cascades from `seeds`, at least two, on all cores.

    >>> certain = sparse.csr_array([[0, 1.0, 0], [0, 0, 0], [0, 0, 0]])
    >>> simulate(certain, np.array([0, 2]), runs=2, seed=0).gains.tolist()
    [2.0, 1.0]
    """
    return _simulate(chances, lambda _, rows: np.tile(seeds, (rows, 1)), runs, seed)


def simulate_random(chances: sparse.csr_array, budget: int, runs: int, seed: int) -> Spread:
    """The outcome of `runs` cascades, each from `budget` random nodes of its own."""

    def draw(random: np.random.Generator, rows: int) -> Ints:
        return np.array([random.choice(chances.shape[0], budget, False) for _ in range(rows)])

    return _simulate(chances, draw, runs, seed)


def _simulate(
    chances: sparse.csr_array,
    draw: Callable[[np.random.Generator, int], Ints],
    runs: int,
    seed: int,
) -> Spread:
    size = chances.shape[0]

    def work(arcs: Arcs, span: slice) -> tuple[Ints, Ints]:
        random = np.random.default_rng([seed, 0, span.start])
        starts = draw(random, span.stop - span.start).astype(np.int64)
        gains, counts = np.empty_like(starts), np.zeros(size, np.int64)
        for part in parallel.spans(len(starts), max(_ENTRIES // size, 1)):
            gains[part], reached = cascades(arcs, starts[part], random)
            counts += np.bincount(reached, minlength=size)
        return gains, counts

    batches = parallel.spans(runs, max(runs // BATCHES, 1))
    outcomes = parallel.map_batches(work, arcs_of(chances), batches, description="Simulating")
    gains = np.vstack([gains for gains, _ in outcomes])
    totals, reach = gains.sum(axis=1), np.sum([counts for _, counts in outcomes], axis=0) / runs
    error = float(totals.std(ddof=1) / np.sqrt(runs))
    return Spread(float(totals.mean()), error, gains.mean(axis=0), reach)


def arcs_of(chances: sparse.csr_array) -> Arcs:
    return chances.indptr.astype(np.int64), chances.indices.astype(np.int32), chances.data


@kernel
def cascades(arcs: Arcs, starts: Ints, random: np.random.Generator) -> tuple[Ints, Ints]:
    """One cascade for each row of `starts`, whose nodes are activated one after another.

    Returns how many nodes each start added, and those nodes, cascade after cascade.
    """
    indptr, successors, chances = arcs
    size = len(indptr) - 1
    last_run, gains = np.full(size, -1), np.zeros(starts.shape, np.int64)
    reached, count = np.empty(2 * size, np.int32), 0
    for run in range(len(starts)):
        if count + size > len(reached):
            reached = np.concatenate((reached, reached))
        for place in range(starts.shape[1]):
            before = cursor = count
            if last_run[starts[run, place]] != run:
                last_run[starts[run, place]], reached[count] = run, starts[run, place]
                count += 1
            while cursor < count:
                for arc in range(indptr[reached[cursor]], indptr[reached[cursor] + 1]):
                    if last_run[successors[arc]] != run and random.random() < chances[arc]:
                        last_run[successors[arc]], reached[count] = run, successors[arc]
                        count += 1
                cursor += 1
            gains[run, place] = count - before
    return gains, reached[:count]
