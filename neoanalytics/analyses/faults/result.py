"""The result of `faults`."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics import cypher
from neoanalytics.graph.model import NO_LABEL
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, joined, noun_of
from neoanalytics.model.faults import Fault
from neoanalytics.results.base import Result
from neoanalytics.results.node_words import some
from neoanalytics.store import conditions, expressions
from neoanalytics.views.blocks import Block, Query, Table, Text, more

_KINDS = {
    "duplicates": "Likely duplicates",
    "mixed": "Mixed types",
    "isolated": "Isolated nodes",
    "missing": "Missing values",
}
_LISTED, _NAMED, _QUERIED = 20, 3, 50


@dataclass(frozen=True)
class DataFault:
    kind: str
    """`duplicates`, `mixed`, `isolated` or `missing`."""
    label: str | None
    property: str | None
    count: int
    of: int
    sentence: str
    groups: tuple[tuple[str, ...], ...]
    """The nodes' keys. Duplicates of each other are one group, and isolated nodes are one."""
    cypher: str
    """A query that shows it."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Faults(Result):
    """What looks wrong with the data itself, the gravest kind first."""

    command = "faults"

    faults: tuple[DataFault, ...]

    @classmethod
    def of(
        cls, graph: TypedGraph, found: Iterable[Fault], parameters: Mapping[str, Any]
    ) -> "Faults":
        order = sorted(found, key=lambda fault: (list(_KINDS).index(fault.kind), -fault.count))
        records = tuple(
            DataFault(
                fault.kind,
                None if fault.label == NO_LABEL else fault.label,
                fault.property,
                fault.count,
                fault.of,
                _sentence(graph, fault),
                tuple(map(graph.nodes.keys_at, fault.groups)),
                _query(graph, fault),
            )
            for fault in order
        )
        return cls(faults=records, parameters=parameters, notes=graph.notes)

    @property
    def title(self) -> str:
        return (
            f"{counted(len(self.faults), 'fault')} in the data"
            if self.faults
            else "No faults in the data"
        )

    def sentences(self) -> list[str]:
        """The largest of each kind, and then which kinds there are none of."""
        firsts = {fault.kind: fault.sentence for fault in reversed(self.faults)}
        return [firsts[kind] for kind in _KINDS if kind in firsts] + self.absences()

    def absences(self) -> list[str]:
        present = {fault.kind for fault in self.faults}
        absent = [words.lower() for kind, words in _KINDS.items() if kind not in present]
        return [f"There are no {joined(absent).replace(' and ', ' or ')}."] if absent else []

    def fields(self) -> dict[str, Any]:
        return {"faults": self.faults}

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame(
            map(asdict, self.faults), columns=[own.name for own in fields(DataFault)]
        )

    def blocks(self) -> list[Block]:
        rows = [(_KINDS[fault.kind], fault.sentence) for fault in self.faults[:_LISTED]]
        return [Table(("Kind", "Fault"), rows), *more(len(self.faults) - _LISTED)] if rows else []

    def page(self) -> list[Block]:
        blocks: list[Block] = []
        for fault in self.faults[:_LISTED]:
            blocks += [Text(f"{_KINDS[fault.kind]}: {fault.sentence}"), Query(fault.cypher)]
        return blocks + more(len(self.faults) - _LISTED)


def _sentence(graph: TypedGraph, fault: Fault) -> str:
    nodes = graph.nodes
    noun = "unlabelled node" if fault.label == NO_LABEL else noun_of(fault.label)
    share, have = (
        f"{fault.count:,} of {counted(fault.of, noun)}",
        "has" if fault.count == 1 else "have",
    )
    if fault.kind == "duplicates":
        pairs = [" and ".join(nodes.shown(group[:2], labelled=False)) for group in fault.groups[:2]]
        such = f"{', such as' if len(fault.groups) > 2 else ':'} {'; '.join(pairs)}"
        return f"{share} share a name with another that no property tells apart{such}."
    if fault.kind == "isolated":
        return (
            f"{share} {have} no relationship: {some(nodes, fault.groups[0], fault.count, _NAMED)}."
        )
    if fault.kind == "missing":
        return f"{share} {have} no {fault.property}."
    forms = joined([f"{form} on {count:,}" for form, count in (fault.forms or {}).items()])
    return f"The {fault.property} of {counted(fault.of, noun)} is stored as {forms}."


def _query(graph: TypedGraph, fault: Fault) -> str:
    if fault.groups:
        rows = np.concatenate(fault.groups)[:_QUERIED]
        return f"MATCH (n) WHERE {cypher.is_one_of('n', graph.nodes, rows)} RETURN n"
    tests = [expressions.has_any("n", [fault.label]), conditions.passes(graph.sieve, "n")]
    match, value = (
        f"MATCH (n) WHERE {' AND '.join(filter(None, tests))}",
        f"n.{cypher.name(str(fault.property))}",
    )
    if fault.kind == "missing":
        return f"{match} AND ({value} IS NULL OR {value} = []) RETURN n"
    return f"{match} AND {value} IS NOT NULL RETURN valueType({value}) AS type, count(*) AS nodes"
