"""The findings of `abstract`: where the ego stands out, and what it reaches again and again."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from neoanalytics import cypher
from neoanalytics.analyses.abstract.distinctive import LEAST_SHOWN, distinctive_of, rounded
from neoanalytics.analyses.abstract.method import Excess, distinctive, no_values
from neoanalytics.analyses.profile.findings import Standing
from neoanalytics.analyses.shared.ties import PATTERN, total
from neoanalytics.findings import Finding
from neoanalytics.graph.routes import reverse
from neoanalytics.language.words import noun_of, plural_of, sentence
from neoanalytics.methods.signatures.steps import Step, Steps
from neoanalytics.model.categories import category_encodings
from neoanalytics.results.base import MOST_HEADLINES
from neoanalytics.results.claims import Claim
from neoanalytics.store import expressions
from neoanalytics.store.proofs import collect, distinct, every, how_many

_HABITS = 2
_ENOUGH = 3
"""With fewer findings than this, its ordinary ties are told too."""


def findings(standing: Standing, excesses: Sequence[Excess], taken: int = 0) -> list[Finding]:
    """Those in plain words come first. Others have `taken` so many of the headlines."""
    habits = [habit.finding() for habit in _habits(standing, excesses)]
    found = [*islice(standing.outstanding(), MOST_HEADLINES - taken - len(habits)), *habits]
    if not found:
        also = "" if excesses else ", and it reaches nothing far more often than they do"
        compared = standing.compared and standing.own
        return standing.usual() + ([standing.ordinary(also)] if compared else [])
    plain = [finding for finding in found if finding.kind != PATTERN]
    usual = standing.usual(untold=True) if len(plain) < _ENOUGH else []
    return [*plain, *usual, *(finding for finding in found if finding.kind == PATTERN)]


def _habits(standing: Standing, excesses: Sequence[Excess]) -> list["_Habit"]:
    """The least likely for each last type. A doubted type is tested anew, without direction."""
    egonet, ties = standing.egonet, standing.ties
    habits = [_Habit(standing, egonet.steps, own) for own in excesses if ties.is_sure(own.sequence)]
    aimless = [
        (tie.step.number,)
        for tie in standing.own
        if standing.compared and tie.step.type in ties.aimless and tie.count > len(tie.ends)
    ]
    anew = distinctive(ties.steps, egonet.ego, egonet.peers, aimless, no_values)
    habits += (_Habit(standing, ties.steps, own) for own in anew)
    best: dict[str, _Habit] = {}
    for habit in sorted(habits, key=lambda own: round(own.excess.log_chance, 9)):
        best.setdefault(habit.steps[-1].type, habit)
    return sorted(best.values(), key=lambda own: len(own.steps) > 2)[:_HABITS]


@dataclass(frozen=True, eq=False)
class _Habit:
    """Each sentence gives the ego's own whole first, and then the part."""

    standing: Standing
    numbered: Steps
    excess: Excess

    @property
    def steps(self) -> list[Step]:
        return [self.numbered.all[number] for number in self.excess.sequence]

    def finding(self) -> Finding:
        egonet, excess = self.standing.egonet, self.excess
        claim = Claim("habit" if len(self.steps) <= 2 else PATTERN, egonet.nodes)
        ego = claim.node("ego", egonet.ego)
        repeated = len(self.steps) == 1 and isinstance(excess.item, int)
        fact, expected = self._repeats(claim, ego) if repeated else self._through(claim, ego)
        claim.figure("expected", excess.expected, None if excess.sampled else expected)
        if 0 < excess.expected < LEAST_SHOWN:
            claim.score("under", LEAST_SHOWN)
        claim.score("log_chance", excess.log_chance)
        peers, rate = f"other {plural_of(egonet.peer_noun)}", rounded(excess.expected)
        item = egonet.nodes.keys[excess.item] if isinstance(excess.item, int) else excess.item
        return claim.said(
            sentence(f"{fact}. At the rate of {peers} it would be {rate}."),
            topic=("habit", egonet.nodes.keys[egonet.ego], item),
            news=True,
        )

    def _repeats(self, claim: Claim, ego: str) -> tuple[str, str]:
        """Parallel relationships with one node: the words, and Cypher for the peers' rate."""
        ties, (step,), item = self.standing.ties, self.steps, self.excess.item
        assert isinstance(item, int)
        other, path, own = claim.node("other", item), (step.leg,), self.standing.egonet.ego
        whole = ties.relationships(claim, ties.along(own, step), ego)
        count = claim.figure(
            "part", self.excess.count, ties.paths(ego, path, lambda end: f"{end} = {other}")
        )
        way = {1: "go to", -1: "come from", 0: "are with"}[step.direction]
        others = f"MATCH (n) WHERE {self._is_other('n', ego)}"
        draws = total(others, ties.paths("n", path))
        hits = ties.paths(other, reverse(path), lambda end: self._is_other(end, ego))
        return (
            f"{claim.name(own)} has {whole}, and {count:,} of them {way} {claim.name(item)}",
            f"toFloat(relationships) * {hits} / {draws}",
        )

    def _through(self, claim: Claim, ego: str) -> tuple[str, str]:
        """Neighbours that are or lead to one thing: the words, and Cypher for the peers' rate."""
        egonet, ties, (first, *rest) = self.standing.egonet, self.standing.ties, self.steps
        whole = ties.fact(claim, ties.along(egonet.ego, first), ego, named=False)
        thing, clauses, end = self._things(claim, ego)
        near = end
        for place, step in enumerate(rest[::-1]):
            far = f"m_{place}"
            clauses += f" {ties.seen.paths(near, reverse((step.leg,)), far)} WITH DISTINCT {far}"
            near = far
        middles = claim.let("middles", collect(clauses, near))
        out, back = (first.leg,), reverse((first.leg,))
        reached = f"EXISTS {{ {ties.seen.paths('m', back, 'n', f'n = {ego}')} }}"
        count = claim.figure("part", self.excess.count, how_many(middles, reached, "m"))
        returning = isinstance(self.excess.item, int) and [s.number for s in rest] == [
            first.reverse
        ]
        hitting = every(self._is_other("n", ego), f"n <> {end}" if returning else None)
        hits = distinct(f"UNWIND {middles} AS m {ties.seen.paths('m', back, 'n', hitting)}", "m, n")
        others = f"MATCH (n) WHERE {self._is_other('n', ego)}"
        draws = distinct(f"{others} {ties.seen.paths('n', out, 'm')}", "m, n")
        part = self._part(claim, f"{count:,} of them", thing)
        return f"{whole}, and {part}", f"toFloat(neighbours) * {hits} / {draws}"

    def _things(self, claim: Claim, ego: str) -> tuple[str, str, str]:
        """What is reached: its words, and Cypher clauses that bind it with their variable."""
        egonet, item = self.standing.egonet, self.excess.item
        if isinstance(item, int):
            return claim.name(item), "", claim.node("other", item)
        (name, value), seen = item, self.standing.ties.seen
        holding = expressions.any_of(
            f"({seen.of_main('n', label)} AND {cypher.literal(value)} IN {values})"
            for label, encodings in category_encodings(egonet.steps.graph).items()
            for own in encodings
            if own.name == name
            for values in [expressions.value(expressions.stored("n", own), own, "n")]
        )
        thing = f"{noun_of(name)} {value}"
        if len(self.steps) > 1:
            thing = distinctive_of(egonet, self.excess).thing(egonet)
        return claim.quote(thing), f"MATCH (n) WHERE {holding} AND n <> {ego}", "n"

    def _part(self, claim: Claim, some: str, thing: str) -> str:
        """`Tom Hanks acted in 4 of them`."""
        egonet, ties, (first, *rest) = self.standing.egonet, self.standing.ties, self.steps
        if not rest:
            return f"{some} have {thing}"
        if len(rest) == 1:
            return ties.clause(claim, self.numbered.all[rest[0].reverse], thing, some, several=True)
        middle = egonet.wording.labels(egonet.label, [first.name])[0]
        pattern = egonet.wording.pattern(middle, [step.name for step in rest])
        return f"{some} lead to {thing} ({claim.quote(pattern)})"

    def _is_other(self, variable: str, ego: str) -> str:
        return every(self.standing.is_peer(variable), f"{variable} <> {ego}")
