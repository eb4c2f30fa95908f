"""Why a community ranks where it does, in words."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from neoanalytics.results.communities import Community
from neoanalytics.words import counted

_CLEAR_FAULT = 0.5


@dataclass(frozen=True)
class Context:
    """What a community is compared with."""

    medians: Mapping[str, float]
    expected_edges: float
    """For its size. NaN if unknown."""
    faults: Mapping[str, float]
    """The parts of its combined score."""


def reason(community: Community, measure: str, context: Context) -> str:
    """A sentence or a few on the community's `measure`."""
    if getattr(community, measure) is None:
        return f"Its {measure.replace('_', ' ')} is undefined, so it ranks last."
    return _REASONS[measure](community, context)


def _normality(community: Community, context: Context) -> str:
    leading = next(iter(community.focus))
    good = (community.normality or 0) > 0
    start = f"Held together by {leading}" if good else f"No attribute sets it apart, {leading} best"
    facts = [f"{community.density:.0%} of its pairs are linked"] if community.size > 1 else []
    if community.exonerated is not None:
        cut = counted(community.cut, "outward edge")
        facts.append(f"{1 - community.exonerated:.0%} of its {cut} count against it")
    return f"{start}: {', and '.join(facts or ['it stands alone'])}."


def _combined(community: Community, context: Context) -> str:
    faults = sorted(context.faults.items(), key=lambda fault: -fault[1])
    if faults[0][1] == 0:
        return "Nothing stands out: boundary, density and likeness are all ordinary."
    named = [faults[0], *(fault for fault in faults[1:] if fault[1] >= _CLEAR_FAULT)]
    return " ".join(
        f"{_FAULTS[name]}: {_lower(_REASONS[name](community, context))}" for name, _ in named
    )


def _conductance(community: Community, context: Context) -> str:
    usual = context.medians["conductance"]
    return (
        f"Edges leading out number {community.cut:,}, against {community.edges:,} inside "
        f"(conductance {community.conductance:.2f}, median {usual:.2f})."
    )


def _average_degree(community: Community, context: Context) -> str:
    usual = min(2 * context.expected_edges / community.size, community.size - 1)
    against = f"{usual:.1f} is usual at its size"
    if usual != usual:
        against = f"the median is {context.medians['average_degree']:.1f}"
    return f"A member has {community.average_degree:.1f} edges inside, where {against}."


def _coherence(community: Community, context: Context) -> str:
    usual = context.medians["coherence"]
    return f"Members' attributes are {community.coherence:.1%} alike (median {usual:.1%})."


def _pairs(community: Community, context: Context) -> str:
    pairs = community.size * (community.size - 1) // 2
    return f"{community.edges:,} of its {counted(pairs, 'pair')} are linked."


def _link_error(community: Community, context: Context) -> str:
    missing = community.size * (community.size - 1) // 2 - community.edges
    return f"It lacks {counted(missing, 'inner edge')} and has {community.cut:,} leading out."


def _cut_ratio(community: Community, context: Context) -> str:
    each = community.cut / community.size
    return f"A member has {each:.1f} edges leading out, {community.cut:,} in all."


def _flake_odf(community: Community, context: Context) -> str:
    outward = round(community.flake_odf * community.size)
    return f"For {outward:,} of its {counted(community.size, 'member')}, most edges lead out."


def _oddball(community: Community, context: Context) -> str:
    shape = "Nearer a clique" if community.edges > context.expected_edges else "Nearer a star"
    return (
        f"{shape} than is usual for {counted(community.size, 'member')}: "
        f"{counted(community.edges, 'edge')} against {context.expected_edges:,.1f}."
    )


def _weighted_cut(community: Community, context: Context) -> str:
    share, usual = community.weighted_cut, context.medians["weighted_cut"]
    return f"{share:.0%} of members' likeness to neighbours lies outside (median {usual:.0%})."


def _lower(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]


_FAULTS = {"conductance": "Leaky", "average_degree": "Sparse", "coherence": "Unalike"}
_REASONS: dict[str, Callable[[Community, Context], str]] = {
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
