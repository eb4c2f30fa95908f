"""From the values of properties to attribute matrices and their statistics."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics import limits
from neoanalytics.graph.arrays import Floats, Ints, objects, sparse
from neoanalytics.graph.attributes import Attributes
from neoanalytics.graph.encoding import (
    EMBEDDING_PLACES,
    LARGEST,
    Encoding,
    Numbers,
    NumberTally,
    Tally,
    Tokens,
    TokenTally,
    Values,
)
from neoanalytics.graph.inventory import Census
from neoanalytics.graph.nodes import Nodes

BYTES_PER_ITEM = 100
"""One value on its way from the driver into a matrix."""
_BYTES_PER_CELL = 40
"""One entry of the dense matrix, and of the filled and scaled ones that methods make of it."""
FEWER = "Choose fewer properties with --attribute, or fewer nodes with --label"


def check_memory(size: int, encodings: Sequence[Encoding], share: float = 1) -> None:
    """Refuse attributes that would not fit, before this `share` is read for `size` nodes."""
    needs = {}
    for encoding in encodings:
        stock = encoding.stock()
        width, items = 0 if encoding.is_binary() else stock.longest, stock.items
        if encoding.kind == "embedding":
            width = min(stock.longest, EMBEDDING_PLACES)
            items = stock.nodes * width
        stored = share * (items * BYTES_PER_ITEM + 3 * stock.characters)
        needs[encoding.name] = stored + size * width * _BYTES_PER_CELL
    if needs:
        largest = max(needs, key=needs.__getitem__)
        what = f"The attributes, of which {largest!r} is the largest, need about"
        limits.MEMORY.check(sum(needs.values()), what, FEWER)


def finite(numbers: Numbers) -> Numbers:
    valid = np.abs(numbers.values) <= LARGEST
    return Numbers(numbers.rows[valid], numbers.places[valid], numbers.values[valid])


def token_matrix(tokens: Tokens, size: int) -> tuple[pa.Array, sparse.csr_array]:
    """The distinct texts, sorted, and (size, texts) ones that say who has which."""
    coded = pc.dictionary_encode(tokens.texts.cast(pa.large_string()))
    order = pc.sort_indices(coded.dictionary).to_numpy()
    rank = np.empty(len(order), np.int32)
    rank[order] = np.arange(len(order))
    columns = rank[coded.indices.to_numpy()]
    ones = np.ones(len(columns), np.float32)
    matrix = sparse.csr_array((ones, (tokens.rows, columns)), shape=(size, len(order)))
    matrix.data[:] = 1
    return coded.dictionary.take(order), matrix


def tally(values: Values, size: int) -> Tally:
    """The statistics of the values of all `size` projected nodes."""
    if isinstance(values, Tokens):
        texts, matrix = token_matrix(values, size)
        counts = np.bincount(matrix.indices, minlength=len(texts))
        return TokenTally(texts, counts, int(np.count_nonzero(np.diff(matrix.indptr))))
    numbers = finite(values)
    counts = np.bincount(numbers.places)
    places, divisor = np.flatnonzero(counts), counts.clip(min=1)
    low, high = np.full(len(counts), np.inf), np.full(len(counts), -np.inf)
    np.minimum.at(low, numbers.places, numbers.values)
    np.maximum.at(high, numbers.places, numbers.values)
    excess = numbers.values - low[numbers.places]
    mean_excess = np.bincount(numbers.places, excess) / divisor
    variance = np.bincount(numbers.places, (excess - mean_excess[numbers.places]) ** 2) / divisor
    statistics = np.stack([low, high, low + mean_excess, np.sqrt(variance)])
    return number_tally(places, counts[places], *statistics[:, places])


def unread_tally(encoding: Encoding) -> TokenTally:
    """For an embedding, whose groups take all its values to find: only how many nodes have one."""
    return TokenTally(
        pa.array([], pa.large_string()), np.empty(0, np.int64), encoding.stock().nodes
    )


def number_tally(places: Ints, counts: Ints, *statistics: Floats) -> NumberTally:
    """From low, high, mean and deviation. The last two are rounded to 10 digits of the range.

    The server and NumPy sum in different orders. Rounding gives both the same statistics.
    """
    low, high, mean, deviation = statistics
    digits = [10 - math.ceil(math.log10(spread)) if spread else 0 for spread in high - low]

    def rounded(column: Floats) -> Floats:
        """First to three more digits, or the order of a sum would decide an exact half."""
        finer = map(round, column.tolist(), (own + 3 for own in digits))
        return np.array([*map(round, finer, digits)], np.float64)

    spread = np.where(low < high, rounded(deviation), 0.0)
    return NumberTally(places, counts, low, high, rounded(mean).clip(low, high), spread)


def assemble(census: Census, values: Sequence[Values], nodes: Nodes) -> Attributes:
    """The attributes of `nodes` with these values, one entry for each of the encodings."""
    order = sorted(range(len(values)), key=lambda place: census.encodings[place].is_binary())
    parts = [(census.encodings[place], census.tallies[place], values[place]) for place in order]
    size = len(nodes)
    names, dense, ones = [objects([])], [np.empty((size, 0))], [sparse.csr_array((size, 0))]
    frequency, numeric = [np.empty(0)], []
    for encoding, whole, own in parts:
        if isinstance(whole, NumberTally) and isinstance(own, Numbers):
            names.append(objects([encoding.numeric_name(place) for place in whole.places]))
            dense.append(_dense(finite(own), whole.places, size))
            numeric.append(whole)
        elif isinstance(whole, TokenTally) and isinstance(own, Tokens):
            texts, matrix, counts = _known_tokens(own, whole, size)
            prefix, nothing = (pa.scalar(t, pa.large_string()) for t in (f"{encoding.name}=", ""))
            named = pc.binary_join_element_wise(prefix, texts, nothing)
            names.append(named.to_numpy(zero_copy_only=False))
            ones.append(matrix)
            frequency.append(counts / census.size)

    def statistic(name: str) -> Floats:
        return np.concatenate([np.empty(0), *(getattr(whole, name) for whole in numeric)])

    return Attributes(
        np.concatenate(names),
        np.hstack(dense),
        _side_by_side(ones),
        statistic("low"),
        statistic("high"),
        statistic("mean"),
        statistic("deviation"),
        np.concatenate(frequency),
        tuple(encoding for encoding, _, _ in parts),
        tuple(np.cumsum([len(block) for block in names])[:-1].tolist()),
        tuple(int(place) for whole in numeric for place in whole.places),
        census.size,
        nodes.label_set,
        np.array([census.holding(own) for own in nodes.label_sets], bool)[:, order],
        tuple(census.comparable[place] for place in order),
        {own: np.array(census.holding(own), bool)[order] for own in census.lacking},
    )


def _dense(numbers: Numbers, places: Ints, size: int) -> Floats:
    matrix = np.full((size, max(places.max(), numbers.places.max(initial=0)) + 1), np.nan)
    matrix[numbers.rows, numbers.places] = numbers.values
    return np.ascontiguousarray(matrix[:, places])


def _known_tokens(
    tokens: Tokens, whole: TokenTally, size: int
) -> tuple[pa.Array, sparse.csr_array, Ints]:
    """The texts among `tokens`, who has them, and their counts in the whole graph.

    A text that was stored after the tally was taken is ignored.
    """
    place = pc.index_in(tokens.texts.cast(pa.large_string()), whole.texts).fill_null(-1).to_numpy()
    known = place >= 0
    present = np.bincount(place[known], minlength=len(whole.texts)) > 0
    columns = (np.cumsum(present) - 1)[place[known]]
    shape = size, int(present.sum())
    matrix = sparse.csr_array((np.ones(len(columns), bool), (tokens.rows[known], columns)), shape)
    return whole.texts.filter(present), matrix, whole.counts[present]


def _side_by_side(blocks: list[sparse.csr_array]) -> sparse.csr_array:
    matrix = sparse.hstack(blocks, format="csr").astype(np.float32)
    matrix.sort_indices()
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
    return matrix
