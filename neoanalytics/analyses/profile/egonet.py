"""An ego in its graph, which every result about one node rests on."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from neoanalytics.analyses.profile.method import Entry, ego_profile
from neoanalytics.analyses.profile.options import WithPaths
from neoanalytics.analyses.shared.base import lens_of
from neoanalytics.analyses.shared.typing import Typing
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.nodes import NO_LABEL, Nodes
from neoanalytics.graph.source import Source
from neoanalytics.language.words import noun_of
from neoanalytics.methods.signatures import Steps
from neoanalytics.methods.signatures.counting import check_length
from neoanalytics.methods.signatures.peers import Peers
from neoanalytics.model.wording import Wording


@dataclass(frozen=True)
class SequenceCount:
    """One relation sequence of the ego. With `local`, what needs the whole graph is None."""

    sequence: tuple[str, ...]
    count: int
    local: float
    """Its share of the ego's paths."""
    relative: float | None
    """The ego's share of its paths."""
    rank: int | None
    """1 + the nodes of the ego's type that have more."""
    total: int | None
    """Its paths from all nodes."""
    holders: int | None
    """The nodes of the ego's type that have it, the ego included."""
    example: tuple[str, ...]
    """The nodes of one of its paths, the ego first."""

    @property
    def text(self) -> str:
        return ",".join(self.sequence)


@dataclass(frozen=True, eq=False)
class Egonet:
    """An ego in its graph, with its counted sequences."""

    steps: Steps
    ego: int
    entries: list[Entry]
    type_names: tuple[str, ...]
    type_of_set: Ints
    """The entry in `type_names` of each set of labels."""
    peers: Peers
    whole: bool
    """Whether the graph is all of the database's, so that comparisons with peers hold."""

    @property
    def nodes(self) -> Nodes:
        return self.steps.graph.nodes

    @cached_property
    def wording(self) -> Wording:
        return Wording(self.steps)

    @cached_property
    def shown(self) -> str:
        return self.nodes.shown([self.ego])[0]

    @property
    def label(self) -> str | None:
        return self.nodes.label_of(self.ego)

    @property
    def peer_count(self) -> int:
        return self.peers.size

    @property
    def peer_noun(self) -> str:
        name = self.type_name(self.ego)
        return "node" if name == NO_LABEL else noun_of(name)

    def path(self, nodes: Sequence[int]) -> str:
        return " → ".join(self.nodes.shown(nodes, labelled=False))

    def touched(self, relationships: Ints) -> Ints:
        """The ego, and the nodes at both ends of `relationships`."""
        graph = self.steps.graph
        return np.union1d(graph.start[relationships], np.append(graph.end[relationships], self.ego))

    def types_of(self, nodes: Ints) -> Ints:
        return self.type_of_set[self.nodes.label_set[nodes]]

    def type_name(self, node: int) -> str:
        return self.type_names[self.type_of_set[self.nodes.label_set[node]]]

    def identity(self) -> dict[str, Any]:
        """The fields that every result about this ego has."""
        return {
            "ego": self.nodes.keys[self.ego],
            "name": self.nodes.names[self.ego],
            "type": self.type_name(self.ego),
            "label": self.label,
            "peers": self.peer_count if self.whole else None,
            "notes": self.steps.graph.notes,
            "_egonet": self,
        }

    def counts(self, entries: Sequence[Entry]) -> tuple[SequenceCount, ...]:
        return tuple(
            SequenceCount(
                entry.names,
                entry.count,
                entry.local,
                entry.relative if self.whole else None,
                entry.rank if self.whole else None,
                entry.total if self.whole else None,
                entry.holders if self.whole else None,
                self.nodes.keys_at(entry.example),
            )
            for entry in entries
        )


def egonet_of(source: Source, asked: WithPaths, ego: str) -> tuple[Egonet, dict[str, Any]]:
    check_length(asked.steps)
    lens, whole = lens_of(asked), not asked.local
    if whole:
        graph = source.mapped_graph(lens)
        node = graph.nodes.find(ego)
    else:
        graph, node = source.neighbourhood(str(ego), asked.steps, lens)
    typing = Typing.of(graph, asked.symmetric, asked.types, whole=whole)
    peers = typing.peers(node)
    entries = ego_profile(typing.steps, node, asked.steps, peers, walk=asked.weighting == "walk")
    egonet = Egonet(
        typing.steps, node, entries, typing.type_names, typing.type_of_set, peers, whole
    )
    return egonet, asked.parameters("top", **typing.parameters()) | lens.parameters()
