"""The result of `abstract`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics.analyses.abstract.amounts import Amount
from neoanalytics.analyses.abstract.distinctive import (
    Distinctive,
    distinctive_of,
    distinctive_table,
)
from neoanalytics.analyses.abstract.figure import abstraction_figure
from neoanalytics.analyses.abstract.findings import findings
from neoanalytics.analyses.abstract.method import Excess
from neoanalytics.analyses.abstract.query import paths_query
from neoanalytics.analyses.profile.findings import Standing
from neoanalytics.analyses.profile.method import Entry, first_positions, in_order, kept_count
from neoanalytics.analyses.profile.result import Egonet, EgoResult, SequenceCount, sequence_frame
from neoanalytics.findings import Finding
from neoanalytics.graph.run import Column, Run
from neoanalytics.language.words import counted
from neoanalytics.options import WithLens
from neoanalytics.views.blocks import Block, Heading, Query, Table, Text, more

_HEADINGS = {
    "local-frequency": ("Mostly", "What it mostly does (local frequency)"),
    "local-rarity": ("Seldom", "What it seldom does (local rarity)"),
    "relative-frequency": ("Stands out", "Where it stands out from its peers (relative frequency)"),
}
_LISTED, _BRIEFLY = 25, 3

_LEADING = 2
"""With more before them, the amount and its course would not be among the headlines."""


@dataclass(frozen=True)
class View:
    """The sequences that one view keeps, and the graph of their complete paths."""

    sequences: tuple[SequenceCount, ...]
    nodes: tuple[str, ...]
    relationships: tuple[tuple[str, str, str], ...]
    """Each as start, type and end."""
    cypher: str
    """A query that returns these paths."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Abstraction(EgoResult):
    """An ego's neighbourhood, distilled in up to three ways."""

    command = "abstract"

    views: Mapping[str, View]
    distinctive: tuple[Distinctive, ...] = ()
    """The neighbours and values that it reaches far more than its peers do. Empty with `local`."""
    _excesses: Sequence[Excess] = field(default=(), repr=False)
    _amount: Amount | None = field(default=None, repr=False)

    @classmethod
    def of(
        cls,
        egonet: Egonet,
        views: Sequence[str],
        keep: float,
        parameters: Mapping[str, Any],
        excesses: Sequence[Excess] = (),
        amount: Amount | None = None,
    ) -> "Abstraction":
        kept = kept_count(len(egonet.entries), keep)
        built = {view: _view(egonet, in_order(egonet.entries, view)[:kept]) for view in views}
        found = tuple(distinctive_of(egonet, excess) for excess in excesses)
        return cls(
            views=built,
            distinctive=found,
            _excesses=excesses,
            _amount=amount,
            parameters=parameters,
            **egonet.identity(),
        )

    @property
    def title(self) -> str:
        return f"What is special about {self._egonet.shown}"

    def found(self) -> list[Finding]:
        """What stands out most, then the graph's main measure, then the rest."""
        egonet, amounts = self._egonet, []
        if self._amount is not None:
            from neoanalytics.analyses.abstract.amount_findings import AmountTeller

            lens = {name: self.parameters.get(name) for name in WithLens.declared()}
            amounts = list(
                AmountTeller(egonet.steps.graph, egonet.ego, self._amount, lens).findings()
            )
        ties = findings(Standing(egonet), self._excesses, len(amounts))
        leading = len(list(takewhile(lambda own: own.news, ties[:_LEADING])))
        return [*ties[:leading], *amounts, *ties[leading:]]

    def special(self) -> list[str]:
        """The sentences on what stands out and on what is distinctive, if anything is."""
        return [finding.text for finding in self.findings if finding.topic is not None]

    def fields(self) -> dict[str, Any]:
        return self._identity() | {"views": self.views, "distinctive": self.distinctive}

    def to_frame(self) -> pd.DataFrame:
        frame = sequence_frame([found for view in self.views.values() for found in view.sequences])
        frame.insert(0, "view", [name for name, view in self.views.items() for _ in view.sequences])
        return frame

    def blocks(self) -> list[Block]:
        """One view in full, or the first rows of each in one table."""
        if len(self.views) == 1 or not self._egonet.entries:
            return self._in_full()
        egonet, last = self._egonet, list(self.views)[-1]
        listed = {name: view.sequences[:_BRIEFLY] for name, view in self.views.items()}
        if len(egonet.entries) <= _BRIEFLY * len(listed):
            listed = {"": egonet.counts(egonet.entries)}
        rows: list[tuple[Any, ...]] = [
            (
                _HEADINGS[name][0] if name and not place else "",
                self._words(found),
                found.count,
                self._rank(found),
            )
            for name, sequences in listed.items()
            for place, found in enumerate(sequences)
        ]
        first, stop = 0 if last in listed else 1, 4 if self.peers else 3
        drawn = in_order(egonet.entries, last)[: len(listed.get(last, egonet.entries))]
        which = "the last rows" if last in listed else "these paths"
        return [
            Table(
                ("", "Kind of path", "Paths", "Rank")[first:stop], [row[first:stop] for row in rows]
            ),
            Text(f"--html FILE has every view, with examples. To draw {which}:", faint=True),
            Query(paths_query(egonet, drawn), brief=True),
        ]

    def page(self) -> list[Block]:
        return self.figures() + self._in_full()

    def figures(self) -> list[Block]:
        titles = {name: _HEADINGS[name][1] for name in self.views}
        named = [found.id for found in self.distinctive if found.id is not None]
        return [abstraction_figure(self._egonet, titles, self.parameters["keep"], named)]

    def _in_full(self) -> list[Block]:
        egonet = self._egonet
        if not egonet.entries:
            return []
        blocks: list[Block] = []
        if self.distinctive:
            blocks += [
                Heading("What it reaches far more than its peers"),
                distinctive_table(egonet, self.distinctive),
            ]
        for name, view in self.views.items():
            blocks += [Heading(_HEADINGS[name][1]), self._table(view.sequences[:_LISTED])]
            blocks += more(len(view.sequences) - _LISTED)
            size = f"{counted(len(view.nodes), 'node')}, "
            size += counted(len(view.relationships), "relationship")
            if len(view.sequences) > _LISTED:
                listed = in_order(egonet.entries, name)[:_LISTED]
                blocks.append(Text(f"{size}. To draw the sequences listed:", faint=True))
                blocks.append(Query(paths_query(egonet, listed)))
            else:
                blocks += [Text(f"{size}. To draw them:", faint=True), Query(view.cypher)]
        return blocks + self._legend()

    def to_run(self) -> Run:
        membership: dict[str, list[str]] = {}
        for name, view in self.views.items():
            for key in view.nodes:
                membership.setdefault(key, []).append(name)
        nodes = self._egonet.nodes
        column = Column("", nodes.find_all(membership), list(membership.values()))
        return Run("abstraction", nodes, [column], "abstraction")


def _view(egonet: Egonet, entries: list[Entry]) -> View:
    graph = egonet.steps.graph
    used, _ = first_positions(egonet.steps, egonet.ego, [entries])
    kinds = np.array(graph.types, object)[graph.type_of(used)]
    starts, ends = (graph.nodes.keys[end[used]] for end in (graph.start, graph.end))
    return View(
        egonet.counts(entries),
        graph.nodes.keys_at(egonet.touched(used)),
        tuple(zip(starts, kinds, ends, strict=True)),
        paths_query(egonet, entries),
    )
