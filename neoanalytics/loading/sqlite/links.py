"""The row that each value of a foreign key names."""

import sqlite3
from collections.abc import Sequence
from contextlib import suppress

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.loading.sheet import TEXT, Sheet, blanked, is_text
from neoanalytics.loading.sqlite.rows import spelled
from neoanalytics.loading.sqlite.schema import ForeignKey, identifier
from neoanalytics.loading.typed import as_text

_APART = "\0"


def columns_of(sheet: Sheet, names: Sequence[str]) -> list[pa.Array]:
    return [sheet.columns[(sheet.names or []).index(name)] for name in names]


def key_of(sheet: Sheet, names: Sequence[str], mark: str = ":") -> pa.Array:
    """Some columns as one text. It is null if any of them is, or if it is empty."""
    texts = list(map(as_text, columns_of(sheet, names)))
    if len(texts) > 1:
        return pc.binary_join_element_wise(*texts, pa.scalar(mark, TEXT))
    return blanked(texts[0], pc.equal(texts[0], ""))


def parent_rows(
    connection: sqlite3.Connection, key: ForeignKey, child: Sheet, parent: Sheet
) -> pa.Array:
    """For each row of `child` its row of `parent`, or null."""
    own, known = columns_of(child, key.columns)[0], columns_of(parent, key.referred)[0]
    if len(key.columns) > 1 or own.type != known.type or is_text(own.type):
        own, known = key_of(child, key.columns, _APART), key_of(parent, key.referred, _APART)
    rows = pc.index_in(own, known, skip_nulls=True)
    if rows.null_count == own.null_count or not is_text(own.type):
        return rows
    written, meant = _equal_in_sql(connection, key, child.title)
    respelled = meant.take(pc.index_in(own, written))
    return pc.coalesce(rows, pc.index_in(respelled, known, skip_nulls=True))


def _equal_in_sql(connection: sqlite3.Connection, key: ForeignKey, child: str) -> list[pa.Array]:
    """The values that SQLite matches, and their matches: `'07'` may be 7, and `'oslo'` be Oslo."""
    own = [f"child.{identifier(name)}" for name in key.columns]
    known = [f"parent.{identifier(name)}" for name in key.referred]
    equal = " AND ".join(f"{a} = +{b}" for a, b in zip(known, own, strict=True))
    differing = " OR ".join(f"+{a} != +{b} COLLATE BINARY" for a, b in zip(known, own, strict=True))
    query = (
        f"SELECT {', '.join(own + known)} FROM {identifier(child)} AS child "
        f"JOIN {identifier(key.parent)} AS parent ON {equal} WHERE {differing}"
    )
    pairs = {}
    with suppress(sqlite3.OperationalError):  # a collation that only its own program has
        for row in connection.execute(query):
            texts = [spelled(value) or "" for value in row]
            pairs[_APART.join(texts[: len(own)])] = _APART.join(texts[len(own) :])
    return [pa.array(pairs.keys(), TEXT), pa.array(pairs.values(), TEXT)]
