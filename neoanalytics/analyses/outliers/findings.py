"""The findings of `outliers`: one for each way of standing out, so that a batch is said once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neoanalytics.analyses.outliers.method.checks import FEWEST_PEERS, Check, Facts
from neoanalytics.analyses.outliers.method.ranking import Peers
from neoanalytics.analyses.outliers.proofs import Prover
from neoanalytics.analyses.outliers.reasons import Phrasing, spelt
from neoanalytics.findings import Finding
from neoanalytics.graph.encoding import EMBEDDING_PLACES
from neoanalytics.graph.mentions import recording
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, noun_of, plural_of
from neoanalytics.methods.signatures import Steps
from neoanalytics.model.joins import doubts_of
from neoanalytics.model.wording import Wording
from neoanalytics.results.claims import Claim
from neoanalytics.results.phrases import some_of
from neoanalytics.store.proofs import Seen, rows

_KINDS = {"value": "odd_value", "count": "odd_count", "missing": "missing_tie", "dense": "dense"}
_NAMED = 3


@dataclass(frozen=True, eq=False)
class Lead:
    """The nodes whose weightiest reason is one check, worst first."""

    phrasing: Phrasing
    peers: Peers
    check: Check
    facts: Facts
    """Those of the first node."""
    nodes: list[int]


@dataclass(frozen=True, eq=False)
class Teller:
    graph: TypedGraph
    groups: Sequence[Peers]
    about: str | None
    noun: str
    complete: bool
    """Whether the leads hold every node that stands out."""

    def findings(self, leads: Sequence[Lead]) -> list[Finding]:
        odd = [self._outlier(lead) for lead in leads if not lead.check.accrues]
        idle = [self._outlier(lead) for lead in leads if lead.check.accrues]
        return [*(odd or [self._nothing(but_idle=bool(idle))]), *idle]

    def _nothing(self, *, but_idle: bool) -> Finding:
        claim, sizes = Claim("no_outliers"), [len(peers.nodes) for peers in self.groups]
        everyone = rows(f"MATCH (n) WHERE {Seen.of(self.graph).labelled('n', self.about)}")
        size = claim.figure("nodes", sum(sizes), everyone)
        why = "no value, count of ties or dense neighbourhood is more unusual than chance allows"
        if max(sizes, default=0) < FEWEST_PEERS:
            why = "they are too few to show what is usual"
        but = ", except that some have no tie of one type yet" if but_idle else ""
        return claim.said(f"Nothing stands out among the {counted(size, self.noun)}{but}: {why}.")

    def _outlier(self, lead: Lead) -> Finding:
        check, phrasing, (first, *rest) = lead.check, lead.phrasing, lead.nodes
        claim = Claim("no_tie_yet" if check.accrues else _KINDS[check.kind], self.graph.nodes)
        name = claim.name(first, labelled=self.noun != phrasing.peer)
        Prover(claim, Seen.of(self.graph), phrasing.label, self.about, first, check).prove(
            lead.facts
        )
        with recording() as heard:
            text = f"{self._clause(lead, name)}."
        claim.mention(heard)
        _quote(claim, lead)
        if rest:
            names = some_of(claim, np.array(rest), len(rest), None, _NAMED - (len(rest) > _NAMED))
            least = ", at least," if not self.complete and len(rest) > _NAMED else ""
            alike = "stands out likewise" if len(rest) == 1 else "stand out likewise"
            text += f" {names}{least} {alike}."
        key = str(self.graph.nodes.keys[first])
        counts_ties = check.kind in ("count", "missing")
        topic = ("ties", key, check.routes[0].path[0][0]) if counts_ties else None
        return claim.said(
            text, topic=topic or (claim.kind, key, check.name), news=not check.accrues
        )

    def _clause(self, lead: Lead, name: str) -> str:
        """A count of neighbours is told with the type's own verb."""
        check, facts, phrasing = lead.check, lead.facts, lead.phrasing
        if check.form not in ("neighbours", "exactly one") or facts.value == 1:
            return f"{name} {phrasing.reason(check, facts)}"
        route = check.routes[0]
        step = next(own for own in self._wording.steps.all if own.leg == route.path[0])
        ends = counted(int(facts.value), noun_of(route.end))
        ties = self._wording.ties(step.name, name, ends, several=True)
        return f"{ties}, {phrasing.beside_count(check, facts)}"

    @cached_property
    def _wording(self) -> Wording:
        return Wording(Steps.of(self.graph, {*self.graph.symmetric, *doubts_of(self.graph)}))


def _quote(claim: Claim, lead: Lead) -> None:
    """The names and values in a reason, and the numbers that are neither those nor figures."""
    check, facts = lead.check, lead.facts
    words = [check.name, *(own for route in check.routes for own in (route.end, route.path[0][0]))]
    if check.unit in ("date", "time") or check.form == "category":
        words += [spelt(check, own) for own in (facts.value, facts.usual)]
    if check.unit in ("date", "time") and check.form == "number":
        words.append(spelt(check, facts.part))
    for word in filter(None, [*words, lead.phrasing.peer, plural_of(lead.phrasing.peer)]):
        claim.quote(word)
    if check.form == "embedding":
        claim.score("places", EMBEDDING_PLACES)
