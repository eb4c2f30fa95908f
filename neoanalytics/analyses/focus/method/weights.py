"""Learn the focus from exemplars: the attributes in which they agree more than chance allows.

A number counts by the exemplars' variance against the graph's (a χ² test) or by how few nodes lie
within their range, whichever says more. A tag or category counts by how many of them have it,
against its frequency (a binomial test). An attribute's weight is its surprise, −log p, beyond the
level that controls the rate of false discoveries.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from neoanalytics.analyses.focus.method.space import Focus, deviations
from neoanalytics.analyses.focus.method.tags import frequencies
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.stats import LEVEL

_MOST = 2 / 3  # a group that agreed in it would be most of the graph
"""A value that this share of the graph has is commonplace, and no focus."""
_CLOSE = 0.2  # two or three exemplars can never pass a test among many attributes
"""Exemplars within this share of the graph's spread agree, even if chance could explain it."""
_EXPECTED = 0.5  # it is then likelier than not
"""Random nodes that agree this often in some value of a property say nothing by agreeing."""
_LIGHTEST = 0.2  # they would hardly move a distance, and would lengthen the focus
"""At γ = 1, attributes lighter than this share of the heaviest are dropped."""
_TRIMMED_FROM = 6  # exemplars; with fewer, leaving out the farthest makes any look close
_SAMPLED_NODES = 10_000  # enough for the shares and the quantile, which each number needs
_MOST_ATTRIBUTES = 64  # each is a dense column for every node, and a term for every edge


class _Agreement(NamedTuple):
    """The evidence on each tested attribute."""

    columns: Ints
    chance: Floats
    """The p-value."""
    evident: Bools
    """Whether the exemplars plainly have it in common."""
    spreads: Floats
    separation: Floats
    """The share of the dissimilar nodes that differ from the exemplars in it."""


def learn_focus(
    graph: AttributedGraph, exemplars: Ints, dissimilar: Ints, peers: Bools, gamma: float
) -> tuple[Focus, bool, float]:
    """The focus, whether it holds discoveries, and its best p-value times the number of tests.

    The exemplars are compared with their `peers`. The focus is empty if they share nothing, and a
    smaller `gamma` keeps fewer attributes.
    """
    parts = (test(graph, exemplars, dissimilar, peers) for test in (_numbers, _tags))
    found = _Agreement(*map(np.concatenate, zip(*parts, strict=True)))  # type: ignore[arg-type]
    surprise = -np.log(np.maximum(found.chance, 1e-300))
    level = _discovery_level(found.chance, min(LEVEL * max(gamma, 1.0), 1.0))
    shared = np.maximum(surprise + np.log(level), 0.0)
    significant = bool((shared * found.separation).any())
    if not significant:
        shared = np.maximum(shared, surprise * _without_coincidences(graph, found))
    weights = shared * found.separation
    if shared.any() and not weights.any():
        raise InputError(_NOT_SEPARATED)
    weights[weights < weights.max(initial=0.0) * _LIGHTEST**gamma] = 0.0
    weights[np.argsort(-weights, kind="stable")[_MOST_ATTRIBUTES:]] = 0.0
    focus = Focus.of(graph.attributes, found.columns, weights, found.spreads)
    return focus, significant, float(found.chance.min(initial=1.0) * max(len(weights), 1))


_NOT_SEPARATED = (
    "The dissimilar nodes share all that the exemplars have in common. "
    "Choose dissimilar nodes that differ from the exemplars, or leave out --dissimilar."
)


def _discovery_level(chance: Floats, rate: float) -> float:
    """Benjamini and Hochberg's level: p-values below it are discoveries at that false `rate`."""
    levels = rate * np.arange(1, len(chance) + 1) / max(len(chance), 1)
    return float(levels[np.sort(chance) <= levels].max(initial=rate / max(len(chance), 1)))


