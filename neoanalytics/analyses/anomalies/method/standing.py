"""A ranking of communities from worst to best, with what each was compared with."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import scipy

from neoanalytics.analyses.anomalies.method.unusual import beyond_chance
from neoanalytics.analyses.score.method import ranking
from neoanalytics.analyses.score.method.chance import tighter_than_chance
from neoanalytics.analyses.score.method.normality import ratio
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.stats import LEVEL


@dataclass(frozen=True, eq=False)
class Standing:
    """The scores of all the communities that were ranked, worst first."""

    measure: str
    order: Ints
    """Where each one stood before."""
    scores: ranking.Scores
    expected_edges: Floats
    """By OddBall's law."""
    faults: Mapping[str, Floats]
    usual: Mapping[str, Floats]
    """See `ranking.excesses` and `ranking.usual`."""
    tight: bool
    """Whether communities of some kind are, as a rule, more closely linked than by chance."""
    proven: Mapping[str, Bools]
    """For each of `faults`, whether it is more than chance among so many."""

    @classmethod
    def of(
        cls, scores: ranking.Scores, measure: str, edge_count: int, kinds: Ints | None = None
    ) -> "Standing":
        """Egonets come with their egos' `kinds`, and their faults are judged within each.

        Where edges fall as if at random, being leaky or sparse is noise, and is no fault as long
        as there is something better to rank by.
        """
        count = len(scores["size"])
        # Conductance divides by the rest of the graph once a community is most of it.
        outward = ratio(scores["cut"] * 1.0, 2 * scores["edges"] + scores["cut"], np.nan)
        faults: dict[str, Floats] = {}
        usual: dict[str, Floats] = {}
        tight = np.zeros(count, bool)
        for kind in [0] if kinds is None else np.unique(kinds).tolist():
            rows = np.arange(count) if kinds is None else np.flatnonzero(kinds == kind)
            peers = {name: values[rows] for name, values in scores.items()}
            peers["conductance"] = outward[rows]
            tight[rows] = tighter_than_chance(peers, edge_count, egonets=kinds is not None)
            for whole, own in ((faults, ranking.excesses(peers)), (usual, ranking.usual(peers))):
                for name, values in own.items():
                    whole.setdefault(name, np.zeros(count))[rows] = values
        if kinds is not None:
            faults["average_degree"] *= _clearly_fewer(scores, usual["edges"])
        if tight.any() or "misfit" in faults:
            faults |= {name: faults[name] * tight for name in ("conductance", "average_degree")}
        expected = ranking.expected_edges(scores["size"], scores)
        oddball = ranking.oddball(scores["edges"], expected)
        scores = {**scores, "oddball": oddball, "combined": ranking.combined(faults)}
        if np.isnan(scores[measure]).all():
            raise InputError(_undefined(measure))
        order = ranking.worst_first(scores[measure], measure)
        scores, faults, usual = (
            {name: values[order] for name, values in columns.items()}
            for columns in (scores, faults, usual)
        )
        proven = beyond_chance(scores, faults, usual, None if kinds is None else kinds[order])
        regular = bool(tight.any())
        return cls(measure, order, scores, expected[order], faults, usual, regular, proven)

    @property
    def beyond_chance(self) -> bool:
        """Whether the graph has any regularity for a community to depart from."""
        return self.tight or "misfit" in self.faults

    @property
    def unusual(self) -> Bools:
        """Those with a fault that is more than chance, in a graph that has rules to break."""
        return np.logical_or.reduce(list(self.proven.values())) & self.beyond_chance

    def tied_with(self, place: int) -> int:
        """How many have the score of the one at `place`, itself included."""
        values = self.scores[self.measure].round(9)
        return int(np.count_nonzero(values == values[place]))


def _clearly_fewer(scores: ranking.Scores, usual_edges: Floats) -> Bools:
    """The egonets whose neighbours have fewer ties than a binomial count would fall short by."""
    own = scores["size"] - 1
    pairs = own * (own - 1) // 2
    each = ratio(usual_edges - own, pairs).clip(0, 1)
    return scipy.special.bdtr(scores["edges"] - own, pairs, each) <= LEVEL


def _undefined(measure: str) -> str:
    if measure == "oddball":
        return "OddBall needs five communities with edges to compare. Choose another --rank."
    if measure in ("normality", "coherence", "weighted_cut"):
        return (
            f"No community has a {measure.replace('_', ' ')}, as its members lack attributes. "
            "Give some with --attribute, --attribute-via or --signatures, or use --rank combined."
        )
    return f"{measure.replace('_', ' ').capitalize()} is undefined for all. Choose another --rank."
