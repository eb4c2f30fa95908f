"""Notes on what was read as data, though it may be a row of units or totals, or a slip."""

import re
import unicodedata

import pyarrow.compute as pc

from neoanalytics.loading.fields import Role
from neoanalytics.loading.headers import CAPTIONS
from neoanalytics.loading.names import simplified
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.evidence import are_counters
from neoanalytics.loading.sheet import is_text, listed, quoted

_TOTALS = ("total", "totals", "grandtotal", "sum")
_NO_VALUE = re.compile(r"[-–—]*|\(.*\)|\[.*\]")
_GLANCE = 1_000
_MOST_CATEGORIES = 100
_COLUMNS_TRIED = 100


def note_doubts(part: Part) -> None:
    """Point out the rows and values of a plain table that its owner should look at."""
    if part.is_declared or part.sheet.typed or len(part.sheet) < 2:
        return
    sheet, became = part.sheet, "a node" if part.holds_nodes else "a relationship"
    if _starts_with_units(part):
        sheet.note(f"{sheet.line(0)} became {became}. Remove it if it only holds units.")
    if part.holds_nodes and simplified(part.text(Role.ID)[-1].as_py() or "") in _TOTALS:
        sheet.note(f"{sheet.line(len(sheet) - 1)} became a node. Remove it if it is a total.")
    _note_spellings(part)


def _starts_with_units(part: Part) -> bool:
    """Whether the first row has only dashes, brackets, and words where the others have numbers."""
    return all(
        _NO_VALUE.fullmatch(cell)
        or (is_text(c.type) and are_counters(c[1:_GLANCE]) and not re.search(r"^-?\d", cell))
        for cell, c in zip(part.sheet.row(0), part.sheet.columns, strict=True)
    )


def _note_spellings(part: Part) -> None:
    """Categories that differ only in case, width, spaces or a final point."""
    for field in part.properties[:_COLUMNS_TRIED]:
        column = part.column(field)
        if field.name in CAPTIONS or not is_text(column.type):
            continue
        first = column[:_GLANCE].unique()
        if len(first) > _MOST_CATEGORIES or are_counters(first):
            continue
        groups: dict[str, list[str]] = {}
        for text in pc.unique(column).drop_null()[:_GLANCE].to_pylist():
            folded = unicodedata.normalize("NFKC", text).casefold().rstrip(".")
            groups.setdefault(" ".join(folded.split()), []).append(text)
        twins = (g for folded, g in groups.items() if g[1:] and folded not in ("true", "false"))
        if group := next(twins, None):
            part.sheet.note(
                f"{listed(group, 3)} in {quoted(field.name)} look alike, but were kept apart."
            )
