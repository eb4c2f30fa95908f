"""The findings of `describe`."""

from collections.abc import Sequence
from dataclasses import dataclass

from neoanalytics.analyses.describe.method.outcome import Described
from neoanalytics.analyses.describe.query import members_query
from neoanalytics.analyses.describe.words import in_words
from neoanalytics.analyses.score.method.chance import Chance
from neoanalytics.findings import Finding
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.mentions import recording
from neoanalytics.language.words import counted, percent, plural_of
from neoanalytics.query.expression import alternatives, conditions
from neoanalytics.results.base import MOST_HEADLINES
from neoanalytics.results.claims import Claim
from neoanalytics.results.phrases import some_of
from neoanalytics.store.proofs import Links, collect

_MENTIONS = 6  # a sentence with more conditions cannot be followed
_NAMED = 2


@dataclass(frozen=True, eq=False)
class Teller:
    graph: AttributedGraph
    found: Sequence[Described]
    chances: Sequence[Chance | None]

    def findings(self, searched: bool) -> list[Finding]:
        """Unless it was `searched` for, the one community is that of the user's query."""
        real = [place for place, own in enumerate(self.found) if own.significant]
        nouns = plural_of(self.graph.nodes.noun())
        if not self.found:
            claim = Claim("no_groups")
            text = f"No dense group of {claim.quote(nouns)} can be told from the rest"
            return [claim.said(f"{text} by its attributes.")]
        if real:
            brief = [place for place in real if _is_brief(self.found[place])]
            best = sorted(brief or real, key=self._is_ordinary)
            return [self._described(place) for place in best[:MOST_HEADLINES]]
        claim = Claim("no_descriptions", self.graph.nodes)
        if not searched:
            _, size = self._selected(claim, self.found[0])
            text = f"The query selects {size}, with no more links among them than chance gives."
            return [claim.said(text)]
        text = (
            f"Nothing beyond chance is listed, since groups of {claim.quote(nouns)} can be "
            "described as well when attributes are shuffled among them."
        )
        return [claim.said(text)]

    def _is_ordinary(self, place: int) -> bool:
        return (chance := self.chances[place]) is not None and not chance.significant

    def _selected(self, claim: Claim, found: Described) -> tuple[str, str]:
        """The variable for the nodes that the description selects in Neo4j, and their count."""
        members = claim.let("members", f"COLLECT {{ {members_query(self.graph, found.query)} }}")
        size = claim.figure("size", len(found.members), f"size({members})")
        return members, counted(size, self.graph.nodes.noun(found.members))

    def _described(self, place: int) -> Finding:
        graph, found, links = self.graph, self.found[place], Links(self.graph)
        claim = Claim("described_group", graph.nodes)
        members, size = self._selected(claim, found)
        fit = self._fit(claim, place)
        own = claim.figure("density", found.density, _density(links, members, f"m IN {members}"))
        everyone = collect(f"MATCH (n) WHERE {links.node('n')}", "n")
        overall = claim.figure(
            "overall",
            2 * graph.edge_count / (graph.node_count * (graph.node_count - 1)),
            _density(links, claim.let("everyone", everyone)) if links.provable else None,
        )
        first = found.members[(-graph.degrees[found.members]).argsort(kind="stable")]
        names = some_of(claim, first, len(first), f"size({members})", _NAMED)
        text = (
            f"The {size} {fit} are closely linked ({percent(own)} of their pairs, against "
            f"{percent(overall)} of all pairs): {names}."
        )
        if self._is_ordinary(place):
            return claim.said(f"{text} A random connected group can be as close, though.")
        return claim.said(text, news=True)

    def _fit(self, claim: Claim, place: int) -> str:
        found, attributes = self.found[place], self.graph.attributes
        rule = found.query if _is_brief(found) else alternatives(found.query)[0]
        with recording() as heard:
            words = claim.quote(in_words(rule, attributes))
        claim.mention(heard)
        for condition, _ in conditions(rule):
            if attributes.kind_of(condition.attribute) == "number":
                exact = int(condition.value) + condition.rest if condition.rest else condition.value
                claim.score("threshold", exact)
        if _is_brief(found):
            return words
        return f"of community {claim.score('community', place)}, such as those {words},"


def _is_brief(found: Described) -> bool:
    return len(list(conditions(found.query))) <= _MENTIONS


def _density(links: Links, members: str, test: str | None = None) -> str | None:
    ends = links.ends(members, test)
    return ends and f"toFloat({ends}) / (size({members}) * (size({members}) - 1))"
