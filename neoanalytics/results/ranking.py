"""Nodes ranked by a score, each with the sequences that earn it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.nodes import Nodes
from neoanalytics.methods.signatures import Profiles
from neoanalytics.views.blocks import Table

_REASONS = 5
_SHOWN = 3


@dataclass(frozen=True)
class Reason:
    """A sequence behind a score."""

    sequence: tuple[str, ...]
    count: int
    weight: float
    """What it adds to the score, or for a score that is no sum, how much it says about it."""


@dataclass(frozen=True)
class RankedNode:
    id: str
    name: str
    score: float
    sequences: tuple[Reason, ...]


def best_first(scores: Floats) -> Ints:
    """The order of descending score. Scores that differ only by rounding go by key."""
    scale = np.abs(scores).max(initial=0) or 1.0
    return np.argsort(-np.round(scores / scale, 12), kind="stable")


def ranked(
    nodes: Nodes, indices: Ints, scores: np.ndarray, profiles: Profiles, weights: sparse.csr_array
) -> tuple[RankedNode, ...]:
    """Records for `indices`. The first of them have rows in `profiles` and `weights`."""
    reasons = [_reasons(profiles, weights, row) for row in range(weights.shape[0])]
    reasons += [()] * (len(indices) - len(reasons))
    columns = nodes.keys[indices], nodes.names[indices], scores.tolist(), reasons
    return tuple(map(RankedNode, *columns))


def ranking_table(nodes: Sequence[RankedNode], score: str, why: str) -> Table:
    rows = [(at, node.name, node.score, _spelt(node, _SHOWN)) for at, node in enumerate(nodes, 1)]
    return Table(("#", "Node", score, why), rows)


def ranking_frame(nodes: Sequence[RankedNode]) -> pd.DataFrame:
    rows = [(node.id, node.name, node.score, _spelt(node, _REASONS)) for node in nodes]
    return pd.DataFrame(rows, columns=["id", "name", "score", "sequences"])


def _reasons(profiles: Profiles, weights: sparse.csr_array, row: int) -> tuple[Reason, ...]:
    def entries(matrix: sparse.csr_array) -> dict[int, float]:
        span = slice(matrix.indptr[row], matrix.indptr[row + 1])
        return dict(zip(matrix.indices[span].tolist(), matrix.data[span].tolist(), strict=True))

    counts = entries(profiles.counts)
    best = sorted(entries(weights).items(), key=lambda item: (-item[1], item[0]))[:_REASONS]
    return tuple(
        Reason(profiles.sequences[column], int(counts[column]), weight)
        for column, weight in best
        if weight > 0
    )


def _spelt(node: RankedNode, most: int) -> str:
    return "; ".join(f"{','.join(r.sequence)} ({r.count:,})" for r in node.sequences[:most])
