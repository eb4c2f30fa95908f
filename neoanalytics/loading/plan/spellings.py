"""Numeric keys that one table writes as `7`, and another as `7.0` or `7E+00`."""

from collections.abc import Sequence
from decimal import Decimal

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.loading.fields import ENDS, Field, Role
from neoanalytics.loading.names import is_identifier
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.evidence import share
from neoanalytics.loading.sheet import TEXT, is_text, joined, quoted

_GLANCE = 100
_FLOAT = r"(0|[1-9]\d{0,14})[.,]0+|\d([.,]\d{1,20})?[eE]\+0?[0-5]"
_ROUNDED = r"^\d([.,]\d+)?[eE]\+(0?[6-9]|[1-9]\d)$"
"""A spreadsheet shows six digits of a long number, so these cannot be turned back."""


def respell_keys(parts: Sequence[Part], stored: pa.Array) -> None:
    """Write a column of keys as integers, if only then it agrees with the other side's.

    The two sides are the keys of nodes and the columns that refer to them.
    """
    columns = [
        (part, field)
        for part in parts
        for field in part.fields
        if field.role in (Role.ID, *ENDS) or is_identifier(field.name)
    ]
    keyed = len(stored) or any(field.role == Role.ID for _, field in columns)
    for part, field in columns:
        if part.is_declared or not is_text(part.column(field).type):
            continue
        _note_rounded(part, field)
        if not len(_matching(part.column(field)[:_GLANCE], f"^({_FLOAT})$")):
            continue
        is_key = field.role == Role.ID
        others = [
            other.texts(own)
            for other, own in columns
            if own is not field and ((own.role == Role.ID) != is_key or not keyed)
        ]
        _respell(part, field, joined([*others, stored]))


def _respell(part: Part, field: Field, others: pa.Array) -> None:
    texts = part.texts(field)
    distinct = texts.unique().drop_null()
    written = _matching(distinct, f"^({_FLOAT})$")
    numbers = [Decimal(text.replace(",", ".")) for text in written.to_pylist()]
    plain = pa.array([str(int(number)) for number in numbers], TEXT)
    rest = _matching(distinct, r"^\d+$")
    whole = all(number == int(number) for number in numbers)
    if not whole or len(joined([plain, rest]).unique()) < len(distinct):
        return
    if share(plain, others) and not share(written, others):
        part.set_column(field, pc.coalesce(plain.take(pc.index_in(texts, written)), texts))
        part.sheet.note(
            f"keys such as {quoted(written[0])} in {quoted(field.name)} were read as "
            f"{quoted(plain[0])}, as they are written elsewhere."
        )


def _note_rounded(part: Part, field: Field) -> None:
    if len(rounded := _matching(part.column(field)[:_GLANCE], _ROUNDED)):
        part.sheet.note(
            f"the key {quoted(rounded[0])} in {quoted(field.name)} stays as written. If a "
            "spreadsheet has rounded it, export the column again as text."
        )


def _matching(texts: pa.Array, pattern: str) -> pa.Array:
    return texts.filter(pc.match_substring_regex(texts, pattern))
