"""Who leads a centrality, and why, in a sentence."""

from collections.abc import Sequence

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.language.words import counted, plural_of, sentence
from neoanalytics.model.wording import Wording
from neoanalytics.results.node_words import some
from neoanalytics.results.ranking import RankedNode, tied

_RARE = 20
"""A kind of path is rare if the whole graph has no more of them than this."""
_LEADS = {
    "contribution": "has the largest part in the graph's paths",
    "diversity": "has the most kinds of path",
    "similarity": "is most surrounded by others like it",
    "degree": "has the most relationships",
    "betweenness": "lies on the most shortest paths between others",
    "eigenvector": "is best linked to the well linked",
    "pagerank": "is where a random walk along the relationships is most often found",
}


def leader(
    measure: str,
    nodes: Sequence[RankedNode],
    scores: Floats,
    noun: str,
    wording: Wording,
    weight: str | None = None,
) -> str:
    """`nodes` are the best of all those with `scores`. A tie is said to be one."""
    table, best = wording.steps.graph.nodes, nodes[0]
    equal, among = tied(scores, best.score), counted(len(scores), noun)
    if equal == len(scores) > 1:
        return f"All {among} tie on {measure}, so their order means nothing."
    if equal > 1:
        first = table.find_all(node.id for node in nodes[:equal])
        names = some(table, first, equal, min(len(first), 3))
        return f"Of {among}, {names} tie for first on {measure}, in no order."
    place = table.find(best.id)
    name = table.shown([place], labelled=noun != table.noun(np.array([place])))[0]
    lead, count = _LEADS[measure], ""
    if measure in ("degree", "diversity"):
        count = f": {best.score:,.0f}, where a typical one has {np.median(scores):,.0f}"
    if measure == "degree" and weight:
        lead = f"has the largest sum of {weight} over its relationships"
        count = f": {best.score:,.10g}, where a typical one has {np.median(scores):,.10g}"
    if measure == "pagerank":
        count = f": {best.score / np.median(scores):,.1f} times as often as at a typical one"
    return f"Of {among}, {name} {lead}{count}.{_why(best, measure, wording)}"


def follower(node: RankedNode, measure: str, wording: Wording) -> str:
    return f"Next is {wording.steps.graph.nodes.shown_of(node.id)}.{_why(node, measure, wording)}"


def _why(node: RankedNode, measure: str, wording: Wording) -> str:
    """Its plainest fact, and for contribution the sequence that earns it most."""
    table = wording.steps.graph.nodes
    place = table.find(node.id)
    fact = wording.own_fact(place, f"this {table.noun(np.array([place]))}")
    if measure != "contribution" or not node.sequences:
        return f" {sentence(fact)}." if fact else ""
    best = max(node.sequences, key=lambda reason: (round(reason.weight, 9), reason.count))
    total = round(best.count / best.weight)
    paths = wording.pattern(node.label, best.sequence)
    share = f"all {total:,}" if best.count == total else f"{best.count:,} of the {total:,}"
    earning = f"{share} paths {paths} start{'s' * (best.count == 1)} there"
    if total == 1:
        earning = f"the graph's only path {paths} starts there"
    if fact and len(best.sequence) == 1 and f"{best.count:,} " in fact:
        step = next(step for step in wording.steps.all if step.name == best.sequence[0])
        ties = total if step.direction else total // 2  # a symmetric tie is a path from each end
        return f" {sentence(fact)}, of {ties:,} such ties in all."
    return f" {sentence(fact)}, and {earning}." if fact else f" {earning[0].upper()}{earning[1:]}."


def busiest(node: RankedNode, among: Ints, wording: Wording) -> list[str]:
    """Who has the most relationships, if contribution's leader owes its place to rare paths."""
    graph, best = wording.steps.graph, next(iter(node.sequences), None)
    degrees = graph.degrees()[among]
    other = int(among[degrees.argmax()])
    if best is None or best.count > _RARE * best.weight or graph.nodes.keys[other] == node.id:
        return []
    name, nouns = graph.nodes.shown([other])[0], plural_of(graph.nodes.noun(among))
    return [
        f"Contribution favours rare kinds of path. By --measure degree, {name} leads the {nouns}, "
        f"with {counted(int(degrees.max()), 'relationship')}."
    ]
