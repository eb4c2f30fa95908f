"""A node as it is stored: its properties and its relationships."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.source import Source
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.plain import plain
from neoanalytics.results.base import Result
from neoanalytics.results.node_words import make_up, some
from neoanalytics.views.blocks import Block, Heading, Table, Text, more
from neoanalytics.web.search import degrees_of

_NAMED, _LISTED, _ITEMS, _LETTERS = 8, 500, 12, 280


@dataclass(frozen=True)
class Ties:
    """A node's relationships of one type and direction."""

    step: str
    """Such as `ACTED_IN →`."""
    others: Ints
    """The nodes at their far ends, each once, and the best connected first."""
    degrees: Ints
    """How many relationships each of those has."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Card(Result):
    command = "node"

    properties: Mapping[str, Any]
    ties: tuple[Ties, ...]
    _nodes: Nodes = field(repr=False)
    _node: int = field(repr=False)

    @property
    def title(self) -> str:
        return self._nodes.shown([self._node])[0]

    def fields(self) -> dict[str, Any]:
        return {"properties": self.properties}

    def to_frame(self) -> pd.DataFrame:
        rows = [("property", name, value) for name, value in self.properties.items()]
        for ties in self.ties:
            rows += [("relationship", ties.step, name) for name in self._nodes.shown(ties.others)]
        return pd.DataFrame(rows, columns=["what", "name", "value"])

    def blocks(self) -> list[Block]:
        """A table for each kind of neighbour."""
        blocks = self._properties()
        for ties in self.ties:
            first = ties.others[:_LISTED]
            names = self._nodes.shown(first, labelled=False)
            rows = list(zip(names, ties.degrees[:_LISTED].tolist(), strict=True))
            blocks += [Heading(self._in_words(ties)), Table(("Node", "Its own ties"), rows)]
            blocks += more(len(ties.others) - _LISTED)
        return blocks

    def at_a_glance(self) -> list[Block]:
        blocks = [*self._properties(), Heading("Relationships")]
        for ties in self.ties:
            blocks += [
                Text(self._in_words(ties), faint=True),
                Text(some(self._nodes, ties.others, len(ties.others), _NAMED)),
            ]
        return blocks

    def _properties(self) -> list[Block]:
        rows = [(name, _spelt(value)) for name, value in self.properties.items()]
        table = Table(("Property", "Value"), rows) if rows else Text("It has none.")
        return [Heading("Properties"), table]

    def _in_words(self, ties: Ties) -> str:
        return f"{ties.step} {make_up(self._nodes, ties.others)}"


def card(source: Source, ego: str, **lens: Any) -> Card:
    """The card of the node that `ego` names, in what the filters leave."""
    through = Lens.of(**lens)
    graph = source.mapped_graph(through)
    node = graph.nodes.find(ego)
    alone = graph.nodes.take(np.array([node]))
    names = [name for name in graph.nodes.model.property_names if name not in through.without]
    present = sorted(source.properties().survey(alone, names)) if names else []
    return Card(
        properties={name: source.node_values(alone, name)[0] for name in present},
        ties=tuple(_ties(graph, node)),
        parameters={"ego": ego} | through.parameters(),
        _nodes=graph.nodes,
        _node=node,
    )


def _ties(graph: TypedGraph, node: int) -> Iterator[Ties]:
    alone, degrees = np.array([node]), degrees_of(graph)
    for kind, span in zip(graph.types, graph.spans(), strict=True):
        onward = graph.end[graph.leaving(span, alone)]
        back = graph.start[graph.arriving(span, alone)]
        ways = {f"{kind} →": onward, f"← {kind}": back}
        if kind in graph.symmetric:
            ways = {f"{kind} –": np.append(onward, back)}
        for step, ends in ways.items():
            if len(others := np.unique(ends)):
                others = others[np.argsort(-degrees[others], kind="stable")]
                yield Ties(step, others, degrees[others])


def _spelt(value: Any) -> str:
    """A value as it is stored, so a year has no comma, but cut short.

    >>> _spelt(1961), _spelt(["a", True]), _spelt(b"abc")
    ('1961', 'a, true', '3 bytes')
    """
    if isinstance(value, bytes | bytearray):
        return f"{len(value):,} bytes"
    if type(value) is list:
        rest = f", … ({len(value):,} in all)" if len(value) > _ITEMS else ""
        return ", ".join(map(_spelt, value[:_ITEMS])) + rest
    text = str(value).lower() if isinstance(value, bool) else str(plain(value) or value)
    return text if len(text) <= _LETTERS else text[: _LETTERS - 1] + "…"
