"""Each property as rows of about length 1, whose products say how alike two nodes are."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from neoanalytics.analyses.communities.method.algebra import Columns, Operator, leading
from neoanalytics.graph.arrays import Floats
from neoanalytics.graph.attributes import Attributes
from neoanalytics.stats.rows import tf_idf

_WAVES = np.array([1, 2, 3], np.float32)  # one alone would tell only low from high
_FEW_NUMBERS = 8  # so that a vector does not triple the columns
"""A longer list of numbers takes one wave for each."""
_ROUNDS = 4  # of subspace iteration: k-means needs the span only roughly


def profiles_of(attributes: Attributes) -> list[sparse.csr_array]:
    """An (n, columns) matrix for each of the attributes' encodings."""
    first, stops = attributes.numeric_count, [*attributes.offsets[1:], len(attributes)]
    return [
        _of_numbers(attributes.numeric[:, start:stop])
        if start < first
        else _of_tokens(attributes.binary[:, start - first : stop - first])
        for start, stop in zip(attributes.offsets, stops, strict=False)
    ]


def likeness(profile: sparse.csr_array) -> Operator:
    """The products of the centred rows, over the number of nodes."""
    size = profile.shape[0]

    def product(columns: Columns) -> Columns:
        result: Columns = profile @ (profile.T @ (columns - columns.mean(axis=0)))
        return (result - result.mean(axis=0)) / size

    return product


def directions(profile: sparse.csr_array, most: int, random: np.random.Generator) -> Columns:
    """(n, at most `most`) the principal components."""
    size, width = profile.shape
    if width <= 2 * most:
        centred = profile.toarray()
        centred -= centred.mean(axis=0)
        variances, turn = np.linalg.eigh(centred.T @ centred / size)
        return np.asarray(centred @ turn[:, variances > 1e-6][:, ::-1][:, :most])
    values, vectors = leading(likeness(profile), size, most, _ROUNDS, random)
    return vectors * np.sqrt(size * values.clip(min=0))


def side_by_side(profiles: Sequence[sparse.csr_array], weights: Floats) -> sparse.csr_array:
    pairs = zip(profiles, weights.astype(np.float32), strict=True)
    return sparse.hstack([each * weight for each, weight in pairs if weight], format="csr")


def dealt(profile: sparse.csr_array, random: np.random.Generator) -> sparse.csr_array:
    """A property given to other nodes. The items of lists are also parted from each other."""
    counts = np.diff(profile.indptr)
    if counts.max() > 1 and profile.data.min() >= 0:
        held = profile.tocoo()
        places = random.permutation(held.row), held.col
        profile = _of_tokens(sparse.csr_array((np.ones(held.nnz, bool), places), held.shape))
    return profile[random.permutation(len(counts))]


def _of_tokens(ones: sparse.csr_array) -> sparse.csr_array:
    """TF-IDF, without the columns of the tokens that tell no nodes apart."""
    rows = tf_idf(ones.astype(np.float32))
    return rows[:, np.flatnonzero(rows.sum(axis=0))]


def _of_numbers(values: Floats) -> sparse.csr_array:
    """Cosines of each value's rank, so that units do not matter and middling values are alike."""
    waves = _WAVES if values.shape[1] <= _FEW_NUMBERS else _WAVES[:1]
    parts = []
    for column in values.T:
        known = ~np.isnan(column)
        _, which, counts = np.unique(column[known], return_inverse=True, return_counts=True)
        ranks = (np.cumsum(counts) - counts / 2) / max(len(which), 1)
        part = np.zeros((len(column), len(waves)), np.float32)
        part[known] = (np.cos(np.pi * np.outer(ranks, waves)) / waves)[which]
        parts.append(part)
    return sparse.csr_array(np.hstack(parts) / float(values.shape[1] * sum(waves**-2) / 2) ** 0.5)
