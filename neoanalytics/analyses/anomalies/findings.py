"""The findings of `anomalies`."""

from collections.abc import Sequence
from dataclasses import dataclass

from neoanalytics.analyses.anomalies.anomaly import Anomaly
from neoanalytics.analyses.anomalies.reasons import Reasons
from neoanalytics.analyses.score.claims import GroupClaim
from neoanalytics.findings import Finding
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.language.words import counted, joined
from neoanalytics.results.claims import Claim
from neoanalytics.store.proofs import Links, rows

_TOLD, _NAMED = 3, 2


def told(anomalies: Sequence[Anomaly], measure: str) -> Sequence[Anomaly]:
    """Those that get a sentence. Only the faults of `combined` are tested against chance."""
    if measure != "combined":
        return anomalies[:_TOLD]
    return [each for each in anomalies if each.unusual][:_TOLD] or anomalies[:1]


@dataclass(frozen=True, eq=False)
class Teller:
    graph: AttributedGraph
    """Holds at least those that are `told`."""
    reasons: Reasons
    listed: Sequence[Anomaly]
    ids: Sequence[str]
    """Of all that were ranked."""
    smallest: int | None
    """If every egonet was ranked, the fewest members of one."""

    def findings(self) -> list[Finding]:
        standing, first = self.reasons.standing, self.listed[0]
        if len(self.ids) == 1:
            only = self._claim("alone", first)
            return [only.said(f"{only.subject()} has no other to be compared with.")]
        if not standing.beyond_chance:
            claim = Claim("noise")
            noise = (
                f"Nothing beyond chance was found among {self._ranked(claim)}: their "
                "members are no more closely linked, and neighbours no more alike, than random "
                "nodes would be. With no rule to break, the order below is noise."
            )
            return [claim.said(noise), *self._tie()]
        chosen = told(self.listed, standing.measure)
        if standing.measure != "combined":
            return [*self._tie(), *map(self._placed, chosen)]
        if chosen[0].unusual:
            return [*map(self._unusual, chosen), *self._tie()]
        claim = Claim("none_unusual")
        which = "of the listed groups among" if standing.unusual.any() else "of the"
        none = (
            f"None {which} {self._ranked(claim)} is leakier, sparser or less alike than chance "
            "would make one of so many."
        )
        nearest = [self._placed(first)] if first.combined > 0 else []
        return [claim.said(none), *self._tie(), *nearest]

    def _claim(self, kind: str, anomaly: Anomaly) -> GroupClaim:
        return GroupClaim(kind, self.graph, self.reasons.nodes, anomaly, self.reasons.egonets)

    def _ranked(self, claim: Claim) -> str:
        links, counting = Links(self.graph), None
        if self.smallest is not None and links.provable:
            large = f"size({links.neighbours('n')}) + 1 >= {self.smallest}"
            counting = rows(f"MATCH (n) WHERE {links.node('n')} WITH n WHERE {large}")
        noun = "neighbourhood" if self.reasons.egonets else "community"
        return counted(claim.figure("ranked", len(self.ids), counting), noun)

    def _tie(self) -> list[Finding]:
        """A warning if the first row shares its score with others than its near-duplicates."""
        tied, claim = self.reasons.standing.tied_with(0), Claim("tie")
        if set(self.ids[1:tied]) <= set(self.listed[0].similar):
            return []
        which = f"{'All' if tied == len(self.ids) else 'The first'} {claim.score('tied', tied):,}"
        return [claim.said(f"{which} tie on {self.reasons.label}, so their order means nothing.")]

    def _unusual(self, anomaly: Anomaly) -> Finding:
        claim = self._claim("unusual_group", anomaly)
        text = f"{claim.subject()} is unusual. {self._why(claim, anomaly)}"
        return claim.said(text, topic=("unusual_group", anomaly.id), news=True)

    def _placed(self, anomaly: Anomaly) -> Finding:
        claim = self._claim("ranked_group", anomaly)
        place = f"is number {claim.score('rank', anomaly.rank):,} from the worst"
        if anomaly.rank <= (tied := self.reasons.standing.tied_with(0)):
            place = "ranks worst" if tied == 1 else "is among the worst"
        text = f"{claim.subject()} {place} by {self.reasons.label}. {self._why(claim, anomaly)}"
        return claim.said(text)

    def _why(self, claim: GroupClaim, anomaly: Anomaly) -> str:
        sentences = [self.reasons.of(anomaly, claim)]
        if anomaly.traits:
            sentences.append(f"It is marked by {claim.marks(most=1)}.")
        if anomaly.similar:
            sentences.append(f"Much the same group is {self._similar(claim, anomaly.similar)}.")
        return " ".join(sentences)

    def _similar(self, claim: GroupClaim, ids: Sequence[str]) -> str:
        first, rest = ids[:_NAMED], len(ids) - _NAMED
        more = [f"{claim.score('more', rest):,} more"] if rest > 0 else []
        if not self.reasons.egonets:
            return joined([*map(claim.quote, first), *more])
        return f"around {joined([*claim.names(claim.nodes.find_all(first)), *more])}"
