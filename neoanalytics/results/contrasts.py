"""Parts of sentences that set nodes beside a list of others, with the figures in a claim."""

from dataclasses import dataclass

import numpy as np

from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.attributes import Attributes
from neoanalytics.graph.mentions import recording
from neoanalytics.language.words import counted, joined
from neoanalytics.results.claims import Claim
from neoanalytics.results.node_words import main_types
from neoanalytics.store import conditions
from neoanalytics.store.proofs import collect, how_many, over, with_label_sets


@dataclass(frozen=True, eq=False)
class Several:
    """Some nodes of a projection, as a claim speaks of them."""

    claim: Claim
    graph: AttributedGraph
    rows: Ints
    variable: str
    """Their list in the claim's query."""

    @classmethod
    def chosen(cls, claim: Claim, graph: AttributedGraph, name: str, rows: Ints) -> "Several":
        """Nodes that a method chose, which the query is given."""
        return cls(claim, graph, rows, claim.group(name, rows).variable)

    def size(self, name: str) -> int:
        return self.claim.figure(name, len(self.rows), f"size({self.variable})")

    def of_sets(self, name: str, chosen: Bools) -> int:
        """How many have one of the `chosen` entries of `Nodes.label_sets`."""
        nodes = self.graph.nodes
        counting = how_many(self.variable, with_label_sets("n", nodes, chosen))
        return self.claim.figure(name, int(chosen[nodes.label_set[self.rows]].sum()), counting)

    def make_up(self) -> str:
        """`31 orders and 1 customer`."""
        types = main_types(self.graph.nodes, self.rows)
        return joined([counted(self.of_sets("of_type", sets), noun) for noun, _, sets in types])

    def holders(self, name: str, attribute: int) -> int:
        """How many have a binary attribute."""
        attributes = self.graph.attributes
        held = attributes.binary[self.rows].indices == attribute - attributes.numeric_count
        counting = how_many(self.variable, conditions.has(self.graph, attribute))
        return self.claim.figure(name, int(held.sum()), counting)

    def beside_median(self, other: "Several", attribute: int) -> tuple[str, str]:
        """The number of the one node of `other`, and the median of these, in words."""
        own, usual = other._median("value", attribute), self._median("median", attribute)
        attributes = self.graph.attributes
        texts = spelt(attributes, attribute, own, usual), spelt(attributes, attribute, usual, own)
        if attributes.kind_of(attribute) in ("date", "time"):
            return self.claim.quote(texts[0]), self.claim.quote(texts[1])
        return texts

    def _median(self, name: str, attribute: int) -> float:
        values = collect(f"UNWIND {self.variable} AS n", conditions.number(self.graph, attribute))
        median = float(np.nanmedian(self.graph.attributes.numeric[self.rows, attribute]))
        return self.claim.figure(name, median, over(values, "percentileCont(x, 0.5)"))


def called(claim: Claim, attributes: Attributes, attribute: int) -> str:
    """An attribute in words: `country France` if it is binary, else `price`."""
    with recording() as heard:
        phrase = attributes.phrase(attribute)
    claim.mention(heard)
    return claim.quote(phrase)


def spelt(attributes: Attributes, attribute: int, value: float, beside: float = 0.0) -> str:
    """A date or time in full. A number to four digits, or enough to tell it from `beside`.

    >>> numbers = Attributes.of(["price"], np.ones((1, 1)))
    >>> [spelt(numbers, 0, value, 1.0) for value in (38985.0, 0.123456, 1.00002, 1961.0)]
    ['38985', '0.1235', '1.00002', '1961']
    """
    if attributes.kind_of(attribute) in ("date", "time"):
        return attributes.spell(attribute, value)
    least = max(4, len(f"{abs(value):.0f}"))
    digits = next((d for d in range(least, 17) if f"{value:.{d}g}" != f"{beside:.{d}g}"), least)
    return f"{value:.{min(digits, 17)}g}"
