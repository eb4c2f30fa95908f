"""The result of `profile --like`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Floats, Ints, sparse
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Run
from neoanalytics.language.words import counted, listing, plural_of
from neoanalytics.methods.signatures import Profiles, Steps
from neoanalytics.model.wording import Wording
from neoanalytics.results.base import Result
from neoanalytics.results.ranking import (
    RankedNode,
    best_first,
    ranked,
    ranking_frame,
    ranking_table,
    tied,
)
from neoanalytics.views.blocks import Block, Figure

_CHARTED = 30


@dataclass(frozen=True, kw_only=True, eq=False)
class Alike(Result):
    """The nodes of one type whose profiles have the largest cosine with a given node's."""

    command = "profile"

    like: str
    name: str
    nodes: tuple[RankedNode, ...]
    label: str | None = None
    _wording: Wording = field(repr=False)
    _peers: Ints = field(repr=False)
    _cosines: Floats = field(repr=False)

    @classmethod
    def of(
        cls,
        steps: Steps,
        node: int,
        peers: Ints,
        profiles: Profiles,
        top: slice,
        parameters: Mapping[str, Any],
    ) -> Alike:
        from neoanalytics.stats.rows import unit_rows  # here, to spare `abstract` SciPy

        graph = steps.graph
        unit, row = unit_rows(profiles.counts), int(np.searchsorted(peers, node))
        own = unit[[row]].toarray()[0]
        if not own.any():
            raise InputError(
                f"{graph.nodes.shown([node])[0]!r} has no relationships, so no node is like it. "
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
            label=graph.nodes.label_of(node),
            _wording=Wording(steps),
            _peers=peers,
            _cosines=cosines,
        )

    @property
    def _table(self) -> Nodes:
        return self._wording.steps.graph.nodes

    @property
    def title(self) -> str:
        nouns = plural_of(self._table.noun(self._peers))
        return f"The {nouns} most like {self._table.shown_of(self.like)}"

    def sentences(self) -> list[str]:
        table, noun = self._table, self._table.noun(self._peers)
        own = table.shown_of(self.like)
        if not self.nodes:
            return [f"No other {noun} has any kind of path that {own} has."]
        best, places = self.nodes[0], table.find_all(node.id for node in self.nodes)
        equal = tied(
            np.delete(self._cosines, np.searchsorted(self._peers, table.find(self.like))),
            best.score,
        )
        among = counted(len(self._peers) - 1, f"other {noun}")
        first = (
            f"Of {among}, {table.shown_of(best.id)} has the mix of paths most like that of {own}"
        )
        if equal > 1:
            first = (
                f"Of {among}, {equal:,} tie, in no order, for the paths most like those of {own}"
            )
        first += f" (cosine {best.score:.2f}, where the median is {np.median(self._cosines):.2f})."
        shared = self._wording.brief(best.label, best.sequences[0].sequence)
        sentences = [first, f"The kind of path that they share most: {shared}."]
        if len(places) > equal:
            sentences.append(f"Next: {listing(table.shown(places[equal:][:3]))}.")
        return sentences

    def fields(self) -> dict[str, Any]:
        return {"like": self.like, "name": self.name, "label": self.label, "nodes": self.nodes}

    def to_frame(self) -> pd.DataFrame:
        return ranking_frame(self.nodes)

    def blocks(self) -> list[Block]:
        why = "Mostly through (paths)"
        return [ranking_table(self.nodes, self._wording, "Cosine", why)] if self.nodes else []

    def figures(self) -> list[Block]:
        shown = self._table.shown_of
        bars = [{"label": shown(node.id), "value": node.score} for node in self.nodes[:_CHARTED]]
        return [Figure("chart", {"type": "bars", "bars": bars})]

    def to_run(self) -> Run:
        return Run("alike", self._table, [Column("", self._peers, self._cosines)], "alike")
