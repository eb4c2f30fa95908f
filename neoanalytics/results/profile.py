"""The result of `profile --ego`, and what it shares with `abstract`."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Run
from neoanalytics.methods.signatures import Steps
from neoanalytics.methods.signatures.ego import Entry
from neoanalytics.results.base import Result
from neoanalytics.views.blocks import Block, Figure, Table, Text
from neoanalytics.words import counted

_CHARTED = 30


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
    type_of: Ints
    whole: bool
    """Whether the graph is all of the database's, so that comparisons with peers hold."""

    @property
    def nodes(self) -> Nodes:
        return self.steps.graph.nodes

    def type_name(self, node: int) -> str:
        return self.type_names[self.type_of[node]]

    def identity(self) -> dict[str, Any]:
        """The fields that every result about this ego has."""
        peers = int(np.count_nonzero(self.type_of == self.type_of[self.ego]))
        return {
            "ego": self.nodes.keys[self.ego],
            "name": self.nodes.names[self.ego],
            "type": self.type_name(self.ego),
            "peers": peers if self.whole else None,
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


@dataclass(frozen=True, kw_only=True, eq=False)
class EgoResult(Result):
    """A result about one node's sequences."""

    ego: str
    name: str
    type: str
    peers: int | None
    """How many nodes have the ego's type, itself included."""
    _egonet: Egonet = field(repr=False)

    def _identity(self) -> dict[str, Any]:
        return {"ego": self.ego, "name": self.name, "type": self.type, "peers": self.peers}

    def _introduction(self) -> list[Block]:
        entries, length = self._egonet.entries, counted(self.parameters["steps"], "step")
        if not entries:
            return [Text(f"{self.name} has no relationships, and so no paths.")]
        paths = counted(sum(entry.count for entry in entries), "path")
        legend = "A ~ follows a relationship backwards, and parallel ones each count."
        if self.peers:
            legend += f" A rank is among the {self.type} nodes with that sequence."
        return [
            Text(f"{paths} of up to {length}, in {counted(len(entries), 'sequence')}."),
            Text(legend, faint=True),
        ]

    def _table(self, sequences: Sequence[SequenceCount]) -> Table:
        name_of = self._egonet.nodes.name_of
        columns = ["Sequence", "Paths", "Share", "Rank", "For example"]
        rows: list[list[Any]] = [
            [
                found.text,
                found.count,
                f"{found.local:.1%}",
                f"{found.rank:,} of {found.holders:,}" if found.holders else None,
                " → ".join(map(name_of, found.example)),
            ]
            for found in sequences
        ]
        if self.peers is None:
            return Table(columns[:3] + columns[4:], [row[:3] + row[4:] for row in rows])
        return Table(columns, rows)


@dataclass(frozen=True, kw_only=True, eq=False)
class Profile(EgoResult):
    """Every relation sequence of one node, the most frequent first."""

    command = "profile"

    sequences: tuple[SequenceCount, ...]

    @classmethod
    def of(cls, egonet: Egonet, parameters: Mapping[str, Any]) -> "Profile":
        sequences = egonet.counts(egonet.entries)
        return cls(sequences=sequences, parameters=parameters, **egonet.identity())

    @property
    def title(self) -> str:
        return f"The profile of {self.name}"

    def fields(self) -> dict[str, Any]:
        return self._identity() | {"sequences": self.sequences}

    def to_frame(self) -> pd.DataFrame:
        return sequence_frame(self.sequences)

    def findings(self) -> list[Block]:
        return self._introduction() + ([self._table(self.sequences)] if self.sequences else [])

    def figures(self) -> list[Block]:
        bars = [{"label": found.text, "value": found.count} for found in self.sequences[:_CHARTED]]
        return [
            Figure("chart", {"type": "bars", "bars": bars}, "Paths of the commonest sequences.")
        ]

    def to_run(self) -> Run:
        ego = np.array([self._egonet.ego])
        columns = [
            Column("sequences", ego, [[found.text for found in self.sequences]]),
            Column("counts", ego, [[found.count for found in self.sequences]]),
        ]
        return Run("profile", self._egonet.nodes, columns, "profile")


def sequence_frame(sequences: Sequence[SequenceCount]) -> pd.DataFrame:
    rows = [asdict(found) | {"sequence": found.text} for found in sequences]
    return pd.DataFrame(rows, columns=[column.name for column in fields(SequenceCount)])
