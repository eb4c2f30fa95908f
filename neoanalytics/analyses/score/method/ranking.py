"""Scores that compare communities with one another, and their order from worst to best."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from neoanalytics.graph.arrays import Floats, Ints

Scores = Mapping[str, NDArray[Any]]

WORSE_IF_LARGER = {
    "normality": False,
    "combined": True,
    "conductance": True,
    "link_error": True,
    "community_score": False,
    "density": False,
    "average_degree": False,
    "cut_ratio": True,
    "flake_odf": True,
    "oddball": True,
    "weighted_cut": True,
    "coherence": False,
}
"""What can be ranked by."""

FEWEST_PEERS = 5  # a line has two parameters, so that fewer would nearly all lie on it
"""A trend with size is fitted to no fewer communities."""

_DWARFING, _NEAREST = 8, 9  # times the median size, a trend is a guess; 9 have a middle one
_FAINT_DEGREE = 0.1  # keeps the logarithm of a community without edges finite
_BAD_TAIL = (0.75, 0.9)  # the quartile and the decile, which the anomalies themselves hardly move
_MISFIT_WEIGHT = 1.25
"""Damaged edges show in two faults, and damaged attributes in this one alone."""


def worst_first(values: NDArray[Any], name: str) -> Ints:
    """The order by the score `name`. Undefined scores come last, and ties keep their order."""
    return np.argsort(np.round(-values if WORSE_IF_LARGER[name] else values, 10), kind="stable")


def expected_edges(sizes: Ints, peers: Scores) -> Floats:
    """Edges at these sizes, by the power law that fits `peers`. NaN if they are too few."""
    usable = peers["edges"] > 0
    trend = _trend(np.log(peers["edges"][usable]), peers["size"][usable])
    if trend is None:
        return np.full(len(sizes), np.nan)
    return np.exp(np.polyval(trend, np.log(sizes)))


def oddball(edges: Ints, expected: Floats) -> Floats:
    """OddBall's distance from the law (Akoglu, McGlohon and Faloutsos, 2010).

    It is max(y, ŷ) / min(y, ŷ) × log(|y − ŷ| + 1), for y edges (at least 1) against ŷ expected.

    >>> oddball(np.array([10, 10]), np.array([10.0, 5.0])).round(3).tolist()
    [0.0, 3.584]
    """
    found = np.maximum(edges, 1)
    factor = np.maximum(found, expected) / np.minimum(found, expected)
    return factor * np.log1p(np.abs(found - expected))


def usual(scores: Scores) -> dict[str, Floats]:
    """What each community is compared with, for each fault.

    That is the median conductance, the inner edges that its size leads one to expect, and the
    share of all members who are misfits.
    """
    size, conductance = scores["size"], scores["conductance"][np.isfinite(scores["conductance"])]
    degree = np.log(scores["average_degree"] + _FAINT_DEGREE)
    trend = _trend(degree, size) or (0.0, np.median(degree))
    degree = np.clip(np.exp(np.polyval(trend, np.log(size))) - _FAINT_DEGREE, 0, size - 1)
    degree = np.minimum(degree, _among_the_largest(scores["average_degree"], size))
    misfits = scores["misfits"].sum() / size.sum() if "misfits" in scores else np.nan
    return {
        "conductance": np.full(len(size), np.median(conductance) if len(conductance) else np.nan),
        "edges": degree * size / 2,
        "misfits": np.full(len(size), misfits),
    }


def _among_the_largest(values: Floats, sizes: Ints) -> Floats:
    """For the few that dwarf the rest, the median of those nearest in size. Else infinity.

    A trend is set by the many small communities, and may promise what no large one has.
    """
    medians, order = np.full(len(sizes), np.inf), np.argsort(-sizes, kind="stable")
    for place in range(np.count_nonzero(sizes > _DWARFING * np.median(sizes))):
        first = max(place - _NEAREST // 2, 0)
        medians[order[place]] = np.median(values[order[first : first + _NEAREST]])
    return medians


def excesses(scores: Scores) -> dict[str, Floats]:
    """How far each community is into the bad tail of three independent faults.

    They are a leaky boundary, few edges for its size, and members who are unlike their neighbours,
    if `scores` has their `misfit`. A fault that the plain figures of `usual` do not show is 0.
    """
    size, norm = scores["size"], usual(scores)
    degree, expected = scores["average_degree"], 2 * norm["edges"] / size
    sparseness = np.log((expected + _FAINT_DEGREE) / (degree + _FAINT_DEGREE))
    leak = scores["conductance"].round(2) > norm["conductance"].round(2)
    faults = {
        "conductance": _excess(scores["conductance"]) * leak,
        "average_degree": _excess(sparseness) * (degree * size / 2 < norm["edges"].round() - 0.5),
    }
    if "misfit" in scores:
        unlike = (scores["misfits"] / size).round(2) > norm["misfits"].round(2)
        faults["misfit"] = _MISFIT_WEIGHT * _excess(scores["misfit"]) * unlike
    return faults


def combined(faults: Mapping[str, Floats]) -> Floats:
    """The length of the vector of `excesses`, so that one clear fault is enough.

    A virtue does not make up for a fault, as it would in a sum of standard scores.
    """
    return np.sqrt(np.sum([excess**2 for excess in faults.values()], axis=0))


def _excess(badness: Floats) -> Floats:
    """0 up to the upper quartile, 1 at the top decile, and linear from there on.

    Only the bad tail sets the scale, so a skewed score is not drowned by its harmless side. The
    scale is at least a tenth of the standard deviation, for scores with many ties.
    """
    known = badness[np.isfinite(badness)].round(10)
    if len(known) == 0 or known.min() == known.max():
        return np.zeros(len(badness))
    quartile, decile = np.quantile(known, _BAD_TAIL)
    scale = max(decile - quartile, known.std() / 10)
    return np.nan_to_num(np.maximum(badness.round(10) - quartile, 0) / scale)


def _trend(values: Floats, sizes: Ints) -> tuple[float, float] | None:
    """Slope and intercept of the least-squares line of `values` against the log of `sizes`."""
    if len(values) < FEWEST_PEERS:
        return None
    x = np.log(sizes)
    spread = x - x.mean()
    slope = 0.0 if sizes.min() == sizes.max() else (spread * values).sum() / (spread**2).sum()
    return float(slope), float(values.mean() - slope * x.mean())
