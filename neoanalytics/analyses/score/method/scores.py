"""Every score of a community that needs only its members, their edges and the graph's counts."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from neoanalytics.analyses.score.method.normality import Merits, Norm, ratio
from neoanalytics.analyses.score.method.tallies import Tallies, tally
from neoanalytics.graph.arrays import Floats
from neoanalytics.methods.groups.arrays import Communities, GraphArrays
from neoanalytics.stats import ROUNDING

Columns = dict[str, NDArray[Any]]
"""Scores by name, each with a value for every community. NaN stands for undefined."""


def score(
    graph: GraphArrays, communities: Communities, norm: Norm = "l2", k: int = 3
) -> tuple[Columns, Merits]:
    """The scores of `communities`, and the merit of each of their attributes."""
    tallies = tally(graph, communities)
    merits = Merits.of(graph, tallies)
    norms: tuple[Norm, ...] = ("l1", "l2", "top-k")
    weights = {each: merits.weights(each, k) for each in norms}
    normality = {
        f"normality_{each.replace('-', '_')}": merits.normality(weights[each]) for each in norms
    }
    chosen = {
        "normality": merits.normality(weights[norm]),
        "exonerated": merits.exonerated(weights[norm], tallies.totals.cut),
    }
    return chosen | normality | _structural(graph, tallies) | _attributed(tallies), merits


def joined(parts: Sequence[Columns]) -> Columns:
    """The columns of several batches, one after the other."""
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _structural(graph: GraphArrays, tallies: Tallies) -> Columns:
    """Section 7.5's baselines. Link error and community score are from Pool et al., 2014."""
    size, volume, cut = tallies.sizes, tallies.totals.volume, tallies.totals.cut
    edges, pairs = (volume - cut) / 2, size * (size - 1) / 2
    return {
        "size": size,
        "edges": edges.astype(np.int64),
        "cut": cut.astype(np.int64),
        "conductance": ratio(cut, np.minimum(volume, graph.volume - volume), np.nan),
        "link_error": pairs - edges + cut / 2,
        "community_score": (3 * edges - pairs).astype(np.int64),
        "density": ratio(edges, pairs, np.nan),
        "average_degree": 2 * edges / size,
        "cut_ratio": ratio(cut, size * (graph.node_count - size), np.nan),
        "flake_odf": tallies.totals.outward / size,
    }


def _attributed(tallies: Tallies) -> Columns:
    totals = tallies.totals
    weighted_cut = np.where(totals.cut_similarity > ROUNDING, totals.cut_similarity, 0.0)
    weighted_volume = totals.inner_similarity + weighted_cut
    return {
        "weighted_cut": ratio(weighted_cut, weighted_volume, np.nan),
        "coherence": _coherence(tallies),
    }


def _coherence(tallies: Tallies) -> Floats:
    """The members' mean pairwise TF-IDF cosine, from the length of the sum of their vectors."""
    size, described = tallies.sizes, tallies.totals.described
    length = np.bincount(tallies.community, tallies.entries.direction**2, len(size))
    mean = ratio(length - described, size * (size - 1) * (described > 0), np.nan)
    return np.clip(mean, 0.0, 1.0).round(12)
