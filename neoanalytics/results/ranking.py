"""Nodes ranked by a score, each with the sequences that earn it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints, sparse
from neoanalytics.graph.nodes import Nodes
from neoanalytics.methods.signatures import Profiles
from neoanalytics.model.wording import Wording
from neoanalytics.on_demand import pd
from neoanalytics.views.blocks import Table

_REASONS = 5
_SHOWN = 2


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
    label: str | None = None


def best_first(scores: Floats, top: int | None = None) -> Ints:
    """The order of descending score, or its `top`. Scores that differ by rounding go by key."""
    scale = np.abs(scores).max(initial=0) or 1.0
    falling = np.round(scores / -scale, 12)
    if not top or top >= len(scores):
        return np.argsort(falling, kind="stable")
    rivals = np.flatnonzero(~(falling > np.partition(falling, top - 1)[top - 1]))
    return rivals[np.argsort(falling[rivals], kind="stable")[:top]]


def ranked(
    nodes: Nodes, indices: Ints, scores: np.ndarray, profiles: Profiles, weights: sparse.csr_array
) -> tuple[RankedNode, ...]:
    """Records for `indices`. The first of them have rows in `profiles` and `weights`."""
    reasons = [_reasons(profiles, weights, row) for row in range(weights.shape[0])]
    reasons += [()] * (len(indices) - len(reasons))
    columns = (
        nodes.keys[indices],
        nodes.names[indices],
        scores.tolist(),
        reasons,
        map(nodes.label_of, indices),
    )
    return tuple(map(RankedNode, *columns))


def ranking_table(nodes: Sequence[RankedNode], wording: Wording, score: str, why: str) -> Table:
    table = wording.steps.graph.nodes
    places = table.find_all(node.id for node in nodes)
    rows = [
        (at, name, node.score, reasons_in_words(node, wording))
        for at, (name, node) in enumerate(zip(table.shown(places), nodes, strict=True), 1)
    ]
    return Table(("#", table.noun(places).capitalize(), score, why), rows)


def reasons_in_words(node: RankedNode, wording: Wording) -> str:
    """Its best sequences, of which those that differ only in direction are told once."""
    reasons: dict[tuple[object, ...], Reason] = {}
    for reason in node.sequences:
        kinds = tuple(step.lstrip("~") for step in reason.sequence)
        reasons.setdefault((kinds, *wording.labels(node.label, reason.sequence)), reason)
    told = list(reasons.values())[:_SHOWN]
    return "; ".join(f"{wording.brief(node.label, r.sequence)} ({r.count:,})" for r in told)


def tied(scores: Floats, score: float) -> int:
    """How many of `scores` equal `score`, but for rounding."""
    return int(np.isclose(scores, score, rtol=1e-9, atol=0).sum())


def ranking_frame(nodes: Sequence[RankedNode]) -> pd.DataFrame:
    rows = [(node.id, node.name, node.score, _spelt(node), node.label) for node in nodes]
    return pd.DataFrame(rows, columns=["id", "name", "score", "sequences", "label"])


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


def _spelt(node: RankedNode) -> str:
    return "; ".join(f"{','.join(r.sequence)} ({r.count:,})" for r in node.sequences)
