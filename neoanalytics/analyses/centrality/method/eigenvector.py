"""Eigenvector centrality."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from neoanalytics.graph.arrays import Floats

_DENSE_UP_TO = 200  # nodes; a dense solver is quick here, and ARPACK fails on the very smallest


def eigenvector(adjacency: sparse.csr_array) -> Floats:
    """(n,) the leading eigenvector of a symmetric matrix, with length 1; zeros without edges.

    Nodes outside the component with the largest eigenvalue score 0. Where components tie for
    it, the result is that of power iteration from equal scores.
    """
    size = adjacency.shape[0]
    if not adjacency.nnz:
        return np.zeros(size)
    matrix = adjacency.astype(np.float64)
    start = np.ones(size)
    if size <= _DENSE_UP_TO:
        values, vectors = np.linalg.eigh(matrix.toarray())
        leading = vectors[:, values > values[-1] - 1e-9]
        scores = leading @ (leading.T @ start)
    else:
        # The shift makes the largest eigenvalue dominate its mirror image in bipartite graphs.
        shifted = LinearOperator(matrix.shape, lambda v: matrix @ v + v, dtype=np.float64)
        scores = eigsh(shifted, k=1, which="LA", v0=start, tol=1e-10)[1][:, 0]
    scores = np.abs(scores) / np.linalg.norm(scores)
    return np.where(scores < 1e-12, 0.0, scores)
