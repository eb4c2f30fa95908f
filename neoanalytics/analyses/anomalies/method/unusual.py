"""Whether a community's fault is more than chance, given how many communities were ranked.

Each fault is a count out of some trials, beside its usual rate. Its distance from that rate is in
binomial standard deviations, or in the peers' own where they differ more than coin tosses would.
The level is shared out among all faults of all communities.
"""

from collections.abc import Mapping

import numpy as np
import scipy

from neoanalytics.analyses.score.method.normality import ratio
from neoanalytics.analyses.score.method.ranking import Scores
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.stats import LEVEL
from neoanalytics.stats.chance import binomial_surprise

_QUARTILE = 0.75  # the spread is taken up to here, which the anomalies themselves hardly move


def beyond_chance(
    scores: Scores, faults: Mapping[str, Floats], usual: Mapping[str, Floats], kinds: Ints | None
) -> dict[str, Bools]:
    """For each of `faults`, who has it beyond chance. Egonets come with their egos' `kinds`."""
    size, edges, cut = scores["size"], scores["edges"], scores["cut"]
    certain = size - 1 if kinds is not None else 0  # an ego's own ties
    pairs = size * (size - 1) // 2 - certain
    counts = {
        "conductance": (cut, 2 * edges + cut, usual["conductance"]),
        "average_degree": (
            pairs - (edges - certain),
            pairs,
            1 - ratio(usual["edges"] - certain, pairs),
        ),
        "misfit": (scores.get("misfits", size * 0), size, usual["misfits"]),
    }
    bar = -scipy.special.ndtri(LEVEL / (len(size) * len(faults)))
    kinds = np.zeros(len(size), np.int64) if kinds is None else kinds
    return {
        name: (excess > 0) & (_beside_peers(_deviations(*counts[name]), kinds) > bar)
        for name, excess in faults.items()
    }


def _deviations(count: Ints, trials: Ints, rate: Floats) -> Floats:
    """The signed root of the binomial deviance. A rate of none or all is off by half a trial."""
    margin = 0.5 / (trials + 1)
    rate, share = np.clip(np.nan_to_num(rate), margin, 1 - margin), count / np.maximum(trials, 1)
    deviance = 2 * trials * np.maximum(binomial_surprise(share, rate), 0)
    return np.sign(share - rate) * np.sqrt(deviance)


def _beside_peers(deviations: Floats, kinds: Ints) -> Floats:
    scaled = np.empty_like(deviations)
    for kind in np.unique(kinds).tolist():
        rows = kinds == kind
        middle, upper = np.quantile(deviations[rows], (0.5, _QUARTILE))
        spread = max((upper - middle) / scipy.special.ndtri(_QUARTILE), 1)
        scaled[rows] = (deviations[rows] - max(middle, 0)) / spread
    return scaled
