"""Nodes as the rows of a matrix: TF-IDF, rows of length 1, and their main directions."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from neoanalytics.graph.arrays import Floats

Rows = NDArray[np.floating[Any]]
"""(n, d), in single or double precision, which each function keeps."""

_ROUNDS = 3  # of subspace iteration: the directions only serve cosines, so rough ones do


def rarity(shares: Floats) -> Floats:
    """The inverse document frequency of tokens that these `shares` of the nodes have."""
    return np.asarray(-np.log(np.maximum(shares, 1e-12)))


def tf_idf(counts: sparse.csr_array, weights: Floats | None = None) -> sparse.csr_array:
    """`counts` with each column times its weight, as rows of length 1. An empty row stays.

    By default a token weighs its `rarity` among these rows, or 0 if no two of them share it.

    >>> tf_idf(sparse.csr_array([[1.0, 1, 1], [1, 1, 0], [1, 0, 0]])).toarray().tolist()
    [[0.0, 1.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 0.0]]
    """
    if weights is None:
        holders = np.bincount(counts.indices, minlength=counts.shape[1])
        weights = rarity(holders / counts.shape[0]) * (holders > 1)
    weighted = counts.copy()
    weighted.data *= weights.astype(counts.dtype)[counts.indices]
    return unit_rows(weighted)


def unit_rows(matrix: sparse.csr_array) -> sparse.csr_array:
    """Rows of length 1, whose products are cosines, with the same entries stored as `matrix`."""
    values = matrix.data if matrix.dtype.kind == "f" else matrix.data.astype(np.float64)
    squares = sparse.csr_array((values * values, matrix.indices, matrix.indptr), matrix.shape)
    lengths = np.sqrt(squares.sum(axis=1))
    values = values / np.repeat(np.where(lengths > 0, lengths, 1), np.diff(matrix.indptr))
    return sparse.csr_array((values, matrix.indices.copy(), matrix.indptr.copy()), matrix.shape)


def unit(rows: Rows) -> Any:
    """`unit_rows` for a dense matrix."""
    lengths = np.sqrt(np.einsum("ij,ij->i", rows, rows))
    return rows / np.where(lengths > 0, lengths, 1)[:, None]


def main_directions(rows: sparse.csr_array, count: int, random: np.random.Generator) -> Any:
    """(columns, count) an orthonormal basis of about the leading singular directions."""
    basis = random.standard_normal((rows.shape[1], count), rows.dtype)
    for _ in range(_ROUNDS):
        basis = np.linalg.qr(rows.T @ (rows @ basis))[0]
    return basis
