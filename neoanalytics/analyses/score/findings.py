"""The findings of `score`."""

from collections.abc import Sequence
from dataclasses import dataclass

from neoanalytics.analyses.score.claims import GroupClaim
from neoanalytics.analyses.score.community import Community
from neoanalytics.analyses.score.method.chance import FALSE_ALARMS, Chance
from neoanalytics.findings import Finding
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.language.words import counted, percent
from neoanalytics.results.claims import Claim
from neoanalytics.stats.chance import more_than_luck

_TOLD = 3


@dataclass(frozen=True, eq=False)
class Teller:
    graph: AttributedGraph
    egonets: bool
    communities: Sequence[Community]
    chances: Sequence[Chance | None]

    def findings(self) -> list[Finding]:
        """One community in full; of many, how many are real, the best few and the weakest."""
        if len(self.communities) == 1:
            return [self._judged(0, marked=False, news=self._is_real(0)), self._marks()]
        order = sorted(range(len(self.chances)), key=self._strength, reverse=True)
        compared = [place for place in order if self.chances[place]]
        if not compared:
            return [self._judged(place) for place in order[:_TOLD]]
        real = [place for place in compared if self._is_real(place)]
        told = real[:_TOLD] or compared[:1]
        if compared[-1] not in (*real, *told):
            told.append(compared[-1])
        news = more_than_luck(len(real), len(compared))
        each = (self._judged(place, news=news and place in real) for place in told)
        return [self._overview(len(real), len(compared), news), *each]

    def _claim(self, kind: str, place: int) -> GroupClaim:
        return GroupClaim(kind, self.graph, self.graph.nodes, self.communities[place], self.egonets)

    def _is_real(self, place: int) -> bool:
        return bool((chance := self.chances[place]) and chance.significant)

    def _strength(self, place: int) -> tuple[float, float]:
        chance, own = self.chances[place], self.communities[place]
        inside, volume = 2 * own.edges, 2 * own.edges + own.cut
        return (chance.significant, inside - chance.inside * volume) if chance else (-1, inside)

    def _overview(self, real: int, compared: int, news: bool) -> Finding:
        """It counts the verdicts of the table, and passes none of its own."""
        claim, noun = Claim("verdicts"), "neighbourhood" if self.egonets else "community"
        given = counted(claim.score("given", len(self.communities)), noun)
        some = f"{claim.score('real', real):,}" if real else "none"
        text = (
            f"Of {given}, {some} {'stand' if real > 1 else 'stands'} out from random connected "
            "groups of the same size"
        )
        if real and (lucky := FALSE_ALARMS * compared) >= 1:
            text += f"; among so many, about {claim.score('by_luck', lucky):,.0f} could by luck"
        return claim.said(f"{text}.", news=news)

    def _judged(self, place: int, marked: bool = True, news: bool = False) -> Finding:
        claim = self._claim("verdict", place)
        text = f"{claim.subject()} {_verdict(claim, self.chances[place])}."
        if marked and claim.community.traits:
            text += f" Its members are marked by {claim.marks()}."
        return claim.said(text, news=news)

    def _marks(self) -> Finding:
        if not self.communities[0].traits:
            nothing = "No attribute is more common in it than chance would explain."
            return Claim("no_traits").said(nothing)
        claim = self._claim("traits", 0)
        return claim.said(f"Its members are marked by {claim.marks()}.", news=True)


def _verdict(claim: GroupClaim, chance: Chance | None) -> str:
    community = claim.community
    if not community.edges:
        claim.figure("ties", 0, claim.formula("{edges}"))
        return "has no ties among its members"
    if chance is None:
        return f"was not compared with random groups: {_inside(claim)}"
    grounds = _GROUNDS[chance.grounds[0] if chance.grounds else "inside"](claim, chance)
    if chance.significant:
        return f"is a {chance.verdict}: {grounds}"
    doubt = ", but random nodes could have as many ties" if chance.grounds else ""
    return f"{chance.verdict}: {grounds}{doubt}"


def _inside(claim: GroupClaim) -> str:
    edges, cut = claim.community.edges, claim.community.cut
    formula = claim.formula("2.0 * {edges} / (2 * {edges} + {cut})")
    share = claim.figure("inside", 2 * edges / (2 * edges + cut), formula)
    return f"{percent(share)} of its members' ties stay inside"


def _by_inside(claim: GroupClaim, chance: Chance) -> str:
    beside = _beside(claim, chance, chance.beaten)
    typical = percent(claim.score("typical", chance.inside))
    return f"{_inside(claim)}, {beside} (typically {typical})"


def _by_density(claim: GroupClaim, chance: Chance) -> str:
    formula = claim.formula("2.0 * {edges} / ({size} * ({size} - 1))")
    linked = percent(claim.figure("density", claim.community.density or 0.0, formula))
    typical = percent(claim.score("typical", chance.density))
    beside = _beside(claim, chance, chance.less_dense)
    return f"{linked} of its pairs are linked, {beside} (typically {typical})"


def _by_normality(claim: GroupClaim, chance: Chance) -> str:
    own = claim.score("normality", claim.community.normality)
    beside = _beside(claim, chance, chance.less_normal or 0)
    return f"its score for ties and shared attributes together is {own:.2f}, {beside}"


def _beside(claim: Claim, chance: Chance, beaten: int) -> str:
    more = {0: "no more than in any of", chance.groups: "more than in all"}.get(
        claim.score("beaten", beaten), f"more than in {beaten} of"
    )
    return f"{more} {claim.score('groups', chance.groups)} random connected groups of its size"


_GROUNDS = {"inside": _by_inside, "density": _by_density, "normality": _by_normality}
