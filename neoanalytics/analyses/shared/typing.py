"""The typed graph as the commands on signature profiles see it."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.lookup import unknown
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import listing, toml_line
from neoanalytics.methods.signatures import Steps
from neoanalytics.methods.signatures.peers import Peers
from neoanalytics.model.joins import doubts_of

Names = str | Sequence[str] | None


@dataclass(frozen=True)
class Typing:
    """What `--symmetric`, `--types` and the model make of a typed graph."""

    steps: Steps
    symmetric: tuple[str, ...]
    """Those that were given, beside the model's."""
    priority: tuple[str, ...]
    type_names: tuple[str, ...]
    type_of_set: Ints
    """The entry in `type_names` of each set of labels."""

    @classmethod
    def of(cls, graph: TypedGraph, symmetric: Names, types: Names, whole: bool = True) -> "Typing":
        """A part of a graph may lack a type or label that the whole has, so it is not checked."""
        both_ways = _names(symmetric, graph.types, "relationship type", whole)
        priority = _names(types, tuple(graph.nodes.label_counts()), "label", whole)
        noted = _noted(graph, both_ways) if whole else graph
        steps = Steps.of(noted, {*both_ways, *graph.symmetric})
        return cls(steps, both_ways, priority, *graph.nodes.set_types(priority))

    @property
    def graph(self) -> TypedGraph:
        """The graph, with a note on each direction that looks as if it meant nothing."""
        return self.steps.graph

    @property
    def type_of(self) -> Ints:
        """(n,) each node's entry in `type_names`."""
        return self.type_of_set[self.graph.nodes.label_set]

    def members(self, label: str | None) -> Ints:
        """The nodes with `label`, or all."""
        nodes = self.graph.nodes
        return np.arange(len(nodes)) if label is None else np.flatnonzero(nodes.with_label(label))

    def peers(self, node: int) -> Peers:
        """The nodes of its type."""
        own = self.type_of_set[self.graph.nodes.label_set[node]]
        return Peers.of_label_sets(self.graph.nodes, self.type_of_set == own)

    def parameters(self) -> dict[str, Any]:
        given = {"symmetric": self.symmetric, "types": ",".join(self.priority)}
        return {name: value for name, value in given.items() if value}


def _noted(graph: TypedGraph, both_ways: Sequence[str]) -> TypedGraph:
    doubts = {kind: why for kind, why in doubts_of(graph).items() if kind not in both_ways}
    if not doubts:
        return graph
    first = next(iter(doubts))
    note = (
        f"The direction of {listing(list(doubts))} may mean nothing: {doubts[first]}. If so, give "
        f"--symmetric {shlex.quote(first)}, or put this line in a --model file: "
        + toml_line("symmetric", [*graph.nodes.model.symmetric, *doubts])
    )
    return replace(graph, notes=(*graph.notes, note))


def _names(given: Names, known: Sequence[str], kind: str, check: bool) -> tuple[str, ...]:
    """Names from a list or separated by commas. A known name may hold commas itself."""
    names = [
        name
        for text in ([given] if isinstance(given, str) else given or ())
        for name in ([text] if text in known else map(str.strip, text.split(",")))
    ]
    for name in names:
        if check and name not in known:
            raise unknown(kind, name, known)
    return tuple(dict.fromkeys(names))
