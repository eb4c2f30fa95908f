"""Seeds by reverse-reachable sampling (Borgs, Brautbar, Chayes and Lucier).

A sample is the set of nodes that reach one random node in one random outcome of all arcs. The
share of samples that some seeds touch estimates their spread, so seeds are chosen greedily to
touch the most.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from neoanalytics import parallel
from neoanalytics.analyses.influence.method.cascades import BATCHES, Arcs, arcs_of, cascades
from neoanalytics.graph.arrays import Ints

_FIRST_SAMPLES, _MOST_GROWTH = 256, 16  # a small sample misjudges how many more are needed
_OVERSHOOT = 1.1  # a little more than seems needed usually spares a further round
_PRECISION, _PRECISION_PER_SEED = 4_000, 300
"""Sampling goes on until the spread's relative variance is 1 over this: an error of about 1%."""
_ENTRIES = 30_000_000
"""Or until the samples hold this many nodes in all."""
_ERRORS = 2
"""Two nodes tie if their gains are within this many standard errors."""
_NAMED_TIES = 5  # a sentence has room for a few names; the rest are counted


@dataclass(frozen=True, eq=False)
class Ties:
    """The nodes that would have added as much in a seed's place, within the error of sampling."""

    count: int
    best: Ints
    """The first few."""


@dataclass(frozen=True, eq=False)
class Selection:
    seeds: Ints
    """In the order chosen."""
    samples: int
    settled: bool
    """False if the bound on memory ended the sampling."""
    ties: list[Ties]
    """One for each seed."""


def select_seeds(
    chances: sparse.csr_array,
    budget: int,
    seed: int,
    targets: Ints | None = None,
    eligible: int | None = None,
) -> Selection:
    """`budget` distinct nodes of high spread, among the first `eligible` (default: all).

    Spread counts the nodes in `targets`, as often as they stand there (default: each once).

    >>> star = sparse.csr_array([[0, 0, 0], [0.9, 0, 0.9], [0, 0, 0]])
    >>> select_seeds(star, 1, seed=0).seeds.tolist()
    [1]
    """
    size = chances.shape[0]
    counted = np.arange(size) if targets is None else targets

    def work(backwards: Arcs, span: slice) -> tuple[Ints, Ints]:
        random = np.random.default_rng([seed, 1, span.start])
        return cascades(backwards, random.choice(counted, (span.stop - span.start, 1)), random)

    arcs = arcs_of(sparse.csr_array(chances.T))
    precision = _PRECISION + _PRECISION_PER_SEED * budget
    lengths, members, more = np.empty(0, np.int64), np.empty(0, np.int32), _FIRST_SAMPLES
    while True:
        spans = parallel.spans(more, -(-more // BATCHES))
        spans = [slice(len(lengths) + span.start, len(lengths) + span.stop) for span in spans]
        drawn = parallel.map_batches(work, arcs, spans, description="Sampling")
        lengths = np.concatenate([lengths, *(gains.ravel() for gains, _ in drawn)])
        members = np.concatenate([members, *(reached for _, reached in drawn)])
        seeds, touched, ties = greedy_cover(lengths, members, size, budget, eligible)
        wanted = precision * (1 - touched / len(lengths))
        needed = min(wanted / max(touched, 1), _ENTRIES / len(members))
        growth = min(_OVERSHOOT * needed, _MOST_GROWTH)
        if touched >= wanted or len(members) >= _ENTRIES:
            return Selection(seeds, len(lengths), touched >= wanted, ties)
        more = int(len(lengths) * (growth - 1))


def greedy_cover(
    lengths: Ints, members: Ints, size: int, budget: int, eligible: int | None = None
) -> tuple[Ints, int, list[Ties]]:
    """Nodes that each touch the most samples not yet touched, and how many they touch in all.

    Last come, for each of them, the nodes that it is not surely ahead of.
    """
    bounds = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)
    samples = sparse.csr_array((np.ones(len(members), bool), members, bounds), (len(lengths), size))
    holding = samples.tocsc()
    untouched, counts = np.ones(len(lengths), bool), np.diff(holding.indptr).astype(np.int64)
    seeds, ties = np.empty(budget, np.int64), []
    for place in range(budget):
        seeds[place] = node = counts[:eligible].argmax()
        fresh = holding.indices[holding.indptr[node] : holding.indptr[node + 1]]
        fresh = fresh[untouched[fresh]]
        untouched[fresh] = False
        shared = np.bincount(samples[fresh].indices, minlength=size)
        counts -= shared
        counts[node] = -1
        ties.append(_ties(len(fresh), shared[:eligible], counts[:eligible]))
    return seeds, int((~untouched).sum()), ties


def _ties(gain: int, shared: Ints, others: Ints) -> Ties:
    """A sign test on the samples that hold only the seed, against those with only another node.

    Each node is in `shared` of the seed's `gain` samples and in `others` besides, -1 for seeds.
    """
    near = np.flatnonzero((others >= 0) & (shared + others >= gain - _ERRORS * np.sqrt(2 * gain)))
    lead, unshared = gain - shared[near] - others[near], gain - shared[near] + others[near]
    tied = lead <= _ERRORS * np.sqrt(unshared)
    return Ties(int(tied.sum()), near[tied][np.argsort(lead[tied], kind="stable")[:_NAMED_TIES]])
