"""Why a community ranks where it does, in words."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from neoanalytics.analyses.anomalies.anomaly import Anomaly
from neoanalytics.analyses.anomalies.method.standing import Standing
from neoanalytics.analyses.score.claims import GroupClaim
from neoanalytics.graph.nodes import Nodes
from neoanalytics.language.words import counted, listing, percent
from neoanalytics.results.phrases import some_of

_CLEAR_FAULT = 0.5  # half of the way from the worst quarter to the worst tenth
_NAMED = 2
_PAIRS = "{size} * ({size} - 1) / 2"


@dataclass(frozen=True, eq=False)
class Reasons:
    """What the communities of a ranking are compared with."""

    standing: Standing
    nodes: Nodes
    egonets: bool
    alike_in: Sequence[str]
    """The properties in which neighbours are alike as a rule."""

    @property
    def label(self) -> str:
        return self.standing.measure.replace("_", " ").replace("combined", "combined score")

    @cached_property
    def median(self) -> float:
        return float(np.nanmedian(self.standing.scores[self.standing.measure]))

    def of(self, anomaly: Anomaly, claim: GroupClaim | None = None) -> str:
        """A sentence or a few. With a `claim`, their names and numbers go into it."""
        if getattr(anomaly, self.standing.measure) is None:
            return f"Its {self.label} is undefined, so it ranks last."
        return _REASONS[self.standing.measure](anomaly, _Context(self, anomaly.rank - 1, claim))


@dataclass(frozen=True, eq=False)
class _Context:
    reasons: Reasons
    place: int
    claim: GroupClaim | None

    def own(self, columns: Mapping[str, Any]) -> dict[str, float]:
        return {name: float(values[self.place]) for name, values in columns.items()}

    def number(self, name: str, value: Any, formula: str | None = None) -> Any:
        """A figure if it has a formula for `GroupClaim.formula`, else a score."""
        if self.claim is not None:
            self.claim.figure(name, value, formula and self.claim.formula(formula))
        return value

    def usual(self, name: str) -> float:
        return float(self.reasons.standing.usual[name][self.place])

    def median(self) -> float:
        return float(self.number("median", self.reasons.median))


def _normality(anomaly: Anomaly, context: _Context) -> str:
    facts = []
    if anomaly.density:
        linked = context.number("density", anomaly.density, f"1.0 * {{edges}} / ({_PAIRS})")
        facts.append(f"{percent(linked)} of its pairs are linked")
    if anomaly.exonerated is not None:
        held = percent(context.number("held_against", round(1 - anomaly.exonerated, 9)))
        ties = counted(context.number("cut", anomaly.cut, "{cut}"), "outward tie")
        facts.append(f"{held} of its {ties} count against it, as they reach like nodes")
    own = context.number("normality", anomaly.normality)
    standing = f"Normality {own:.2f}, where the median is {context.median():.2f}"
    return f"{standing}: {', and '.join(facts or ['it has no ties'])}."


def _combined(anomaly: Anomaly, context: _Context) -> str:
    standing = context.reasons.standing
    faults = sorted(context.own(standing.faults).items(), key=lambda fault: -fault[1])
    if faults[0][1] == 0:
        return "Nothing stands out: its boundary, its ties and its members are ordinary."
    proven = context.own(standing.proven)
    others = (name for name, excess in faults[1:] if excess >= _CLEAR_FAULT or proven[name])
    return " ".join(_FAULTS[name](anomaly, context) for name in (faults[0][0], *others))


def _leaky(anomaly: Anomaly, context: _Context) -> str:
    outward = anomaly.cut / (2 * anomaly.edges + anomaly.cut)
    context.number("outward", outward, "1.0 * {cut} / (2 * {edges} + {cut})")
    usual = context.number("usually_outward", context.usual("conductance"))
    return f"Leaky: {outward:.0%} of its members' ties lead out, where {usual:.0%} is usual."


def _sparse(anomaly: Anomaly, context: _Context) -> str:
    if context.reasons.egonets:
        own = context.number("neighbours", anomaly.size - 1, "{size} - 1")
        among, formula = counted(own, "neighbour"), "{edges} - {size} + 1"
    else:
        own, among, formula = 0, counted(anomaly.size, "member"), "{edges}"
    ties = context.number("ties", anomaly.edges - own, formula)
    usual = context.number("usual_ties", round(context.usual("edges")) - own)
    found = counted(ties, "tie") if ties else "no ties"
    return f"Sparse: its {among} have {found} among them, where so many usually have {usual:,}."


def _unalike(anomaly: Anomaly, context: _Context) -> str:
    nodes, claim = context.reasons.nodes, context.claim
    count, properties = len(anomaly.unlike), " and ".join(context.reasons.alike_in[:_NAMED])
    if claim is None:
        names = listing([nodes.shown_of(key) for key in anomaly.unlike], _NAMED)
    else:
        first = nodes.find_all(anomaly.unlike[:_NAMED])
        names = some_of(claim, first, claim.score("unlike", count), None)
        claim.quote(properties)
    differ = "differs from its" if count == 1 else "differ from their"
    usual = percent(context.number("usually_unlike", context.usual("misfits")))
    return (
        f"Unalike: {count:,} of its {counted(anomaly.size, 'member')} ({names}) {differ} "
        f"neighbours in {properties}, where {usual} of members usually do."
    )


def _conductance(anomaly: Anomaly, context: _Context) -> str:
    cut = counted(context.number("cut", anomaly.cut, "{cut}"), "tie")
    inside = context.number("ties", anomaly.edges, "{edges}")
    own = context.number("conductance", anomaly.conductance)
    return (
        f"It has {cut} leading out and {inside:,} inside "
        f"(conductance {own:.2f}, median {context.median():.2f})."
    )


def _average_degree(anomaly: Anomaly, context: _Context) -> str:
    each = context.number("inside_each", anomaly.average_degree, "2.0 * {edges} / {size}")
    return f"A member has {each:.1f} ties inside (median {context.median():.1f})."


def _coherence(anomaly: Anomaly, context: _Context) -> str:
    alike = context.number("coherence", anomaly.coherence)
    return f"Members' attributes are {alike:.1%} alike (median {context.median():.1%})."


def _pairs(anomaly: Anomaly, context: _Context) -> str:
    pairs = context.number("pairs", anomaly.size * (anomaly.size - 1) // 2, _PAIRS)
    ties = context.number("ties", anomaly.edges, "{edges}")
    return f"{ties:,} of its {counted(pairs, 'pair')} are linked."


def _link_error(anomaly: Anomaly, context: _Context) -> str:
    missing = anomaly.size * (anomaly.size - 1) // 2 - anomaly.edges
    lacked = counted(context.number("missing", missing, f"{_PAIRS} - {{edges}}"), "inner tie")
    return f"It lacks {lacked} and has {context.number('cut', anomaly.cut, '{cut}'):,} leading out."


def _cut_ratio(anomaly: Anomaly, context: _Context) -> str:
    each = context.number("outward_each", anomaly.cut / anomaly.size, "1.0 * {cut} / {size}")
    cut = context.number("cut", anomaly.cut, "{cut}")
    return f"A member has {each:.1f} ties leading out, {cut:,} in all."


def _flake_odf(anomaly: Anomaly, context: _Context) -> str:
    outward = context.number("outward", round(anomaly.flake_odf * anomaly.size), "{outsiders}")
    return f"For {outward:,} of its {counted(anomaly.size, 'member')}, most ties lead out."


def _oddball(anomaly: Anomaly, context: _Context) -> str:
    expected = context.number("expected", context.reasons.standing.expected_edges[context.place])
    shape = "Nearer a clique" if anomaly.edges > expected else "Nearer a star"
    ties = counted(context.number("ties", anomaly.edges, "{edges}"), "tie")
    members = counted(anomaly.size, "member")
    return f"{shape} than is usual for {members}: {ties} against {expected:,.1f}."


def _weighted_cut(anomaly: Anomaly, context: _Context) -> str:
    share, usual = context.number("weighted_cut", anomaly.weighted_cut), context.median()
    return f"{share:.0%} of members' likeness to neighbours lies outside (median {usual:.0%})."


_FAULTS = {"conductance": _leaky, "average_degree": _sparse, "misfit": _unalike}
_REASONS: dict[str, Callable[[Anomaly, _Context], str]] = {
    "normality": _normality,
    "combined": _combined,
    "conductance": _conductance,
    "link_error": _link_error,
    "community_score": _pairs,
    "density": _pairs,
    "average_degree": _average_degree,
    "cut_ratio": _cut_ratio,
    "flake_odf": _flake_odf,
    "oddball": _oddball,
    "weighted_cut": _weighted_cut,
    "coherence": _coherence,
}
