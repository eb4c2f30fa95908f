"""The result of `faults`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from itertools import count
from typing import Any

import pandas as pd

from neoanalytics.analyses.faults.findings import Teller
from neoanalytics.findings import Finding
from neoanalytics.graph.model import NO_LABEL
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted
from neoanalytics.model.faults import Fault
from neoanalytics.results.base import MOST_HEADLINES, Result
from neoanalytics.views.blocks import Block, Query, Table, Text, more

_KINDS = {
    "duplicates": "Likely duplicates",
    "mixed": "Mixed types",
    "isolated": "Isolated nodes",
    "missing": "Missing values",
}
_LISTED = 20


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
    relationship_type: str | None = None
    """In place of `label`, for a fault in a property of relationships."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Faults(Result):
    """What looks wrong with the data itself, the gravest kind first."""

    command = "faults"

    faults: tuple[DataFault, ...]

    _found: tuple[Finding, ...] = field(default=(), repr=False)
    """That of each of `faults`."""
    _checked: tuple[Finding, ...] = field(default=(), repr=False)

    @classmethod
    def of(
        cls,
        graph: TypedGraph,
        found: Iterable[Fault],
        unread: Sequence[str],
        parameters: Mapping[str, Any],
    ) -> "Faults":
        order = sorted(found, key=lambda fault: (list(_KINDS).index(fault.kind), -fault.count))
        teller = Teller(graph)
        findings = tuple(map(teller.fault, order))
        records = tuple(
            DataFault(
                fault.kind,
                None if fault.label == NO_LABEL or fault.of_relationships else fault.label,
                fault.property,
                fault.count,
                fault.of,
                finding.text,
                tuple(map(graph.nodes.keys_at, fault.groups)),
                teller.showing(fault),
                fault.label if fault.of_relationships else None,
            )
            for fault, finding in zip(order, findings, strict=True)
        )
        present = {fault.kind for fault in order}
        absent = [words.lower() for kind, words in _KINDS.items() if kind not in present]
        return cls(
            faults=records,
            parameters=parameters,
            notes=graph.notes,
            _found=findings,
            _checked=(teller.checked(absent, unread),),
        )

    @property
    def title(self) -> str:
        if not self.faults:
            return "No faults were found in the data"
        return f"{counted(len(self.faults), 'fault')} in the data"

    def found(self) -> list[Finding]:
        """The grave faults, what was tried, and the rest. The largest of each kind comes first."""
        turns = {kind: count() for kind in _KINDS}
        order = sorted(self._found, key=lambda own: (not own.news, next(turns[own.kind])))
        leading = min(sum(own.news for own in order), MOST_HEADLINES - 1)
        return [*order[:leading], *self._checked, *order[leading:]]

    def absences(self) -> list[str]:
        """What was not found, and what was not tried."""
        return [own.text for own in self._checked]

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
