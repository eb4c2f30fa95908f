"""The result of `abstract`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics import cypher, limits
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.run import Column, Run
from neoanalytics.methods.signatures.ego import Entry, first_positions, in_order, kept_count
from neoanalytics.methods.signatures.steps import Step
from neoanalytics.results.profile import Egonet, EgoResult, SequenceCount, sequence_frame
from neoanalytics.views.blocks import Block, Figure, Heading, Query, Text, more
from neoanalytics.words import counted

_HEADINGS = {
    "local-frequency": "Local frequency: what it mostly does",
    "local-rarity": "Local rarity: what it seldom does",
    "relative-frequency": "Relative frequency: where it stands out from its peers",
}
_LISTED = 25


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

    @classmethod
    def of(
        cls, egonet: Egonet, views: Sequence[str], keep: float, parameters: Mapping[str, Any]
    ) -> "Abstraction":
        kept = kept_count(len(egonet.entries), keep)
        built = {view: _view(egonet, in_order(egonet.entries, view)[:kept]) for view in views}
        return cls(views=built, parameters=parameters, **egonet.identity())

    @property
    def title(self) -> str:
        return f"What is special about {self.name}"

    def fields(self) -> dict[str, Any]:
        return self._identity() | {"views": self.views}

    def to_frame(self) -> pd.DataFrame:
        frame = sequence_frame([found for view in self.views.values() for found in view.sequences])
        frame.insert(0, "view", [name for name, view in self.views.items() for _ in view.sequences])
        return frame

    def findings(self) -> list[Block]:
        blocks = self._introduction()
        if not self._egonet.entries:
            return blocks
        for name, view in self.views.items():
            blocks += [Heading(_HEADINGS[name]), self._table(view.sequences[:_LISTED])]
            blocks += more(len(view.sequences) - _LISTED)
            size = f"{counted(len(view.nodes), 'node')}, "
            size += counted(len(view.relationships), "relationship")
            if len(view.sequences) > _LISTED:
                listed = in_order(self._egonet.entries, name)[:_LISTED]
                blocks.append(Text(f"{size}. To draw the sequences listed:", faint=True))
                blocks.append(Query(_paths_query(self._egonet, listed)))
            else:
                blocks += [Text(f"{size}. To draw them:", faint=True), Query(view.cypher)]
        return blocks

    def figures(self) -> list[Block]:
        egonet, graph = self._egonet, self._egonet.steps.graph
        orders = {name: in_order(egonet.entries, name) for name in self.views}
        used, places = first_positions(egonet.steps, egonet.ego, list(orders.values()))
        drawn = _nodes(egonet, used)
        limits.DRAWN_NODES.check(
            len(drawn), f"The page of {self.name!r} would draw", "Use fewer --steps or no --html"
        )
        both_ways = {step.type for step in egonet.steps.all if step.direction == 0}
        ends = (np.searchsorted(drawn, end[used]).tolist() for end in (graph.start, graph.end))
        kinds = [graph.types[kind] for kind in graph.type_of(used)]
        data = {
            "keep": self.parameters["keep"],
            "sequenceCount": len(egonet.entries),
            "ego": np.searchsorted(drawn, egonet.ego),
            "nodes": [
                {
                    "label": graph.nodes.names[n],
                    "group": egonet.type_name(n),
                    "ring": n == egonet.ego,
                }
                for n in drawn.tolist()
            ],
            "edges": [
                {"source": start, "target": end, "group": kind, "directed": kind not in both_ways}
                for start, end, kind in zip(*ends, kinds, strict=True)
            ],
            "views": [
                {
                    "name": name,
                    "title": _HEADINGS[name].partition(":")[0],
                    "sequences": [",".join(entry.names) for entry in order],
                    "from": first,
                }
                for (name, order), first in zip(orders.items(), places, strict=True)
            ],
        }
        return [Figure("abstraction", data, "Scroll to zoom, drag to move, hover for details.")]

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
        graph.nodes.keys_at(_nodes(egonet, used)),
        tuple(zip(starts, kinds, ends, strict=True)),
        _paths_query(egonet, entries),
    )


def _nodes(egonet: Egonet, relationships: Ints) -> Ints:
    graph = egonet.steps.graph
    return np.union1d(graph.start[relationships], np.append(graph.end[relationships], egonet.ego))


def _paths_query(egonet: Egonet, entries: list[Entry]) -> str:
    start = f"MATCH (ego) WHERE {cypher.is_one_of('ego', egonet.nodes, [egonet.ego])}"
    if not entries:
        return f"{start} RETURN ego"
    branches = [_branch([egonet.steps.all[n] for n in entry.sequence]) for entry in entries]
    return f"{start}\nCALL (ego) {{\n  " + " UNION\n  ".join(branches) + "\n} RETURN p"


def _branch(steps: list[Step]) -> str:
    """One MATCH never repeats a relationship, but a path may after two steps: so several."""
    if len(steps) <= 2:
        return f"MATCH p = (ego){''.join(_arrow(step) + '()' for step in steps)} RETURN p"
    clauses = [
        f"MATCH p{at} = ({f'n{at - 1}' if at else 'ego'}){_arrow(step, f'r{at}')}(n{at})"
        + (f" WHERE r{at} <> r{at - 1}" if at and step.type == steps[at - 1].type else "")
        for at, step in enumerate(steps)
    ]
    pieces = ", ".join(f"p{at}" for at in range(len(steps)))
    return f"{' '.join(clauses)} UNWIND [{pieces}] AS p RETURN p"


def _arrow(step: Step, variable: str = "") -> str:
    inside = f"-[{variable}:{cypher.name(step.type)}]-"
    return {1: f"{inside}>", -1: f"<{inside}", 0: inside}[step.direction]
