"""Attributes that come from the graph: from other nodes' properties, and from profiles."""

import numpy as np
import pyarrow as pa
from scipy import sparse

from neoanalytics import limits
from neoanalytics.graph.arrays import Ints, ranges
from neoanalytics.graph.encoding import Encoding, Numbers, Tokens, Values
from neoanalytics.graph.scope import Path
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.projection.matrix import BYTES_PER_ITEM, FEWER, finite, token_matrix
from neoanalytics.methods.signatures import Steps, profile_matrix

LADDER = 4
"""A profile's counts become the attributes: at least 1 path, at least 4, 16, 64 and so on."""


def gather(name: str, reached: sparse.csr_array, values: Values) -> Values:
    """For each row of `reached`, the union of its columns' texts, or the mean of their numbers."""
    size = reached.shape[1]
    items = np.bincount(values.rows, minlength=size)
    if isinstance(values, Numbers):
        limits.MEMORY.check(items[reached.indices].sum() * BYTES_PER_ITEM, f"{name} needs", FEWER)
        return _means(reached, finite(values))
    texts, matrix = token_matrix(values, size)
    most = np.minimum(reached @ items, len(texts)).sum()
    limits.MEMORY.check(most * BYTES_PER_ITEM, f"{name} needs up to", FEWER)
    union = (reached @ matrix).tocoo()
    return Tokens(union.row, texts.take(union.col))


def signature_tokens(graph: TypedGraph, rows: Ints) -> tuple[Encoding, Tokens]:
    """The 2-step profiles of `rows` as binary attributes, which keeps them sparse."""
    steps = Steps.of(graph, graph.symmetric)
    by_name = {step.name: step.leg for step in steps.all}
    profiles = profile_matrix(steps, 2, rows)
    counts = profiles.counts.tocoo()
    meanings: dict[str, tuple[Path, int]] = {}
    holders, texts = [np.empty(0, np.int32)], [pa.array([], pa.large_string())]
    least = 1
    while (enough := counts.data >= least).any():
        names = [name if least == 1 else f"{name}:{least}+" for name in profiles.columns]
        for name, sequence in zip(names, profiles.sequences, strict=True):
            meanings[name] = tuple(by_name[step] for step in sequence), least
        holders.append(counts.row[enough])
        texts.append(pa.array(names, pa.large_string()).take(counts.col[enough]))
        least *= LADDER
    encoding = Encoding("paths", "", "paths", {}, meanings=meanings)
    return encoding, Tokens(np.concatenate(holders), pa.concat_arrays(texts))


def _means(reached: sparse.csr_array, numbers: Numbers) -> Numbers:
    """Each sum runs from the smallest value up, as in Cypher, so that both round alike."""
    by_holder = reached.tocsc()
    order = np.argsort(numbers.values, kind="stable")
    first, stop = by_holder.indptr[numbers.rows[order]], by_holder.indptr[numbers.rows[order] + 1]
    item = np.repeat(order, stop - first)
    width = int(numbers.places.max(initial=0)) + 1
    cell = by_holder.indices[ranges(first, stop)].astype(np.int64) * width + numbers.places[item]
    counts = np.bincount(cell)
    cells = np.flatnonzero(counts)
    means = np.bincount(cell, numbers.values[item])[cells] / counts[cells]
    return Numbers(cells // width, cells % width, means)
