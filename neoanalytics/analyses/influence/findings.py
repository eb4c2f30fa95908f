"""The headlines of `influence`."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from neoanalytics.analyses.influence.parts import Baseline, Seed
from neoanalytics.graph.nodes import Nodes
from neoanalytics.language.words import counted, joined, percent, plural_of
from neoanalytics.results.node_words import introduced, make_up, some

_NAMED = 5
_AS_GOOD, _NEVER_AS_GOOD = 0.98, 0.8
"""A baseline with this share of the spread equals it. Between the two, the errors decide."""


def reach(nodes: Nodes, seeds: Sequence[Seed], spread: float) -> str:
    names = [introduced(nodes, nodes.find(seed.id)) for seed in seeds[:_NAMED]]
    names += [f"{len(seeds) - _NAMED:,} more"] * (len(seeds) > _NAMED)
    return (
        f"Something that starts from {joined(names)} reaches about {_amount(spread)} of the "
        f"{counted(len(nodes), nodes.noun())} ({percent(spread / len(nodes))})."
    )


def leader(nodes: Nodes, seed: Seed, chances: sparse.csr_array) -> str:
    """The first seed, with a count of its links that a reader can check."""
    node, degrees = nodes.find(seed.id), np.diff(chances.indptr)
    successors = chances.indices[chances.indptr[node] : chances.indptr[node + 1]]
    text = f"{nodes.shown_of(seed.id)} alone reaches about {_amount(seed.gain)}"
    if not len(successors):
        return text + "."
    text += f", by way of direct links to {make_up(nodes, successors)}"
    if above := int((degrees > seed.successors).sum()):
        verb = "has" if above == 1 else "have"
        return f"{text}; {counted(above, nodes.noun())} {verb} more links."
    alone = (degrees == seed.successors).sum() == 1
    return f"{text}, more than any other has." if alone else text + "."


def comparison(noun: str, count: int, found: Baseline, busiest: Baseline, drawn: Baseline) -> str:
    """The spread `found` beside those of the best-connected nodes and of random ones."""
    any_few = f"{counted(count, noun)} picked at random"
    if _as_good(drawn, found):
        return f"No {noun} stands out: {any_few} would reach as many ({_amount(drawn.spread)})."
    rest = f"{any_few} would reach {_amount(drawn.spread)}."
    best = f"best-connected {noun}" if count == 1 else f"{count} best-connected {plural_of(noun)}"
    if busiest == found:
        return f"{'It is' if count == 1 else 'These are'} simply the {best}; {rest}"
    if _as_good(busiest, found):
        return f"The {best} would do as well ({_amount(busiest.spread)}); {rest}"
    return f"The {best} would reach only {_amount(busiest.spread)}, and {rest}"


def ties(nodes: Nodes, seeds: Sequence[Seed]) -> list[str]:
    """The first place of the ranking that is not certain, if there is one."""
    for place, seed in enumerate(seeds, 1):
        if seed.ties:
            return [
                f"Place {place} is a tie, within the error of sampling: {rivals(nodes, seed)} "
                f"would do as well as {nodes.shown_of(seed.id)}."
            ]
    return []


def rivals(nodes: Nodes, seed: Seed, most: int = 2) -> str:
    """The nodes that a seed ties with."""
    return some(nodes, nodes.find_all(seed.tied_with), seed.ties, most)


def _as_good(plain: Baseline, found: Baseline) -> bool:
    error = 2 * math.hypot(plain.standard_error, found.standard_error)
    least = min(_AS_GOOD * found.spread, max(found.spread - error, _NEVER_AS_GOOD * found.spread))
    return plain.spread >= least


def _amount(count: float) -> str:
    return f"{count:,.0f}" if count >= 20 else f"{count:.1f}".removesuffix(".0")
