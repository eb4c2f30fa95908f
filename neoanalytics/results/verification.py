"""`--verify`: each finding's figures beside what its query returns."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from neoanalytics import progress
from neoanalytics.findings import Finding
from neoanalytics.graph.source import Read
from neoanalytics.language.words import counted
from neoanalytics.plain import plain
from neoanalytics.views.blocks import Block, Table, Text
from neoanalytics.views.text import is_number

_ROUNDING = 1e-9
"""Neo4j and NumPy add floats in different orders."""


@dataclass(frozen=True)
class Check:
    """What the query of one finding returned."""

    finding: int
    """Its place among the result's findings, from 0."""
    agrees: bool
    returned: Mapping[str, Any]


def verified(findings: Sequence[Finding], read: Read) -> tuple[Check, ...]:
    """A check for each finding that has a query."""
    checks = []
    with progress.task("Verifying", len(findings)) as advance:
        for place, finding in enumerate(findings):
            if finding.cypher is not None:
                rows = read(finding.cypher, finding.parameters)
                returned = plain(dict(rows[0])) if len(rows) == 1 else {}
                checks.append(Check(place, not _differing(finding, returned), returned))
            advance(1)
    return tuple(checks)


def verdict(findings: Sequence[Finding], checks: Sequence[Check]) -> list[Block]:
    """Whether they agree, and each figure that does not."""
    if not checks:
        return [Text("Nothing to verify: no finding has a figure that a query could give.")]
    wrong = [check for check in checks if not check.agrees]
    if not wrong:
        return [Text(f"Verified: Neo4j gives the figures of {counted(len(checks), 'finding')}.")]
    rows = [
        (own.text, name, own.figures[name], check.returned.get(name))
        for check in wrong
        for own in [findings[check.finding]]
        for name in _differing(own, check.returned)
    ]
    return [
        Text(
            f"Not verified: Neo4j disagrees with {len(wrong):,} of "
            f"{counted(len(checks), 'finding')}. If the graph has changed meanwhile, ask again. "
            "If not, this is a fault of neoanalytics, and worth a report."
        ),
        Table(("Finding", "Figure", "Stated", "Neo4j gives"), rows),
    ]


def _differing(finding: Finding, returned: Mapping[str, Any]) -> list[str]:
    return [
        name
        for name, stated in finding.figures.items()
        if name not in returned or not _same(stated, returned[name])
    ]


def _same(stated: Any, returned: Any) -> bool:
    if is_number(stated) and is_number(returned) and float in (type(stated), type(returned)):
        return math.isclose(stated, returned, rel_tol=_ROUNDING, abs_tol=_ROUNDING**2)
    return bool(stated == returned)
