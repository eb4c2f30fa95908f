"""Why a community ranks where it does, in words."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from neoanalytics.analyses.score.result import Community
from neoanalytics.language.words import counted, listing, percent

_CLEAR_FAULT = 0.5


@dataclass(frozen=True)
class Context:
    """What a community is compared with."""

    egonet: bool
    medians: Mapping[str, float]
    expected_edges: float
    """By OddBall's law. NaN if unknown."""
    faults: Mapping[str, float]
    """The parts of its combined score."""
    usual: Mapping[str, float]
    """What those are measured from."""
    unlike: Sequence[str]
    """The names of the members who are unlike their neighbours, the worst first."""
    alike_in: Sequence[str]
    """The properties in which neighbours are alike as a rule."""


def reason(community: Community, measure: str, context: Context) -> str:
    """A sentence or a few on the community's `measure`."""
    if getattr(community, measure) is None:
        return f"Its {measure.replace('_', ' ')} is undefined, so it ranks last."
    return _REASONS[measure](community, context)


def _normality(community: Community, context: Context) -> str:
    usual = context.medians["normality"]
    facts = [f"{percent(community.density)} of its pairs are linked"] if community.density else []
    if community.exonerated is not None:
        facts.append(
            f"{percent(round(1 - community.exonerated, 9))} of its "
            f"{counted(community.cut, 'outward tie')} count against it, as they reach like nodes"
        )
    standing = f"Normality {community.normality:.2f}, where the median is {usual:.2f}"
    return f"{standing}: {', and '.join(facts or ['it has no ties'])}."


def _combined(community: Community, context: Context) -> str:
    faults = sorted(context.faults.items(), key=lambda fault: -fault[1])
    if faults[0][1] == 0:
        return "Nothing stands out: its boundary, its ties and its members are ordinary."
    named = [faults[0], *(fault for fault in faults[1:] if fault[1] >= _CLEAR_FAULT)]
    return " ".join(_FAULTS[name](community, context) for name, _ in named)


def _leaky(community: Community, context: Context) -> str:
    outward = community.cut / (2 * community.edges + community.cut)
    return (
        f"Leaky: {outward:.0%} of its members' ties lead out, "
        f"where {context.usual['conductance']:.0%} is usual."
    )


def _sparse(community: Community, context: Context) -> str:
    own = community.size - 1 if context.egonet else 0
    ties, usual = community.edges - own, round(context.usual["edges"]) - own
    among = counted(own, "neighbour") if context.egonet else counted(community.size, "member")
    found = counted(ties, "tie") if ties else "no ties"
    return f"Sparse: its {among} have {found} among them, where so many usually have {usual:,}."


def _unalike(community: Community, context: Context) -> str:
    count = len(context.unlike)
    who = f"{count:,} of its {counted(community.size, 'member')} ({listing(context.unlike, 2)})"
    differ = "differs from its" if count == 1 else "differ from their"
    return (
        f"Unalike: {who} {differ} neighbours in {' and '.join(context.alike_in[:2])}, "
        f"where {percent(context.usual['misfits'])} of members usually do."
    )


def _conductance(community: Community, context: Context) -> str:
    usual = context.medians["conductance"]
    return (
        f"It has {counted(community.cut, 'tie')} leading out and {community.edges:,} inside "
        f"(conductance {community.conductance:.2f}, median {usual:.2f})."
    )


def _average_degree(community: Community, context: Context) -> str:
    usual = context.medians["average_degree"]
    return f"A member has {community.average_degree:.1f} ties inside (median {usual:.1f})."


def _coherence(community: Community, context: Context) -> str:
    usual = context.medians["coherence"]
    return f"Members' attributes are {community.coherence:.1%} alike (median {usual:.1%})."


def _pairs(community: Community, context: Context) -> str:
    pairs = community.size * (community.size - 1) // 2
    return f"{community.edges:,} of its {counted(pairs, 'pair')} are linked."


def _link_error(community: Community, context: Context) -> str:
    missing = community.size * (community.size - 1) // 2 - community.edges
    return f"It lacks {counted(missing, 'inner tie')} and has {community.cut:,} leading out."


def _cut_ratio(community: Community, context: Context) -> str:
    each = community.cut / community.size
    return f"A member has {each:.1f} ties leading out, {community.cut:,} in all."


def _flake_odf(community: Community, context: Context) -> str:
    outward = round(community.flake_odf * community.size)
    return f"For {outward:,} of its {counted(community.size, 'member')}, most ties lead out."


def _oddball(community: Community, context: Context) -> str:
    shape = "Nearer a clique" if community.edges > context.expected_edges else "Nearer a star"
    return (
        f"{shape} than is usual for {counted(community.size, 'member')}: "
        f"{counted(community.edges, 'tie')} against {context.expected_edges:,.1f}."
    )


def _weighted_cut(community: Community, context: Context) -> str:
    share, usual = community.weighted_cut, context.medians["weighted_cut"]
    return f"{share:.0%} of members' likeness to neighbours lies outside (median {usual:.0%})."


_FAULTS = {"conductance": _leaky, "average_degree": _sparse, "misfit": _unalike}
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