def _without_coincidences(graph: AttributedGraph, found: _Agreement) -> Bools:
    """What is evident, less the properties with so many values that some are bound to be shared.

    Those stay if no other property says more.
    """
    names = [name.partition("=")[0] for name in graph.attributes.names[found.columns]]
    _, source, tries = np.unique(names, return_inverse=True, return_counts=True)
    best = np.full(len(tries), np.inf)
    np.minimum.at(best, source[found.evident], (found.chance * tries[source])[found.evident])
    if best.min(initial=np.inf) > LEVEL:
        return found.evident
    return np.asarray(found.evident & (best[source] <= _EXPECTED))


def _numbers(graph: AttributedGraph, exemplars: Ints, dissimilar: Ints, peers: Bools) -> _Agreement:
    attributes = graph.attributes
    columns = np.arange(attributes.numeric_count)
    sample = attributes.numeric[np.flatnonzero(peers)[:: max(1, peers.sum() // _SAMPLED_NODES)]]
    whole = len(graph.nodes) == graph.node_count
    chance, separation = np.ones(len(columns)), np.ones(len(columns))
    evident, spreads = np.zeros(len(columns), bool), deviations(attributes, columns)
    for column in columns[attributes.deviation > 0]:
        values = _present(attributes.numeric[exemplars, column])
        if len(values) < max(2, _MOST * len(exemplars)):
            continue
        others, centre = np.append(_present(sample[:, column]), values), np.median(values)
        tied, between = float(np.mean(others == centre)), 1.0
        if whole:
            # A long tail inflates the deviation, and would make any typical nodes look alike.
            usual_gap = np.quantile(np.abs(others - centre), _MOST)
            spreads[column] = min(spreads[column], usual_gap) or spreads[column]
            between = float(np.mean((others >= values.min()) & (others <= values.max())))
        else:
            # The nodes read resemble the exemplars, so Cantelli's inequality bounds the share.
            tied = min(tied, 1 / (1 + ((centre - attributes.mean[column]) / spreads[column]) ** 2))
        if tied >= _MOST:
            continue
        offsets = (values - centre) / spreads[column]
        by_range = special.bdtrc(len(values) - 2, len(values), between)
        chance[column] = min(2 * _chance_of_spread(offsets, tied), 2 * by_range, 1.0)
        evident[column] = offsets.std(ddof=1) <= _CLOSE
        unlike = np.abs(_present(attributes.numeric[dissimilar, column]) - centre) / spreads[column]
        if len(unlike):
            separation[column] = np.mean(unlike > max(2 * np.abs(offsets).max(), _CLOSE / 2))
    return _Agreement(columns, chance, evident, spreads, separation)


def _chance_of_spread(offsets: Floats, tied: float) -> float:
    """How often as many values of unit variance lie as close. Among many, one may be a mistake."""

    def chance(kept: Floats) -> float:
        freedom = len(kept) - 1
        if not kept.any():
            return float(tied**freedom)
        return float(special.chdtr(freedom, freedom * kept.var(ddof=1)))

    if len(offsets) < _TRIMMED_FROM:
        return chance(offsets)
    trimmed = np.delete(offsets, np.abs(offsets).argmax())
    return min(chance(offsets), 2 * len(offsets) * chance(trimmed))


def _tags(graph: AttributedGraph, exemplars: Ints, dissimilar: Ints, peers: Bools) -> _Agreement:
    attributes = graph.attributes
    columns, holders = np.unique(attributes.binary[exemplars].indices, return_counts=True)
    frequency, size = frequencies(graph, peers)[columns], len(exemplars)
    common = (holders >= max(2, size / 2)) & (frequency < _MOST)
    # A tag is tested because one exemplar has it, so only the other holders are evidence.
    chance = np.where(common, special.bdtrc(holders - 2, size - 1, frequency), 1.0)
    also = attributes.binary[dissimilar][:, columns].sum(axis=0) / max(len(dissimilar), 1)
    return _Agreement(
        columns + attributes.numeric_count,
        chance,
        common & (holders == size),
        np.ones(len(columns)),
        1.0 - also,
    )


def _present(values: Floats) -> Floats:
    return values[~np.isnan(values)]
