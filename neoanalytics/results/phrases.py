"""Parts of sentences that many commands share. Each puts its names and numbers into a claim."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.mentions import recording
from neoanalytics.language.words import joined, noun_of
from neoanalytics.results.claims import Claim
from neoanalytics.results.traits import Trait, in_sentence
from neoanalytics.store import conditions
from neoanalytics.store.proofs import Group, Links, among_label_sets, every, mean_of


def some_of(claim: Claim, first: Ints, count: int, counting: str | None, most: int = 3) -> str:
    """The `first` few of `count` nodes: `Ann, Bob and 7 more`. `counting` gives `count`."""
    names = claim.names(first[:most])
    if count > len(names):
        rest = claim.figure("more", count - len(names), counting and f"{counting} - {len(names)}")
        names.append(f"{rest:,} more")
    return joined(names)


def marked_by(
    claim: Claim,
    graph: AttributedGraph,
    group: Group,
    traits: Sequence[Trait],
    noun: str = "node",
    most: int = 2,
) -> str:
    """What follows `marked by`: each trait, with its share in `group` and in the rest of `graph`.

    A part of a graph will do, if it holds the group.
    """
    told = []
    for trait in traits[:most]:
        attribute = attribute_of(graph, trait)
        told.append(replace(trait, others=_noun_for(graph, attribute)))
        applies, has = applying(graph, attribute), holding(graph, trait)
        inside = f"UNWIND {group.variable} AS n WITH n WHERE {applies}"
        outside = every(Links(graph).node("n"), f"NOT {group.has('n')}", applies)
        claim.figure("share", trait.share, mean_of(inside, has))
        claim.figure("elsewhere", trait.elsewhere, mean_of(f"MATCH (n) WHERE {outside}", has))
        phrase_of(claim, graph, trait)
    return in_sentence(told, noun, most)


def phrase_of(claim: Claim, graph: AttributedGraph, trait: Trait) -> str:
    """A trait without its shares, such as `price 20 or more`."""
    with recording() as heard:
        graph.attributes.phrase(attribute_of(graph, trait))
    claim.mention(heard)
    if trait.span is not None and graph.attributes.kind_of(trait.span[0]) == "number":
        for name, end in zip(("at_least", "under"), trait.span[1:], strict=True):
            if math.isfinite(end):
                claim.score(name, end)
    return claim.quote(trait.phrase)


def attribute_of(graph: AttributedGraph, trait: Trait) -> int:
    if trait.span is not None:
        return trait.span[0]
    first = graph.attributes.numeric_count
    return first + int(np.flatnonzero(graph.attributes.names[first:] == trait.attribute)[0])


def holding(graph: AttributedGraph, trait: Trait, variable: str = "n") -> str:
    """Cypher: the node has the trait."""
    if trait.span is None:
        return conditions.has(graph, attribute_of(graph, trait), variable)
    attribute, *ends = trait.span
    bounds = [own for own in zip((">=", "<"), ends, strict=True) if math.isfinite(own[1])]
    return every(*(conditions.compared(graph, attribute, *own, variable) for own in bounds))


def applying(graph: AttributedGraph, attribute: int, variable: str = "n") -> str:
    """Cypher: the node is of a type that has the attribute's property."""
    sets, known = graph.attributes.label_sets_with(attribute), graph.attributes.held_by
    return "true" if len(sets) == len(known) else among_label_sets(variable, sets, known)


def _noun_for(graph: AttributedGraph, attribute: int) -> str:
    """What to call the nodes that an attribute applies to. Empty if their types are unknown."""
    model = graph.nodes.model
    if not model.labels:
        return ""
    labels = set(map(model.main, graph.attributes.label_sets_with(attribute)))
    return noun_of(labels.pop() if len(labels) == 1 else None)
