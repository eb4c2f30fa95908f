"""Why a ranked node is like the exemplars, in facts that its owner can check."""

from typing import TYPE_CHECKING

import numpy as np

from neoanalytics.analyses.focus.traits import exemplar_traits
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.attributes import Attributes
from neoanalytics.language.words import counted, plural_of
from neoanalytics.methods.traits import Found

if TYPE_CHECKING:
    from neoanalytics.analyses.focus.method import Clustering

_NAMED = 2
_COMMONPLACE = 0.5
"""A value that more of the comparable nodes have is no reason."""


def reasons_for(clustering: "Clustering", nodes: Ints) -> list[str]:
    """For each node, what it has of the exemplars' values, and how it is linked to them."""
    graph, exemplars = clustering.graph, clustering.exemplars
    traits, reasons = exemplar_traits(clustering), []
    for node in nodes.tolist():
        held = [trait.phrase for found, trait in traits if _has(graph.attributes, node, found)]
        values = "; ".join(held[:_NAMED]) or _shared_values(graph, node, exemplars)
        clauses = filter(None, [values, _link(graph, node, exemplars)])
        reasons.append("; ".join(clauses) or "no tie or value in common")
    return reasons


def _has(attributes: Attributes, node: int, trait: Found) -> bool:
    if trait.attribute < attributes.numeric_count:
        return bool(trait.low <= attributes.numeric[node, trait.attribute] < trait.high)
    return bool(attributes.binary[node, trait.attribute - attributes.numeric_count])


def _shared_values(graph: AttributedGraph, node: int, exemplars: Ints) -> str:
    """The node's tag that says most: one that several exemplars have, and few others."""
    attributes = graph.attributes
    own = attributes.binary[[node]].indices
    holders = attributes.binary[exemplars][:, own].sum(axis=0)
    comparable = np.array(
        [attributes.comparable(attributes.numeric_count + tag) for tag in own.tolist()]
    )
    shares = attributes.frequency[own] * graph.node_count / comparable
    telling = np.flatnonzero((shares <= _COMMONPLACE) & (holders > 2 * shares * len(exemplars)))
    if not len(telling):
        return ""
    best = telling[np.argmin(holders[telling] * np.log(shares[telling]))]
    phrase = attributes.phrase(attributes.numeric_count + own[best])
    return f"{phrase}, like {holders[best]:.0f} of them"


def _link(graph: AttributedGraph, node: int, exemplars: Ints) -> str:
    """A direct tie, or else what both reach in one step or in two, such as the same products."""
    mine, theirs = graph.neighbours(node), exemplars
    if len(tied := np.intersect1d(mine, exemplars)):
        whom = graph.nodes.shown(tied)[0] if len(tied) == 1 else f"{len(tied)} of them"
        return f"tied to {whom}"
    for steps in (1, 2):
        theirs = _step(graph, theirs)
        if len(shared := np.setdiff1d(np.intersect1d(mine, theirs), [node, *exemplars])):
            _, kinds = graph.nodes.types()
            shared = shared[kinds[shared] == np.bincount(kinds[shared]).argmax()]
            rarest = shared[np.argsort(graph.degrees[shared], kind="stable")]
            name, noun = graph.nodes.shown(rarest[:1])[0], graph.nodes.noun(shared)
            if len(shared) == 1:
                return f"shares {name} with them" if steps == 1 else f"reaches {name}, as they do"
            if steps == 1:
                return f"shares {counted(len(shared), noun)} with them, such as {name}"
            return f"reaches {len(shared):,} of the same {plural_of(noun)}, such as {name}"
        mine = _step(graph, mine)
    return ""


def _step(graph: AttributedGraph, nodes: Ints) -> Ints:
    return np.unique(graph.adjacency[nodes].indices)
