"""The plan in words: a line for each table."""

from collections.abc import Mapping, Sequence

import numpy as np

from neoanalytics.language.words import counted, listing
from neoanalytics.loading.fields import ENDS, Field, Role
from neoanalytics.loading.parts import Part
from neoanalytics.loading.tables import Step


def outline(parts: Sequence[Part], names: Mapping[Part, Sequence[str]]) -> tuple[Step, ...]:
    """What became of each table. `names` has the labels or types of each part."""
    tables: dict[str, list[Part]] = {}
    for part in parts:
        tables.setdefault(part.sheet.origin, []).append(part)
    return tuple(
        Step(
            origin,
            sum(len(part.sheet) for part in own if part.holds_nodes),
            sum(len(part.sheet) for part in own if not part.holds_nodes),
            "; ".join(_words(part, names[part]) for part in own if len(part.sheet))
            or "a header without rows",
        )
        for origin, own in tables.items()
    )


def _words(part: Part, names: Sequence[str]) -> str:
    noun, count = "node" if part.holds_nodes else "relationship", len(part.sheet)
    rows = f"{counted(count, noun)} ({listing(names, 3)})" if names else counted(count, noun)
    if part.named_by is not None and (values := [field.name for field in part.properties]):
        return f"{_reading(part, rows, names)}, with {listing(values, 8)}"
    return _reading(part, rows, names)


def _reading(part: Part, rows: str, names: Sequence[str]) -> str:
    if part.named_by:
        return f"{rows} named by {' and '.join(part.named_by)}"
    if part.holds_nodes:
        keys = " and ".join(field.name for field, _ in part.having(Role.ID) if field.name)
        if part.parent:
            return f"{rows} that only {keys or 'an end'} names"
        if part.named_by is not None and not keys:
            return f"{rows}, one for each row"
        return f"{rows} keyed by {keys}" if keys and not part.sheet.holds else rows
    start, end = (_end(part, part.first(role)) for role in ENDS)
    if part.parent:
        start = part.meanings.get(part.first(Role.START)) or part.first(Role.END).name
        return f"{start} –{names[0]}→ {part.meanings[part.first(Role.END)]}"
    undirected, named = bool(np.all(part.sheet.undirected)), start and end and not part.sheet.holds
    ends = f", {start} {'–' if undirected else '→'} {end}"
    return rows + ends * bool(named) + ", undirected" * undirected


def _end(part: Part, field: Field) -> str:
    meaning = part.meanings.get(field) or field.space
    return f"{field.name} ({meaning})" if field.name and meaning else field.name or meaning
