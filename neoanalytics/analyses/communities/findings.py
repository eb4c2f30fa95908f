"""The findings of `communities`."""

from collections.abc import Sequence
from dataclasses import dataclass

from scipy import sparse

from neoanalytics.analyses.communities.method.search import Found
from neoanalytics.analyses.communities.parts import Part
from neoanalytics.findings import Finding
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.language.words import counted, percent
from neoanalytics.results.claims import Claim
from neoanalytics.results.phrases import marked_by, some_of
from neoanalytics.store.proofs import Links, collect, over, rows

_PORTRAITS, _EXAMPLES, _PAIR = 3, 3, 2


@dataclass(frozen=True, eq=False)
class Teller:
    graph: AttributedGraph
    parts: Sequence[Part]
    found: Found
    between: sparse.csr_array

    def findings(self, significant: bool, modularity: float) -> list[Finding]:
        real = [part for part in self.parts if part.id != self.found.rest]
        if len(real) == 1:
            return [self._none("one_community", "are not divided: there is only one community")]
        if real and real[0].size == _PAIR:
            return [self._none("only_pairs", "form no communities: at most, they come in pairs")]
        if not significant:
            shuffled = "shuffled, their links and attributes would split as well"
            return [self._none("no_communities", f"form no communities beyond chance: {shuffled}")]
        telling = sorted(real, key=lambda part: -part.size * (1 + bool(part.traits)))
        portraits = map(self._portrait, telling[:_PORTRAITS])
        return [self._overview(real, modularity), *portraits, *self._closest()]

    def _none(self, kind: str, said: str) -> Finding:
        nodes = self.graph.nodes
        claim = Claim(kind, nodes)
        everyone = rows(f"MATCH (n) WHERE {Links(self.graph).node('n')}")
        size = claim.figure("nodes", len(nodes), everyone)
        return claim.said(f"The {counted(size, nodes.noun())} {said}.")

    def _overview(self, real: list[Part], modularity: float) -> Finding:
        nodes, links = self.graph.nodes, Links(self.graph)
        claim = Claim("communities", nodes)
        of = claim.assignment("community_of", self.found.labels)
        everyone = claim.let("everyone", collect(f"MATCH (n) WHERE {links.node('n')}", "n"))
        rest = -1 if self.found.rest is None else self.found.rest
        grouped = f"UNWIND {everyone} AS n WITH {of('n')} AS x, count(*) AS x_size"
        sizes = claim.let("sizes", collect(f"{grouped} WHERE x <> {rest}", "x_size"))
        placed = claim.figure("nodes", sum(part.size for part in real), over(sizes, "sum(x)"))
        count = claim.figure("communities", len(real), f"size({sizes})")
        low = claim.figure("smallest", real[-1].size, over(sizes, "min(x)"))
        high = claim.figure("largest", real[0].size, over(sizes, "max(x)"))
        spread = f"{low:,} each" if low == high else f"{low:,} to {high:,}"
        opening = (
            f"{counted(placed, nodes.noun())} fall into {counted(count, 'community')} of {spread}"
        )
        if not self.graph.edge_count:
            return claim.said(f"{opening}, by their attributes alone.", news=True)
        staying = links.share(everyone, f"{of('n')} = {of('m')}")
        inside = claim.figure("inside", float(self.between.trace() / self.between.sum()), staying)
        kept = f"{percent(inside)} of their links stay inside one"
        if self.found.evidence.in_properties:
            said = f"{opening}, by their attributes alone: {kept}, but that may be chance."
            return claim.said(said, news=True)
        expected = claim.score("by_chance", max(inside - claim.score("modularity", modularity), 0))
        said = f"{opening}: {kept}, where chance would keep {percent(expected)}."
        return claim.said(said, news=True)

    def _portrait(self, part: Part) -> Finding:
        nodes, links = self.graph.nodes, Links(self.graph)
        claim = Claim("community", nodes)
        group, noun = claim.group("members", part.rows), nodes.noun(part.rows)
        opening = (
            f"Community {claim.score('community', part.id)} has "
            f"{counted(claim.size('size', group), noun)}, "
            f"such as {some_of(claim, part.rows, min(part.size, _EXAMPLES), None)}"
        )
        if part.traits:
            marks = marked_by(claim, self.graph, group, part.traits, noun)
            return claim.said(f"{opening}, and is marked by {marks}.", news=True)
        if part.inside is None:
            return claim.said(f"{opening}.")
        staying = links.share(group.variable, group.has("m"))
        inside = percent(claim.figure("inside", part.inside, staying))
        return claim.said(f"{opening}; {inside} of their links are to each other.", news=True)

    def _closest(self) -> list[Finding]:
        pairs = [(part, touch) for part in self.parts for touch in part.touches[:1]]
        if len(pairs) < 3 or self.found.evidence.in_properties:
            return []
        one, touch = max(pairs, key=lambda pair: pair[1].links)
        other, claim = self.parts[touch.id], Claim("touching", self.graph.nodes)
        first, second = (
            f"{claim.score('community', own.id)} (around {claim.name(own.rows[0])})"
            for own in (one, other)
        )
        members, others = claim.group("members", one.rows), claim.group("others", other.rows)
        joining = Links(self.graph).ends(members.variable, others.has("m"))
        links = counted(claim.figure("links", touch.links, joining), "link")
        return [claim.said(f"Communities {first} and {second} touch most, by {links}.")]
