"""The profiles of many nodes as one sparse matrix."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from neoanalytics import limits
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.methods.signatures.counting import (
    Counter,
    check_whole_graph,
    last_step_batches,
    starting_at,
)
from neoanalytics.methods.signatures.steps import Sequence, Steps
from neoanalytics.parallel import map_batches

_BYTES_PER_COUNT = 40
"""A count and its index, in the columns, their concatenation and the final rows."""


@dataclass(frozen=True, eq=False)
class Profiles:
    """Path counts. Columns are the sequences that occur, shorter first, then by name."""

    counts: sparse.csr_array
    """(rows, sequences) int64."""
    sequences: tuple[tuple[str, ...], ...]

    @property
    def columns(self) -> list[str]:
        return [",".join(sequence) for sequence in self.sequences]

    def unit_rows(self) -> sparse.csr_array:
        """The profiles scaled to length 1, so that their dot products are cosines."""
        return unit_rows(self.counts)


def unit_rows(matrix: sparse.csr_array) -> sparse.csr_array:
    """A float copy of `matrix` whose non-zero rows have length 1."""
    scaled = matrix.astype(np.float64)
    lengths: Floats = np.sqrt(scaled.multiply(scaled).sum(axis=1))
    scaled.data /= np.repeat(np.where(lengths > 0, lengths, 1), np.diff(scaled.indptr))
    return scaled


def profile_matrix(steps: Steps, length: int = 2, rows: Ints | None = None) -> Profiles:
    """The profiles, up to `length` steps, of the distinct nodes `rows` in that order, or of all."""
    check_whole_graph(steps, length)
    size = len(steps.graph.nodes)
    height = size if rows is None else len(rows)
    row_of = np.full(size, -1, np.int32)
    row_of[slice(None) if rows is None else rows] = np.arange(height)
    starts = None if rows is None else starting_at(steps, row_of >= 0)
    columns: dict[Sequence, tuple[Ints, Ints]] = {}
    held = 0

    def collect(counter: Counter, last: range) -> None:
        nonlocal held
        for paths in counter.occurring(length, last, starts):
            places = row_of.take(paths.nodes)
            kept = np.flatnonzero((paths.counts > 0) & (places >= 0))
            if len(kept):
                columns[paths.sequence] = places.take(kept), paths.counts.take(kept)
                held += len(kept) * _BYTES_PER_COUNT
                advice = "Use fewer --steps, or one --label"
                limits.MEMORY.check(held, "The profile matrix needs more than", advice)
                limits.SEQUENCES.check(len(columns), "The profiles have at least", advice)

    map_batches(collect, Counter(steps), last_step_batches(steps), description="Counting paths")
    order = sorted(columns, key=lambda sequence: (len(sequence), steps.names(sequence)))
    offsets = np.cumsum([0, *(len(columns[sequence][0]) for sequence in order)])
    places = np.concatenate([np.empty(0, np.int32), *(columns[s][0] for s in order)])
    counts = np.concatenate([np.empty(0, np.int64), *(columns.pop(s)[1] for s in order)])
    if offsets[-1] < 2**31:
        offsets = offsets.astype(np.int32)
    matrix = sparse.csc_array((counts, places, offsets), shape=(height, len(order)))
    return Profiles(matrix.tocsr(), tuple(map(steps.names, order)))
