"""The result of `profile --like`, and the profile matrix that it compares."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Run
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.signatures import Profiles
from neoanalytics.results.base import Result
from neoanalytics.results.ranking import (
    RankedNode,
    best_first,
    ranked,
    ranking_frame,
    ranking_table,
)
from neoanalytics.views.blocks import Block, Figure, Text

_CHARTED = 30


@dataclass(frozen=True, eq=False)
class ProfileMatrix:
    """Path counts, with a row for each node and a column for each sequence that occurs."""

    matrix: sparse.csr_array
    keys: tuple[str, ...] = field(repr=False)
    columns: tuple[str, ...]
    """Such as `ACTED_IN,~DIRECTED`."""

    def to_frame(self) -> pd.DataFrame:
        """The same as a sparse DataFrame, indexed by key."""
        return pd.DataFrame.sparse.from_spmatrix(  # type: ignore[attr-defined, no-any-return]
            self.matrix, index=pd.Index(self.keys, name="id"), columns=list(self.columns)
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Alike(Result):
    """The nodes of one type whose profiles have the largest cosine with a given node's."""

    command = "profile"

    like: str
    name: str
    nodes: tuple[RankedNode, ...]
    _table: Nodes = field(repr=False)
    _peers: Ints = field(repr=False)
    _cosines: Floats = field(repr=False)

    @classmethod
    def of(
        cls,
        graph: TypedGraph,
        node: int,
        peers: Ints,
        profiles: Profiles,
        top: slice,
        parameters: Mapping[str, Any],
    ) -> "Alike":
        unit, row = profiles.unit_rows(), int(np.searchsorted(peers, node))
        own = unit[[row]].toarray()[0]
        if not own.any():
            raise InputError(
                f"{graph.nodes.names[node]!r} has no relationships, so no node is like it. "
                "Choose another for --like."
            )
        cosines = np.minimum(unit @ own, 1.0)
        order = best_first(cosines)
        order = order[(order != row) & (cosines[order] > 0)][top]
        shares = sparse.csr_array(unit[order].multiply(own))
        chosen = Profiles(profiles.counts[order], profiles.sequences)
        return cls(
            like=graph.nodes.keys[node],
            name=graph.nodes.names[node],
            nodes=ranked(graph.nodes, peers[order], cosines[order], chosen, shares),
            parameters=parameters,
            notes=graph.notes,
            _table=graph.nodes,
            _peers=peers,
            _cosines=cosines,
        )

    @property
    def title(self) -> str:
        return f"The nodes most like {self.name}"

    def fields(self) -> dict[str, Any]:
        return {"like": self.like, "name": self.name, "nodes": self.nodes}

    def to_frame(self) -> pd.DataFrame:
        return ranking_frame(self.nodes)

    def findings(self) -> list[Block]:
        if not self.nodes:
            return [Text("No other node of its type shares a sequence with it.")]
        return [
            Text(f"The cosine between profiles, among the {len(self._peers):,} nodes of its type."),
            ranking_table(self.nodes, "Cosine", "Mostly through (paths)"),
        ]

    def figures(self) -> list[Block]:
        bars = [{"label": node.name, "value": node.score} for node in self.nodes[:_CHARTED]]
        return [Figure("chart", {"type": "bars", "bars": bars})]

    def to_run(self) -> Run:
        return Run("alike", self._table, [Column("", self._peers, self._cosines)], "alike")
