"""The nodes that have far more relationships of some type than the others of their kind."""

import numpy as np
from scipy import special

from neoanalytics.graph.arrays import Bools
from neoanalytics.methods.signatures.steps import Steps
from neoanalytics.stats import STRICT_LEVEL
from neoanalytics.stats.chance import poisson_surprise


def leaders(steps: Steps, among: Bools, count: int) -> list[int]:
    """Up to `count` of the nodes `among`, the least likely first.

    A node leads if it has the most of one step, which would be rare as the largest of so many
    Poisson counts with the same mean. Each label at the other end has a leader before any has two.
    """
    nodes, rows = steps.graph.nodes, np.flatnonzero(among)
    found: list[tuple[float, int, str | None]] = []
    for step in steps.all:
        counts = np.bincount(step.tail, minlength=len(among))[rows]
        node, most, mean = int(rows[counts.argmax()]), int(counts.max()), float(counts.mean())
        if most > 1 and special.pdtrc(most - 1, mean) * len(rows) <= STRICT_LEVEL:
            end = nodes.label_of(int(step.head[np.argmax(step.tail == node)]))
            found.append((-float(poisson_surprise(most, mean)), node, end))
    found.sort(key=lambda leader: leader[:2])
    firsts = {end: node for _, node, end in reversed(found)}.values()
    order = [node for _, node, _ in found]
    return list(dict.fromkeys([node for node in order if node in firsts] + order))[:count]
