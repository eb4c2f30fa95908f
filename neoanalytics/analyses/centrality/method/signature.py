"""Contribution and diversity (Li and Lin, section 4.1), summed as the paths are counted."""

from dataclasses import dataclass

import numpy as np

from neoanalytics import limits
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.methods.signatures.counting import (
    Counter,
    blocks,
    check_whole_graph,
    last_step_batches,
    threads_for,
)
from neoanalytics.methods.signatures.steps import Steps
from neoanalytics.parallel import each_batch


@dataclass(frozen=True, eq=False)
class SignatureScores:
    contribution: Floats
    """(n,) C_cont: the sum, over sequences, of the node's share of that sequence's paths."""
    diversity: Ints
    """(n,) C_div: how many sequences the node has."""
    totals: dict[tuple[str, ...], int]
    """Each sequence's paths from all nodes."""
    holders: dict[tuple[str, ...], int]
    """How many nodes have each sequence."""


def signature_scores(steps: Steps, length: int, scheduler: str | None = None) -> SignatureScores:
    """Both centralities of every node, without ever holding the profile matrix."""
    check_whole_graph(steps, length)
    whole = _nothing(steps)
    for part in each_batch(
        _add_up,
        (steps, length),
        last_step_batches(steps),
        description="Counting paths",
        scheduler=scheduler,
        threads=threads_for(steps),
    ):
        whole.contribution[:] += part.contribution
        whole.diversity[:] += part.diversity
        whole.totals.update(part.totals)
        whole.holders.update(part.holders)
        _check_sequences(whole)
    return whole


def _add_up(request: tuple[Steps, int], last: range) -> SignatureScores:
    steps, length = request
    scores = _nothing(steps, np.int32)
    for paths in Counter(steps).occurring(length, last):
        names = steps.names(paths.sequence)
        scores.totals[names] = total = int(paths.counts.sum())
        scores.holders[names] = int(np.count_nonzero(paths.counts))
        for block in blocks(paths.nodes):
            nodes, counts = paths.nodes[block].astype(np.intp), paths.counts[block]
            np.add.at(scores.contribution, nodes, counts / total)
            np.add.at(scores.diversity, nodes, (counts > 0).astype(np.int32))
        _check_sequences(scores)
    return scores


def _nothing(steps: Steps, counts: type = np.int64) -> SignatureScores:
    size = len(steps.graph.nodes)
    return SignatureScores(np.zeros(size), np.zeros(size, counts), {}, {})


def _check_sequences(scores: SignatureScores) -> None:
    limits.SEQUENCES.check(len(scores.totals), "The graph has at least", "Use fewer --steps")
