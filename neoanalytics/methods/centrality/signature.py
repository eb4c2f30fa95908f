"""Contribution and diversity (Li and Lin, section 4.1), summed as the paths are counted."""

from dataclasses import dataclass

import numpy as np

from neoanalytics import limits
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.methods.signatures.counting import Counter, check_whole_graph, last_step_batches
from neoanalytics.methods.signatures.steps import Steps
from neoanalytics.parallel import map_batches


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


def signature_scores(steps: Steps, length: int) -> SignatureScores:
    """Both centralities of every node, without ever holding the profile matrix."""
    check_whole_graph(steps, length)
    size = len(steps.graph.nodes)
    totals: dict[tuple[str, ...], int] = {}
    holders: dict[tuple[str, ...], int] = {}

    def add_up(counter: Counter, last: range) -> tuple[Floats, Ints]:
        contribution, diversity = np.zeros(size), np.zeros(size, np.int32)
        for paths in counter.occurring(length, last):
            names, present = steps.names(paths.sequence), paths.counts > 0
            totals[names], holders[names] = int(paths.counts.sum()), int(present.sum())
            contribution[paths.nodes] += paths.counts / totals[names]
            diversity[paths.nodes] += present
            limits.SEQUENCES.check(len(totals), "The graph has at least", "Use fewer --steps")
        return contribution, diversity

    batches = last_step_batches(steps)
    parts = map_batches(add_up, Counter(steps), batches, description="Counting paths")
    contribution = sum((part[0] for part in parts), np.zeros(size))
    diversity = sum((part[1] for part in parts), np.zeros(size, np.int64))
    return SignatureScores(contribution, diversity, totals, holders)
