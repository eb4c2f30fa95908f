"""The result of `profile --like`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics.analyses.shared.ties import PATTERN, Ties
from neoanalytics.errors import InputError
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Floats, Ints, sparse
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.run import Column, Run
from neoanalytics.language.words import counted, joined, plural_of
from neoanalytics.methods.signatures import Profiles, Steps
from neoanalytics.model.wording import Wording
from neoanalytics.results.base import Result
from neoanalytics.results.claims import Claim
from neoanalytics.results.phrases import some_of
from neoanalytics.results.ranking import (
    RankedNode,
    best_first,
    ranked,
    ranking_frame,
    ranking_table,
    tied,
)
from neoanalytics.stats.rows import unit_rows
from neoanalytics.store.proofs import rows
from neoanalytics.views.blocks import Block, Figure

_CHARTED, _NEXT = 30, 3
_ALL_ALIKE = 0.98
"""From this median cosine on, a ranking sorts only the last decimals."""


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
    _own: Mapping[tuple[str, ...], int] = field(repr=False)
    """The given node's profile."""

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
        mine = profiles.counts[[row]]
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
            _own={
                profiles.sequences[at]: int(n)
                for at, n in zip(mine.indices, mine.data, strict=True)
            },
        )

    @property
    def _table(self) -> Nodes:
        return self._wording.steps.graph.nodes

    @property
    def title(self) -> str:
        nouns = plural_of(self._table.noun(self._peers))
        return f"The {nouns} most like {self._table.shown_of(self.like)}"

    def found(self) -> list[Finding]:
        """The nearest is a find only where the median peer is not nearly as near."""
        table, noun = self._table, self._table.noun(self._peers)
        ego, claim = table.find(self.like), Claim("most_alike", table)
        own = claim.name(ego)
        if not self.nodes:
            claim.kind = "none_alike"
            return [claim.said(f"No other {noun} has any kind of path that {own} has.")]
        ties, best = Ties(self._wording.steps), self.nodes[0]
        sets = np.bincount(table.label_set[self._peers], minlength=len(table.label_sets)) > 0
        others = np.delete(self._cosines, np.searchsorted(self._peers, ego))
        counting = rows(f"MATCH (n) WHERE {ties.seen.of_sets('n', sets)}")
        among = counted(claim.figure("others", len(others), f"{counting} - 1"), f"other {noun}")
        median = claim.score("median", float(np.median(others)))
        if median >= _ALL_ALIKE:
            claim.kind = "all_alike"
            said = (
                f"Of {among}, a typical one has nearly the same mix of paths as {own} (cosine "
                f"{_cosine(median)}), so their order tells little."
            )
            return [claim.said(said)]
        cosines = f"cosine {_cosine(claim.score('cosine', best.score))}"
        cosines += f", where the median is {_cosine(median)}"
        places, equal = table.find_all(node.id for node in self.nodes), tied(others, best.score)
        names = some_of(claim, places[:equal], equal, None)
        have = "has" if equal == 1 else "tie for"
        said = f"Of {among}, {names} {have} the mix of paths most like that of {own} ({cosines})."
        found = [claim.said(said + ties.caveat(claim)), *self._shared(ties, ego, int(places[0]))]
        if len(places) > equal:
            claim = Claim("next_alike", table)
            found.append(claim.said(f"Next: {joined(claim.names(places[equal:][:_NEXT]))}."))
        return found

    def _shared(self, ties: Ties, ego: int, other: int) -> list[Finding]:
        """How many paths each has of the sequence that makes them most alike."""
        best = self.nodes[0]
        reason = best.sequences[0]
        sequence = ties.numbered(reason.sequence)
        if not ties.is_sure(sequence):
            return []
        words = self._wording.clause(best.label, reason.sequence, "each")
        claim, path = Claim("shared_path" if words else PATTERN, self._table), ties.path(sequence)
        words = words or claim.quote(self._wording.pattern(best.label, reason.sequence))
        counts = {ego: self._own[reason.sequence], other: reason.count}
        first, second = (
            f"{claim.name(node)} has "
            f"{claim.figure('paths', count, ties.paths(claim.node('node', node), path)):,}"
            for node, count in counts.items()
        )
        said = f"The kind of path that they share most: {words}. {first} such paths, and {second}."
        return [claim.said(said)]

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


def _cosine(value: float) -> str:
    """With more digits where two would round a difference away.

    >>> _cosine(0.861), _cosine(0.9981)
    ('0.86', '0.9981')
    """
    return f"{value:.2f}" if round(value, 2) < 1 else f"{value:.4f}"
