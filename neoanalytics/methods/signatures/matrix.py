"""The profiles of many nodes as one sparse matrix."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neoanalytics import limits
from neoanalytics.graph.arrays import Ints, sparse
from neoanalytics.methods.signatures.counting import (
    Counter,
    check_whole_graph,
    last_step_batches,
    starting_at,
    threads_for,
)
from neoanalytics.methods.signatures.steps import Sequence, Step, Steps
from neoanalytics.parallel import each_batch

_BYTES_PER_COUNT = 40
"""A count and its index, in the columns, their concatenation and the final rows."""

Columns = dict[Sequence, tuple[Ints, Ints]]
"""For each sequence, the rows that have it and their counts."""


@dataclass(frozen=True, eq=False)
class Profiles:
    """Path counts. Columns are the sequences that occur, shorter first, then by name."""

    counts: sparse.csr_array
    """(rows, sequences) int64."""
    sequences: tuple[tuple[str, ...], ...]

    @property
    def columns(self) -> list[str]:
        return [",".join(sequence) for sequence in self.sequences]


@dataclass(frozen=True, eq=False)
class _Request:
    steps: Steps
    length: int
    rows: Ints | None

    @cached_property
    def row_of(self) -> Ints:
        """Each node's row, or -1."""
        size = len(self.steps.graph.nodes)
        if self.rows is None:
            return np.arange(size, dtype=np.int32)
        row_of = np.full(size, -1, np.int32)
        row_of[self.rows] = np.arange(len(self.rows))
        return row_of

    @cached_property
    def starts(self) -> tuple[Step, ...] | None:
        return None if self.rows is None else starting_at(self.steps, self.row_of >= 0)


def _collect(request: _Request, last: range) -> Columns:
    columns: Columns = {}
    held = 0
    for paths in Counter(request.steps).occurring(request.length, last, request.starts):
        places = request.row_of.take(paths.nodes)
        kept = np.flatnonzero((paths.counts > 0) & (places >= 0))
        if len(kept):
            columns[paths.sequence] = places.take(kept), paths.counts.take(kept)
            _check_size(held := held + len(kept), len(columns))
    return columns


def _check_size(counts: int, sequences: int) -> None:
    advice = "Use fewer --steps, or one --label"
    limits.MEMORY.check(counts * _BYTES_PER_COUNT, "The profile matrix needs more than", advice)
    limits.SEQUENCES.check(sequences, "The profiles have at least", advice)


def profile_matrix(
    steps: Steps, length: int = 2, rows: Ints | None = None, *, scheduler: str | None = None
) -> Profiles:
    """The profiles, up to `length` steps, of the distinct nodes `rows` in that order, or of all.

    With `scheduler`, the workers of that Dask cluster count them.
    """
    check_whole_graph(steps, length)
    height = len(steps.graph.nodes) if rows is None else len(rows)
    columns: Columns = {}
    for found in each_batch(
        _collect,
        _Request(steps, length, rows),
        last_step_batches(steps),
        description="Counting paths",
        scheduler=scheduler,
        threads=threads_for(steps),
    ):
        columns |= found
        found.clear()
        _check_size(sum(len(places) for places, _ in columns.values()), len(columns))
    order = sorted(columns, key=lambda sequence: (len(sequence), steps.names(sequence)))
    offsets = np.cumsum([0, *(len(columns[sequence][0]) for sequence in order)])
    places = np.concatenate([np.empty(0, np.int32), *(columns[s][0] for s in order)])
    counts = np.concatenate([np.empty(0, np.int64), *(columns.pop(s)[1] for s in order)])
    if offsets[-1] < 2**31:
        offsets = offsets.astype(np.int32)
    matrix = sparse.csc_array((counts, places, offsets), shape=(height, len(order)))
    return Profiles(matrix.tocsr(), tuple(map(steps.names, order)))
