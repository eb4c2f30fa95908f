"""The result of `profile --ego`, and what it shares with `abstract`."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics.analyses.profile.egonet import Egonet, SequenceCount
from neoanalytics.analyses.profile.findings import Standing
from neoanalytics.findings import Finding
from neoanalytics.graph.run import Column, Run
from neoanalytics.language.words import plural_of
from neoanalytics.results.base import Result
from neoanalytics.views.blocks import Block, Figure, Table, Text

__all__ = ["EgoResult", "Egonet", "Profile", "SequenceCount", "sequence_frame"]

_CHARTED, _OUTSTANDING = 30, 3


@dataclass(frozen=True, kw_only=True, eq=False)
class EgoResult(Result):
    """A result about one node's sequences."""

    ego: str
    name: str
    type: str
    peers: int | None
    """How many nodes have the ego's type, itself included."""
    label: str | None = None
    _egonet: Egonet = field(repr=False)

    def _identity(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("ego", "name", "label", "type", "peers")}

    def _words(self, found: SequenceCount) -> str:
        return self._egonet.wording.brief(self.label, found.sequence)

    def _rank(self, found: SequenceCount) -> str | None:
        return f"{found.rank:,} of {found.holders:,}" if found.holders else None

    def _legend(self) -> list[Block]:
        egonet = self._egonet
        legend = "In a sequence, ~ follows a relationship backwards. Parallel ones each count."
        if self.peers:
            legend += f" A rank is among the {plural_of(egonet.peer_noun)} that have such paths."
        return [Text(legend, faint=True)]

    def _table(self, sequences: Sequence[SequenceCount]) -> Table:
        egonet = self._egonet
        columns = ["Kind of path", "Paths", "Share", "Rank", "For example", "Sequence"]
        rows: list[list[Any]] = [
            [
                self._words(found),
                found.count,
                f"{found.local:.1%}",
                self._rank(found),
                egonet.path(egonet.nodes.find_all(found.example).tolist()),
                found.text,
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
        return f"The profile of {self._egonet.shown}"

    def found(self) -> list[Finding]:
        """Its ties, unless the rest would only repeat them, and then where it stands out."""
        standing = Standing(self._egonet)
        outstanding = list(islice(standing.outstanding(), _OUTSTANDING))
        told = {finding.topic for finding in outstanding} & {*map(standing.topic, standing.own)}
        repeated = told and len(told) == len(standing.own)
        return outstanding if repeated else [*standing.usual(), *outstanding]

    def fields(self) -> dict[str, Any]:
        return self._identity() | {"sequences": self.sequences}

    def to_frame(self) -> pd.DataFrame:
        return sequence_frame(self.sequences)

    def blocks(self) -> list[Block]:
        return [self._table(self.sequences), *self._legend()] if self.sequences else []

    def figures(self) -> list[Block]:
        bars = [
            {"label": self._words(found), "value": found.count}
            for found in self.sequences[:_CHARTED]
        ]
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
