"""The findings of `summarize`."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from neoanalytics.analyses.summarize.parts import Supernode, Unmerged
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.language.words import counted, joined, percent
from neoanalytics.results.claims import Claim
from neoanalytics.results.contrasts import Several, called
from neoanalytics.results.node_words import is_mixed
from neoanalytics.results.phrases import attribute_of, marked_by
from neoanalytics.results.traits import Trait
from neoanalytics.stats import LEVEL
from neoanalytics.store.proofs import Links, collect, how_many, over, with_label_sets

_SEARCHED = 30  # smaller groups are no picture of the graph
_PORTRAITS, _DIFFERENCES = 3, 2


@dataclass(frozen=True, eq=False)
class Teller:
    graph: AttributedGraph
    supernodes: Sequence[Supernode]
    members: Sequence[Ints]
    supernode: Ints

    def findings(self, kept: float, unmerged: Sequence[Unmerged], tied: int) -> list[Finding]:
        """`kept` is a share of the attributes' variance. `tied` are as odd as the first."""
        odd = self._oddest(unmerged[0], tied) if unmerged else []
        return [self._overview(kept), *self._portraits(), *odd]

    def _overview(self, kept: float) -> Finding:
        nodes, sizes = self.graph.nodes, np.bincount(self.supernode)
        claim, noun, merged = Claim("summary", nodes), nodes.noun(), sizes[sizes > 1]
        of = claim.assignment("group_of", self.supernode)
        grouped = f"MATCH (n) WHERE {Links(self.graph).node('n')} WITH {of('n')} AS x, count(*)"
        every = claim.let("sizes", collect(f"{grouped} AS x_size", "x_size"))
        everyone = counted(claim.figure("nodes", len(nodes), over(every, "sum(x)")), noun)
        if not len(merged):
            return claim.said(f"None of the {everyone} was merged with another.")
        several = claim.let("merged", f"[x IN {every} WHERE x > 1]")
        count = claim.figure("groups", len(merged), f"size({several})")
        low = claim.figure("smallest", int(merged.min()), over(several, "min(x)"))
        high = claim.figure("largest", int(merged.max()), over(several, "max(x)"))
        span = f"{low:,}" if low == high else f"{low:,} to {high:,}"
        text = f"The {everyone} fold into {counted(count, 'linked group')} of {span}"
        if alone := len(sizes) - count:
            claim.figure("alone", alone, f"size({every}) - size({several})")
            text += f", and {alone:,} {'stays' if alone == 1 else 'stay'} alone"
        if any(found.traits for found in self.supernodes):
            share = percent(claim.score("kept", max(kept, 0)))
            text += f". That keeps {share} of the variation in their properties"
        return claim.said(f"{text}.")

    def _portraits(self) -> list[Finding]:
        """The largest group, then the next ones that something marks, each for another reason."""
        largest = [found for found in self.supernodes[:_SEARCHED] if found.size > 1]
        marks = [self._marks(found) for found in largest]
        told: list[Finding] = []
        reasons: set[str] = set()
        for number, traits in enumerate(marks):
            is_new = traits[0].attribute not in reasons if traits else not any(marks)
            if len(told) < _PORTRAITS and (is_new or not told):
                reasons.update(trait.attribute for trait in traits[:1])
                told.append(self._portrait(number, traits))
        return told

    def _marks(self, found: Supernode) -> list[Trait]:
        """Traits that a random group would hardly have, all of which concern the same types.

        Among several types, those are told of which the most members are set apart.
        """
        pairs = zip(found.traits, found.evidence, strict=True)
        firm = [(trait, counts) for trait, counts in pairs if counts.chance <= LEVEL]
        firm.sort(key=lambda pair: (pair[0].elsewhere - pair[0].share) * pair[1].members)
        sets = [self.graph.attributes.label_sets_with(counts.attribute) for _, counts in firm]
        return [trait for (trait, _), own in zip(firm, sets, strict=True) if own == sets[0]]

    def _portrait(self, number: int, traits: list[Trait]) -> Finding:
        graph, nodes, rows = self.graph, self.graph.nodes, self.members[number]
        claim = Claim("supernode", nodes)
        group = claim.group("members", rows)
        members = Several(claim, graph, rows, group.variable)
        opening = f"Group {claim.score('group', number)} has {members.make_up()}"
        inner = np.diff(graph.adjacency[rows][:, rows].indptr)
        middle, links = rows[inner.argmax()], Links(graph)
        centre = claim.name(middle, labelled=is_mixed(nodes))
        if traits:
            concerned = rows[graph.attributes.applies(attribute_of(graph, traits[0]))[rows]]
            noun, subject = nodes.noun(concerned), "is"
            if len(concerned) < len(rows):
                sets = np.bincount(nodes.label_set[concerned], minlength=len(nodes.label_sets)) > 0
                count = members.of_sets("concerned", sets)
                whom = f"{count:,} of them" if noun == "node" else f"its {counted(count, noun)}"
                subject = f"{whom} {'is' if count == 1 else 'are'}"
            marks = marked_by(claim, graph, group, traits, noun)
            said = f"{opening}, around {centre}, and {subject} marked by {marks}."
            return claim.said(said, news=True)
        if not links.provable:
            return claim.said(f"{opening}, around {centre}.")
        near = how_many(links.neighbours(claim.node("centre", middle)), group.has("n"))
        count = claim.figure("linked", int(inner.max()), near)
        return claim.said(f"{opening}, with {centre} linked to {count:,} of the others.")

    def _oddest(self, odd: Unmerged, tied: int) -> list[Finding]:
        """The node that is least like its neighbours, if that shows in a count or a median."""
        graph, nodes, links = self.graph, self.graph.nodes, Links(self.graph)
        node, holding = nodes.find(odd.id), graph.attributes.holding
        alike = np.ones(len(nodes.label_sets), bool)
        if holding is not None:
            alike = (holding == holding[nodes.label_set[node]]).all(axis=1)
        rows = graph.neighbours(node)[alike[nodes.label_set[graph.neighbours(node)]]]
        if not (columns := self._telling(node, rows, odd.columns)):
            return []
        claim = Claim("unmerged", nodes)
        own = Several(claim, graph, np.array([node]), f"[{(bound := claim.node('odd', node))}]")
        if links.provable:
            near = f"UNWIND {links.neighbours(bound)} AS n WITH n"
            found = collect(f"{near} WHERE {with_label_sets('n', nodes, alike)}", "n")
            others = Several(claim, graph, rows, claim.let("others", found))
        else:
            others = Several.chosen(claim, graph, "others", rows)
        name, count = claim.name(node, labelled=is_mixed(nodes)), others.size("neighbours")
        whom = counted(count, f"neighbouring {nodes.noun(rows)}")
        if count == 1:
            whom = f"one neighbouring {nodes.noun(rows)}, {claim.name(rows[0])},"
        ways = joined([self._difference(own, others, column) for column in columns])
        text = f"{name} stays alone, being unlike the {whom} in having {ways}."
        if tied:
            more = counted(claim.score("as_unlike", tied), "other stands", "others stand")
            text += f" {more} out just as much."
        return [claim.said(text)]

    def _telling(self, node: int, others: Ints, columns: Sequence[int]) -> list[int]:
        """The first few of `columns` in which a node differs from `others`, one a property."""
        attributes = self.graph.attributes
        first: dict[str, int] = {}
        for column in columns if len(others) else ():
            if column < attributes.numeric_count:
                own, values = attributes.numeric[node, column], attributes.numeric[others, column]
                if np.isnan(values).all() or np.nanmedian(values) == own:
                    continue
            first.setdefault(attributes.encoding_of(column).name, column)
        return list(first.values())[:_DIFFERENCES]

    def _difference(self, own: Several, others: Several, column: int) -> str:
        """`age 100 (against their median of 31)`, or `no town west (which 5 of them have)`."""
        attributes, single = self.graph.attributes, len(others.rows) == 1
        phrase = called(own.claim, attributes, column)
        if column < attributes.numeric_count:
            value, usual = others.beside_median(own, column)
            return f"{phrase} {value} (against {usual if single else f'their median of {usual}'})"
        sign, count = "" if own.holders("has", column) else "no ", others.holders("holders", column)
        if single:
            return f"{sign}{phrase}"
        theirs = f"{count:,} of them {'has' if count == 1 else 'have'}" if count else "none has"
        return f"{sign}{phrase} (which {'all have' if count == len(others.rows) else theirs})"
