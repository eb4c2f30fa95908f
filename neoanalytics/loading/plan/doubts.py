"""Notes on what was read as data, though it may be a row of units or totals, or a slip."""

import re
from datetime import timedelta

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.language.words import split_name
from neoanalytics.loading.fields import Role
from neoanalytics.loading.headers import CAPTIONS
from neoanalytics.loading.names import simplified
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.evidence import are_counters
from neoanalytics.loading.sheet import is_text, joined, listed, quoted
from neoanalytics.loading.values import names_a_day, without_markers

_TOTALS = ("total", "totals", "grandtotal", "sum")
_NO_VALUE = re.compile(r"[-–—]*|\(.*\)|\[.*\]")
_EVENT = re.compile(
    r"\w{2,}[^e\W]ed|on|at|since|until|start|end|due|day|time|sent|seen|left|birth|death|expiry|deadline"
)
"""The last word of a name that tells when something happened."""
_SERIAL = r"^[2-5]\d{4}(\.\d+)?$"
"""The days from 1954 to 2064."""
_ODD_SPACE = r"  |[^\S ]|[^\PZ ]|\x{200b}"
_PAIRS_SHOWN = 3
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
    note_serial_days(part)


def note_serial_days(part: Part) -> None:
    """Point out numbers that may be a spreadsheet's days, under a name such as `joined`."""
    for field in part.properties[:_COLUMNS_TRIED]:
        column, words = part.column(field), split_name(field.name)
        if (
            field.declared
            or part.sheet.typed
            or not is_text(column.type)
            or names_a_day(field.name)
        ):
            continue
        if not any(_EVENT.fullmatch(word) for word in words[-1:]):
            continue
        texts = without_markers(column).drop_null()
        if len(texts) and pc.all(pc.match_substring_regex(texts, _SERIAL)).as_py():
            day = part.sheet.epoch + timedelta(int(texts[0].as_py()[:5]))
            part.sheet.note(
                f"{quoted(field.name)} stays numbers, but {quoted(texts[0])} may be a "
                f"spreadsheet's number for {day.date()}. For dates, call the column "
                f"{quoted(field.name + ':date')}."
            )


def alike_keys(keys: pa.Array, others: pa.Array) -> list[str]:
    """A note on new keys that differ from another only in case, spaces or a last full stop."""
    if are_counters(keys):
        return []
    texts = joined([others, keys])
    folded = _folded(texts)
    first = np.asarray(pc.index_in(folded, folded))
    twins = np.flatnonzero(first != np.arange(len(first)))
    twins = twins[twins >= len(others)]
    if not len(twins):
        return []
    pairs = [f"{quoted(texts[first[at]])} and {quoted(texts[at])}" for at in twins[:_PAIRS_SHOWN]]
    more = f", as do {len(twins) - len(pairs):,} more" if len(twins) > len(pairs) else ""
    return [
        f"{'; '.join(pairs)} look alike{more}, but became separate nodes. Where they are one "
        "thing, spell it in one way."
    ]


def _folded(texts: pa.Array) -> pa.Array:
    """Texts in lower case and usual width, with plain single spaces and no last full stop."""
    if not pc.all(pc.string_is_ascii(texts)).as_py():
        texts = pc.utf8_normalize(texts, "NFKC")
    if pc.any(pc.match_substring_regex(texts, _ODD_SPACE)).as_py():
        texts = pc.replace_substring_regex(texts, r"[\s\pZ\x{200b}]+", " ")
    return pc.utf8_rtrim(pc.utf8_lower(texts), ". ")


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
        texts = pc.unique(column).drop_null()[:_GLANCE]
        for folded, text in zip(_folded(texts).to_pylist(), texts.to_pylist(), strict=True):
            groups.setdefault(folded, []).append(text)
        twins = (g for folded, g in groups.items() if g[1:] and folded not in ("true", "false"))
        if group := next(twins, None):
            part.sheet.note(
                f"{listed(group, 3)} in {quoted(field.name)} look alike, but were kept apart."
            )
