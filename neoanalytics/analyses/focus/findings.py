"""The headlines and notes of `focus`."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from neoanalytics.analyses.focus.traits import exemplar_traits
from neoanalytics.analyses.focus.words import Words
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.language.words import counted, joined, listing, plural_of
from neoanalytics.results.traits import Trait, in_sentence

if TYPE_CHECKING:
    from neoanalytics.analyses.focus.method import Clustering
    from neoanalytics.analyses.focus.method.explanation import Cluster

_NAMED = 3
_ENOUGH = 5


def headlines(clustering: "Clustering", traits: Sequence[Sequence[Trait]]) -> list[str]:
    """`traits` are those of the clusters that are shown. Chance clusters get no sentence."""
    real = [pair for pair in zip(clustering.clusters, traits, strict=False) if pair[0].significant]
    graph, exemplars = clustering.graph, clustering.exemplars
    theirs = bool(real) and len(real[0][0].exemplars) > 0
    sentences = [_basis(clustering, theirs)] if len(exemplars) > 1 else []
    if real:
        sentences.append(_first_group(clustering, *real[0]))
    elif not sentences:
        sentences.append("Nothing beyond chance: no well-linked group agrees in this focus.")
    elif clustering.alike_in:
        sentences.append("No well-linked group around them goes beyond chance.")
    if len(alike := clustering.ranking.nodes[:_NAMED]):
        names = joined(graph.nodes.shown(alike))
        if theirs or clustering.alike_in or len(exemplars) == 1:
            sentences.append(f"Most like {'them' if len(exemplars) > 1 else 'it'}: {names}.")
        else:
            sentences.append(f"Nearest to them all the same: {names}.")
    sentences += _misfit(graph, [cluster for cluster, _ in real])
    if len(real) > 1:
        largest = max(real[1:], key=lambda pair: len(pair[0].members))
        count = counted(len(real) - 1, "more group agrees", "more groups agree")
        which = ":" if len(real) == 2 else ". The largest is"
        sentences.append(f"{count} in the same attributes{which} {_group(graph, *largest)}.")
    return sentences


def members_of(graph: AttributedGraph, members: Ints) -> str:
    """The best-linked few, and how many more there are."""
    best = members[np.argsort(-graph.degrees[members], kind="stable")[:_NAMED]]
    return listing(graph.nodes.shown(best) + [""] * (len(members) - len(best)), _NAMED)


def _basis(clustering: "Clustering", grouped: bool) -> str:
    """What the exemplars have in common, and so what the answer rests on."""
    exemplars, alike = clustering.exemplars, clustering.alike_in
    noun = clustering.graph.nodes.noun(exemplars)
    these, kind = f"These {counted(len(exemplars), noun)}", plural_of(noun)
    shared = in_sentence([trait for _, trait in exemplar_traits(clustering)], noun)
    by_focus = grouped and not clustering.clusters[0].by_ties
    words, names = Words(clustering.graph.attributes), clustering.steering.focus.names
    if by_focus or ("attributes" in alike and shared):
        if shared:
            return f"{these} share {shared}."
        return f"{these} are compared in {joined([words.phrase(n) for n in names[:_NAMED]])}."
    if "ties" in alike:
        little = "no single attribute" if "attributes" in alike else "no attribute beyond chance"
        closer = f"they are closer to each other than random {kind} are"
        return f"{these} share {little}, so their ties were used: {closer}."
    if alike:
        return f"{these} share no single attribute, but are alike in their values as a whole."
    though = f" They do share {shared}." if shared else ""
    few = " So few are hard to judge by." if len(exemplars) < _ENOUGH else ""
    return (
        f"Nothing beyond chance: {counted(len(exemplars), noun)} picked at random can be as alike "
        f"as these, in attributes and in ties.{though}{few}"
    )


def _first_group(clustering: "Clustering", cluster: "Cluster", traits: Sequence[Trait]) -> str:
    group = _group(clustering.graph, cluster, traits)
    held, given = len(cluster.exemplars), len(clustering.exemplars)
    if not held:
        return f"The largest well-linked group that agrees in the focus is {group}."
    if cluster.by_ties:
        return f"Their ties put them in a group of {group}."
    if held == given:
        return f"{'It is' if given == 1 else 'They are'} in a group of {group}."
    return f"{counted(held, 'of them is', 'of them are')} in a group of {group}."


def _group(graph: AttributedGraph, cluster: "Cluster", traits: Sequence[Trait]) -> str:
    members, noun = cluster.members, graph.nodes.noun(cluster.members)
    (centre,) = graph.nodes.shown([members[graph.degrees[members].argmax()]])
    marks = f", marked by {in_sentence(traits, noun)}" if traits else ""
    return f"{counted(len(members), noun)} around {centre}{marks}"


def _misfit(graph: AttributedGraph, clusters: "Sequence[Cluster]") -> list[str]:
    """The farthest outlier of the first cluster that has one."""
    odd = [
        (place, node, deviations[0])
        for place, cluster in enumerate(clusters)
        for node, deviations in cluster.outliers.items()
        if deviations
    ]
    if not odd:
        return []
    place, node, deviation = odd[0]
    group = "another such group" if place else "that group"
    others = len({node for _, node, _ in odd}) - 1
    rest = (
        f" There {'is' if others == 1 else 'are'} {counted(others, 'more outlier')}."
        if others
        else ""
    )
    contrast = Words(graph.attributes).contrast(deviation)
    return [f"{graph.nodes.shown([node])[0]} is tied into {group} but {contrast}.{rest}"]


def notes(clustering: "Clustering", parameters: Mapping[str, Any]) -> list[str]:
    """What qualifies the answer, and the options that would change it."""
    graph, steering, found = clustering.graph, clustering.steering, []
    if not steering.focus.names:
        found.append("The exemplars have no attribute in common, so their ties were used.")
    elif not steering.significant and "attributes" not in clustering.alike_in:
        found.append(
            "What the exemplars have in common could be chance. More of them make the focus surer."
        )
    numeric = graph.attributes.names[: graph.attributes.numeric_count]
    focused = np.isin(numeric, steering.focus.names)
    if np.isnan(graph.attributes.numeric[:, focused]).any() and not parameters["as_published"]:
        found.append(
            "`focus` compares nodes on the numbers they have. A missing one never deviates."
        )
    if parameters["local"]:
        found.append(f"Read {len(graph.nodes):,} of {counted(graph.node_count, 'node')}.")
    placed = {node for cluster in clustering.clusters for node in cluster.exemplars.tolist()}
    left = graph.nodes.shown([node for node in clustering.exemplars if node not in placed])
    if not clustering.clusters and steering.focus.names:
        found.append(
            "No well-linked group agrees in this focus. If nodes of this kind are linked only "
            "through others, join them with --about or --via. A smaller --gamma asks for less "
            "agreement."
        )
    elif clustering.clusters and left:
        found.append(
            f"In no cluster: {listing(left)}. --keep-exemplars puts every exemplar in one."
        )
    return found + _draws(clustering.ranking.scores[: parameters["ranking"] or None])


def _draws(scores: Floats) -> list[str]:
    """A note if the ranking ends in a long run of equal scores."""
    equal = np.count_nonzero(np.isclose(scores, scores[-1:], 0, 1e-12)) if len(scores) else 0
    if equal < max(_NAMED, len(scores) / 10):
        return []
    which = "All" if equal == len(scores) else "The last"
    return [f"{which} {equal:,} of the ranking tie: nothing tells them apart, so keys order them."]
