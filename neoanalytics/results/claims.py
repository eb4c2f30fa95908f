"""Building a finding: each name and number goes into the record, and from there into the text."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.mentions import Mention
from neoanalytics.graph.nodes import Nodes
from neoanalytics.language.words import clipped
from neoanalytics.plain import plain
from neoanalytics.store.proofs import Group, Proof

Value = TypeVar("Value")

_LONGEST_QUOTE = 1_000
"""A quote may be a whole command or description."""


class Claim(Proof):
    """A finding in the making. `figure`, `score`, `name` and `quote` return what they record.

    >>> import neoanalytics as na
    >>> nodes = na.demo().project(label="Movie", via="~ACTED_IN,ACTED_IN").nodes
    >>> claim = Claim("size", nodes)
    >>> films = claim.figure("films", len(nodes), "COUNT { (:Movie) }")
    >>> print(claim.said(f"There are {films} films.").cypher)
    CYPHER 5
    WITH COUNT { (:Movie) } AS films
    RETURN films
    """

    def __init__(self, kind: str, nodes: Nodes | None = None) -> None:
        """`nodes` are those that indices refer to, unless a method is given others."""
        super().__init__(nodes)
        self.kind = kind
        self._figures: dict[str, Any] = {}
        self._scores: dict[str, float] = {}
        self._mentions: list[Mention] = []
        self._quotes: list[str] = []

    def figure(self, name: str, value: Value, expression: str | None) -> Value:
        """A number that the Cypher `expression` works out. Later ones may use it as `name`.

        Without an expression it is a score. A name that is taken gets a number after it.
        """
        if expression is None:
            return self.score(name, value)
        self._figures[self.let(name, expression)] = plain(value)
        return value

    def score(self, name: str, value: Value) -> Value:
        """A number that no query gives: a method's own, a threshold that it chose, or an option."""
        self._scores[self.fresh(name)] = plain(value)
        return value

    def quote(self, text: str) -> str:
        """The graph's own words, in which digits are no figures."""
        self._quotes.append(text)
        return text

    def names(
        self,
        indices: Ints | Sequence[int],
        *,
        labelled: bool | None = False,
        nodes: Nodes | None = None,
    ) -> list[str]:
        """Some nodes as `Nodes.shown` spells them."""
        nodes = self._among(nodes)
        texts = nodes.shown(indices, labelled=labelled)
        self.mention(Mention(text, nodes, int(at)) for text, at in zip(texts, indices, strict=True))
        return texts

    def name(self, index: int, *, labelled: bool = False, nodes: Nodes | None = None) -> str:
        return self.names([index], labelled=labelled, nodes=nodes)[0]

    def mention(self, mentions: Iterable[Mention]) -> None:
        """Nodes that were spelt elsewhere, as `graph.mentions.recording` hears them."""
        self._mentions += mentions

    def size(self, name: str, group: Group) -> int:
        """How many nodes a group has."""
        return self.figure(name, group.size, f"size({group.variable})")

    def said(
        self, text: str, *, command: str | None = None, topic: Any = None, news: bool = False
    ) -> Finding:
        """The record. Without `command`, the result fills in its own."""
        query = self.query(self._figures) if self._figures else None
        used = set(re.findall(r"\$(\w+)", query or ""))
        for own in self._quotes:
            text = text.replace(own, clipped(own, _LONGEST_QUOTE))
        return Finding(
            text=text,
            kind=self.kind,
            nodes=tuple(dict.fromkeys(str(own.nodes.keys[own.place]) for own in self._mentions)),
            figures=dict(self._figures),
            cypher=query,
            parameters={name: value for name, value in self.parameters.items() if name in used},
            scores=dict(self._scores),
            command=command,
            mentions=tuple(self._mentions),
            quotes=tuple(clipped(own, _LONGEST_QUOTE) for own in self._quotes),
            topic=topic,
            news=news,
        )
