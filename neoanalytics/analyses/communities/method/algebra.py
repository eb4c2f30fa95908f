"""The few operations on tall, thin matrices that the other steps share."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from neoanalytics.stats.rows import unit

Columns = NDArray[np.float32]
"""(n, d): a row for each node."""
Operator = Callable[[Columns], Columns]
"""A symmetric (n, n) matrix, known only by its products."""


def leading(
    operator: Operator, size: int, most: int, rounds: int, random: np.random.Generator
) -> tuple[Columns, Columns]:
    """The largest eigenvalues, and their vectors, by subspace iteration from random columns."""
    basis = random.standard_normal((size, min(most, size)), np.float32)
    for _ in range(rounds):
        basis = _orthonormal(operator(basis))
    values, turn = np.linalg.eigh(basis.T @ operator(basis))
    return values[::-1], basis @ turn[:, ::-1]


def largest(operator: Operator, size: int, columns: int, random: np.random.Generator) -> float:
    """The largest eigenvalue, by Lanczos's recurrence of `columns` steps."""
    now = unit(random.standard_normal((1, size), np.float32)).T
    before, diagonal, beside = np.zeros_like(now), [], [0.0]
    for _ in range(min(columns, size)):
        following = operator(now) - beside[-1] * before
        diagonal.append(float(np.vdot(following, now)))
        following -= diagonal[-1] * now
        beside.append(float(np.linalg.norm(following)))
        if beside[-1] < 1e-4:
            break
        before, now = now, (following / beside[-1]).astype(np.float32)
    return float(np.linalg.eigvalsh(np.diag(diagonal) + np.diag(beside[1:-1], -1))[-1])


def _orthonormal(columns: Columns) -> Columns:
    """A basis of what the columns span, without the directions that are only rounding."""
    values, turn = np.linalg.eigh((columns.T @ columns).astype(np.float64))
    kept = values > max(values.max(initial=0) * 1e-6, 1e-12)
    return np.asarray(columns @ (turn[:, kept] / np.sqrt(values[kept])).astype(np.float32))
