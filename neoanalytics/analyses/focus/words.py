"""The words in the tables and notes of `focus`: usual values, deviations and likenesses."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.attributes import Attributes
from neoanalytics.language.words import counted, listing, plural_of
from neoanalytics.methods.traits import Found
from neoanalytics.results.contrasts import spelt
from neoanalytics.results.traits import Trait

if TYPE_CHECKING:
    from neoanalytics.analyses.focus.method import Clustering
    from neoanalytics.analyses.focus.method.explanation import Deviation

_BRIEF, _NAMED = 2, 3
_NONE = "is linked like a member, and no value stands out"
_COMMONPLACE = 0.5
"""A value that more of the comparable nodes have is no reason."""


class Words:
    """Spells the values of one graph's attributes."""

    def __init__(self, attributes: Attributes) -> None:
        self._attributes = attributes
        numeric = attributes.names[: attributes.numeric_count]
        self._columns = {name: column for column, name in enumerate(numeric)}

    def usual(self, profile: Mapping[str, float]) -> list[str]:
        """Such as `price 12.5` and `tags=metal (90%)`."""
        return [
            f"{name} {self._value(name, value)}"
            if name in self._columns
            else f"{name} ({value:.0%})"
            for name, value in profile.items()
        ]

    def reason(self, deviations: "Sequence[Deviation]") -> str:
        """All deviations, by the attributes' own names."""
        return "; ".join(self._clause(*deviation) for deviation in deviations) or _NONE

    def brief(self, deviations: "Sequence[Deviation]") -> str:
        """The largest deviations, in words."""
        clauses = [self._clause(*deviation, word=self.phrase) for deviation in deviations[:_BRIEF]]
        rest = [f"and {len(deviations) - _BRIEF} more"] * (len(deviations) > _BRIEF)
        return "; ".join(clauses + rest) or _NONE

    def phrase(self, name: str) -> str:
        column = self._places.get(name)
        return name if column is None else self._attributes.phrase(column)

    @cached_property
    def _places(self) -> dict[str, int]:
        return {name: column for column, name in enumerate(self._attributes.names)}

    def _clause(
        self,
        name: str,
        value: float,
        usual: float,
        instead: str | None,
        word: Callable[[str], str] = str,
    ) -> str:
        if name in self._columns:
            own, theirs = self._value(name, value, usual), self._value(name, usual, value)
            return f"{word(name)} is {own}, not about {theirs}"
        start = f"has {word(instead)}, not" if instead else "lacks"
        return f"{start} {word(name)} (held by {usual:.0%})"

    def _value(self, name: str, value: float, beside: float = 0.0) -> str:
        if math.isnan(value):
            return "unknown"
        return spelt(self._attributes, self._columns[name], value, beside)


def members_of(graph: AttributedGraph, members: Ints) -> str:
    """The best-linked few, and how many more there are."""
    best = members[np.argsort(-graph.degrees[members], kind="stable")[:_NAMED]]
    return listing(graph.nodes.shown(best) + [""] * (len(members) - len(best)), _NAMED)


def reasons_for(
    clustering: "Clustering", traits: Sequence[tuple[Found, Trait]], nodes: Ints
) -> list[str]:
    """For each node, what it has of the exemplars' `traits`, and how it is linked to them."""
    graph, exemplars = clustering.graph, clustering.exemplars
    reasons = []
    where = " in the part that was read" if len(graph.nodes) < graph.node_count else ""
    for node in nodes.tolist():
        held = [trait.phrase for found, trait in traits if _has(graph.attributes, node, found)]
        values = "; ".join(held[:_BRIEF]) or _shared_values(graph, node, exemplars)
        clauses = filter(None, [values, _link(graph, node, exemplars)])
        reasons.append("; ".join(clauses) or f"no tie or value in common{where}")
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
    least = "at least " if len(graph.nodes) < graph.node_count else ""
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
                return f"shares {least}{counted(len(shared), noun)} with them, such as {name}"
            return f"reaches {least}{len(shared):,} of the same {plural_of(noun)}, such as {name}"
        mine = _step(graph, mine)
    return ""


def _step(graph: AttributedGraph, nodes: Ints) -> Ints:
    return np.unique(graph.adjacency[nodes].indices)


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
