"""The findings of `focus`. In a part of a graph, links are counted only where all were read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from neoanalytics.analyses.focus.method import Clustering
from neoanalytics.analyses.focus.method.explanation import Deviation
from neoanalytics.analyses.focus.traits import SharedNeighbour
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.language.words import counted, joined, plural_of
from neoanalytics.results.claims import Claim
from neoanalytics.results.contrasts import Several, called
from neoanalytics.results.phrases import attribute_of, marked_by
from neoanalytics.results.traits import Trait, in_sentence
from neoanalytics.store.proofs import Group, Links, every, how_many, mean_of, with_label_sets

_NAMED, _TRAITS = 3, 2
_ENOUGH = 5  # fewer exemplars seldom rule out chance
_EQUAL = 1e-12  # scores that differ by rounding alone


@dataclass(frozen=True, eq=False)
class Teller:
    clustering: Clustering
    traits: Sequence[Sequence[Trait]]
    """Of the first clusters, which are those that are listed."""
    shared: Sequence[Trait]
    """The traits of the exemplars."""

    def findings(self) -> list[Finding]:
        """Clusters that chance could have made get none."""
        clustering, count = self.clustering, len(self.clustering.exemplars)
        real = [place for place, own in enumerate(clustering.clusters) if own.significant]
        theirs = bool(real) and len(clustering.clusters[real[0]].exemplars) > 0
        told = [self._basis(theirs)] if count > 1 else []
        if real:
            told.append(self._first_group(real))
        elif not told:
            claim = Claim("no_group")
            said = f"Nothing beyond chance: no well-linked group agrees in {self._focus(claim)}."
            told.append(claim.said(said))
        elif clustering.alike_in:
            said = "No well-linked group around them goes beyond chance."
            told.append(Claim("no_group").said(said))
        told += self._most_alike(theirs or bool(clustering.alike_in) or count == 1)
        told += self._misfit(real)
        return told + ([self._other_groups(real[1:])] if len(real) > 1 else [])

    @property
    def graph(self) -> AttributedGraph:
        return self.clustering.graph

    def _basis(self, grouped: bool) -> Finding:
        """What the exemplars have in common, and so what the answer rests on."""
        rows, alike = self.clustering.exemplars, self.clustering.alike_in
        claim, noun = Claim("exemplars", self.graph.nodes), self.graph.nodes.noun(rows)
        group = claim.group("exemplars", rows)
        few = counted(claim.size("count", group), noun)
        traits = self.shared[:_TRAITS]
        by_focus = grouped and not self.clustering.clusters[0].by_ties
        if traits and (by_focus or "attributes" in alike):
            verb = "share" if all(trait.share == 1 for trait in traits) else "are marked by"
            marks = self._marks(claim, group, rows, traits)
            return claim.said(f"These {few} {verb} {marks}.", news=True)
        if by_focus:
            return claim.said(f"These {few} are compared in {self._focus(claim)}.")
        if "ties" in alike:
            little = (
                "no single attribute" if "attributes" in alike else "no attribute beyond chance"
            )
            text = (
                f"These {few} share {little}, so their ties were used: they are closer to each "
                f"other than random {plural_of(noun)} are{self._pairs(claim, group, rows)}."
            )
            return claim.said(text, news=True)
        if alike:
            text = f"These {few} share no single attribute, but their values as a whole are alike."
            return claim.said(text, news=True)
        text = (
            f"Nothing beyond chance{self._where}: {few} picked at random can be as alike as these, "
            "in attributes and in ties."
        )
        if shared := [trait for trait in traits if trait.share == 1]:
            text += f" They do share {self._marks(claim, group, rows, shared)}."
        return claim.said(text + (" So few are hard to judge by." if len(rows) < _ENOUGH else ""))

    def _pairs(self, claim: Claim, group: Group, rows: Ints) -> str:
        """How many pairs of exemplars are linked, if any is."""
        ends = Links(self.graph).ends(group.variable, group.has("m"))
        if ends is None or not (linked := self.graph.adjacency[rows][:, rows].nnz // 2):
            return ""
        claim.figure("linked_pairs", linked, f"{ends} / 2")
        size = f"size({group.variable})"
        pairs = claim.figure(
            "pairs", len(rows) * (len(rows) - 1) // 2, f"{size} * ({size} - 1) / 2"
        )
        if linked == pairs:
            return ", and all are linked to each other"
        verb = "is" if linked == 1 else "are"
        return f", and {linked:,} of their {pairs:,} pairs {verb} linked"

    def _first_group(self, real: list[int]) -> Finding:
        claim, cluster = Claim("group", self.graph.nodes), self.clustering.clusters[real[0]]
        members = claim.group("members", cluster.members)
        group, rows = self._group(claim, members, real[0]), self.clustering.exemplars
        if not (held := int(np.isin(rows, cluster.members).sum())):
            text = f"A well-linked group agrees in {self._focus(claim)}: {group}."
            return claim.said(text, news=True)
        claim.figure("held", held, how_many(claim.group("given", rows).variable, members.has("n")))
        if cluster.by_ties:
            whom = "them" if held == len(rows) else f"{held:,} of them"
            return claim.said(f"Their ties put {whom} in a group of {group}.", news=True)
        who = "It is" if held == 1 else "They are"
        if held < len(rows):
            who = counted(held, "of them is", "of them are")
        return claim.said(f"{who} in a group of {group}.", news=True)

    def _other_groups(self, places: list[int]) -> Finding:
        claim, clusters = Claim("other_groups", self.graph.nodes), self.clustering.clusters
        place = max(places, key=lambda own: len(clusters[own].members))
        count = counted(
            claim.score("groups", len(places)), "more group agrees", "more groups agree"
        )
        group = self._group(claim, claim.group("members", clusters[place].members), place)
        which = ":" if len(places) == 1 else ", such as one of"
        return claim.said(f"{count} in {self._focus(claim)}{which} {group}.", news=True)

    def _group(self, claim: Claim, members: Group, place: int) -> str:
        """`12 movies around Top Gun, marked by …`."""
        rows = self.clustering.clusters[place].members
        size = counted(claim.size("size", members), self.graph.nodes.noun(rows))
        text = f"{size} around {claim.name(rows[self.graph.degrees[rows].argmax()])}"
        traits = self.traits[place][:_TRAITS] if place < len(self.traits) else ()
        return f"{text}, marked by {self._marks(claim, members, rows, traits)}" if traits else text

    def _marks(self, claim: Claim, group: Group, rows: Ints, traits: Sequence[Trait]) -> str:
        graph, nodes, links = self.graph, self.graph.nodes, Links(self.graph)
        if not (ties := [trait for trait in traits if isinstance(trait, SharedNeighbour)]):
            told = [self._among(trait, rows) for trait in traits]
            return marked_by(claim, graph, group, told, nodes.noun(rows))
        _, kinds = nodes.set_types()
        peer = with_label_sets("n", nodes, np.isin(kinds, kinds[nodes.label_set[rows]]))
        inside = f"UNWIND {group.variable} AS n"
        outside = "MATCH (n) WHERE " + every(links.node("n"), peer, f"NOT {group.has('n')}")
        for tie in ties:
            claim.name(tie.neighbour, labelled=True)
            near = links.provable and links.neighbours(claim.node("shared", tie.neighbour))
            has = near and f"n IN {claim.let('tied', near)}"
            claim.figure("share", tie.share, mean_of(inside, has) if has else None)
            claim.figure("elsewhere", tie.elsewhere, mean_of(outside, has) if has else None)
        return in_sentence(ties, nodes.noun(rows))

    def _among(self, trait: Trait, rows: Ints) -> Trait:
        """A trait that says which of `rows` it concerns, if those are not all."""
        applies = self.graph.attributes.applies(attribute_of(self.graph, trait))[rows]
        return (
            trait if applies.all() else replace(trait, among=self.graph.nodes.noun(rows[applies]))
        )

    def _most_alike(self, real: bool) -> list[Finding]:
        """The head of the ranking, unless only their keys put those nodes before the rest."""
        ranking, several = self.clustering.ranking, len(self.clustering.exemplars) > 1
        if not len(best := ranking.nodes[:_NAMED]):
            return []
        level = int((ranking.scores[len(best) :] >= ranking.scores[len(best) - 1] - _EQUAL).sum())
        if level and np.ptp(ranking.scores) <= _EQUAL:
            return []
        claim = Claim("most_alike", self.graph.nodes)
        names = claim.names(best, labelled=None)
        opening = f"Most like {'them' if several else 'it'}" if real else "Still, nearest to them"
        text = f"{opening}{self._where}: {joined(names)}"
        if level:
            text += f", though {claim.score('level', level):,} more would do as well as the last"
        why = self._closeness(claim, int(best[0])) if several else ""
        return [claim.said(f"{text}. {names[0]} {why}." if why else f"{text}.", news=real)]

    def _closeness(self, claim: Claim, node: int) -> str:
        """A node's links to the exemplars, or else the neighbours that it shares with them."""
        graph, links, rows = self.graph, Links(self.graph), self.clustering.exemplars
        mine = graph.neighbours(node)
        direct, shared = np.isin(mine, rows), np.isin(mine, graph.adjacency[rows].indices)
        if not links.provable or not (direct.any() or (shared.any() and self._read([node]))):
            return ""
        given = claim.group("exemplars", rows)
        near = claim.let("near", links.neighbours(claim.node("first", node)))
        if direct.any():
            count = claim.figure("linked", int(direct.sum()), how_many(near, given.has("n")))
            return f"is linked to {count:,} of the exemplars"
        also = f"any(m IN {links.neighbours('n')} WHERE {given.has('m')})"
        count = claim.figure("shared", int(shared.sum()), how_many(near, also))
        total, noun = claim.figure("neighbours", len(mine), f"size({near})"), graph.nodes.noun(mine)
        own = counted(total, "neighbour" if noun in ("node", graph.nodes.noun(rows)) else noun)
        return f"has {own}, and shares {count:,} with the exemplars"

    def _misfit(self, real: list[int]) -> list[Finding]:
        """The farthest outlier of the first cluster that has one."""
        clusters, graph, links = self.clustering.clusters, self.graph, Links(self.graph)
        odd = [
            (place, node, deviations[0])
            for place in real
            for node, deviations in clusters[place].outliers.items()
            if deviations and deviations[0].attribute in self._columns
        ]
        if not odd:
            return []
        (place, node, deviation), claim = odd[0], Claim("misfit", graph.nodes)
        rows, bound = clusters[place].members, claim.node("outlier", node)
        group = claim.group("members", rows)
        members = Several(claim, graph, rows, group.variable)
        size = counted(members.size("size"), graph.nodes.noun(rows))
        which = "that group" if place == real[0] else f"cluster {claim.score('cluster', place)}"
        belongs, count = (
            "belongs by its ties with",
            int(np.isin(graph.neighbours(node), rows).sum()),
        )
        if count and links.provable and (self._read([node]) or self._read(rows)):
            claim.figure("linked", count, how_many(links.neighbours(bound), group.has("n")))
            belongs = f"is linked to {count:,} of"
        contrast = self._contrast(
            Several(claim, graph, np.array([node]), f"[{bound}]"), members, deviation
        )
        text = f"{claim.name(node)} {belongs} the {size} of {which}, but {contrast}."
        if others := len({own for at in real for own in clusters[at].outliers}) - 1:
            more = counted(claim.score("other_outliers", others), "more outlier")
            text += f" There {'is' if others == 1 else 'are'} {more}."
        return [claim.said(text, news=True)]

    def _contrast(self, own: Several, members: Several, deviation: Deviation) -> str:
        """`has city Rome, while all members have city Oslo`."""
        claim, attributes = own.claim, self.graph.attributes
        column = self._columns[deviation.attribute]
        usual = called(claim, attributes, column)
        if column < attributes.numeric_count:
            value, median = members.beside_median(own, column)
            return f"has {usual} {value}, while the members' median is {median}"
        count = members.holders("holders", column)
        holders = f"{count:,} of the members {'has' if count == 1 else 'have'}"
        holders = "all members have" if count == len(members.rows) else holders
        own.holders("has_it", column)
        if deviation.instead is None:
            return f"lacks {usual}, which {holders}"
        instead = self._columns[deviation.instead]
        own.holders("has_other", instead)
        return f"has {called(claim, attributes, instead)}, while {holders} {usual}"

    def _focus(self, claim: Claim) -> str:
        """The properties in focus, without values, since each group agrees in one of its own."""
        attributes, names = self.graph.attributes, self.clustering.steering.focus.names
        columns = [self._columns[name] for name in names if name in self._columns]
        encodings = [attributes.encoding_of(column) for column in columns]
        words = [
            attributes.phrase(column) if column < attributes.numeric_count else own.spoken()
            for column, own in zip(columns, encodings, strict=True)
        ]
        words = list(dict.fromkeys(words))
        named = [claim.quote(word) for word in words[:_NAMED]]
        return joined([*named, "more"] if len(words) > _NAMED else named) or "this focus"

    @property
    def _where(self) -> str:
        return " in the part that was read" if len(self.graph.nodes) < self.graph.node_count else ""

    def _read(self, rows: Ints | list[int]) -> bool:
        """Whether all links of these nodes are at hand."""
        return bool(self.graph.adjacency[rows].nnz == self.graph.degrees[rows].sum())

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {name: column for column, name in enumerate(self.graph.attributes.names)}
