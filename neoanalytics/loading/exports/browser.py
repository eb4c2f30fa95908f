"""The CSV that Neo4j Browser writes of a query's result."""

import re
from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.loading.headers import LABELS
from neoanalytics.loading.names import simplified
from neoanalytics.loading.sheet import Sheet, blanked, quoted, relisted, trimmed

_CALL = re.compile(r"(?i)(id|elementId|labels|type)\(\w+\)")
_PROPERTY = re.compile(r"(\w+)\.(\w+)")
_LIST = r"(?s)^\[.*\]$"
_ITEM = re.compile(r'\s*(?:"((?:[^"\\]|\\.)*)"\s*(?=,|$)|([^,]+))')
_WHOLE = r"(?s)^(\{.*:.*\}|\(:.*\)|\[:.*\]|\[\{.*\}\])$"


def translate(sheets: Sequence[Sheet]) -> None:
    """If any table has Browser's marks, read `null` and lists in brackets in all of them."""
    plain = [sheet for sheet in sheets if sheet.fields is None and not (sheet.typed or sheet.holds)]
    for sheet in plain:
        _refuse_whole_nodes(sheet)
    plain = [sheet for sheet in plain if sheet.names]
    if not any(map(_is_marked, plain)):
        return
    for sheet in plain:
        sheet.names = renamed(sheet.names or [])
        nulls = [pc.equal(column, "null") for column in sheet.columns]
        if any(pc.any(found).as_py() for found in nulls):
            sheet.note("null was read as a missing value, which is how Neo4j Browser writes one.")
        sheet.columns = [_values(blanked(*pair)) for pair in zip(sheet.columns, nulls, strict=True)]


def _all_match(column: pa.Array, pattern: str) -> bool:
    """Whether a column has values, and all match. The first is tried alone, as most fail there."""
    if pc.all(pc.match_substring_regex(column[:1], pattern)).as_py() is False:
        return False
    return bool(pc.all(pc.match_substring_regex(column, pattern)).as_py())


def _is_marked(sheet: Sheet) -> bool:
    pairs = zip(sheet.names or (), sheet.columns, strict=True)
    return any(
        _CALL.fullmatch(name) or (simplified(name) in LABELS and _all_match(column, _LIST))
        for name, column in pairs
    )


def _refuse_whole_nodes(sheet: Sheet) -> None:
    if len(sheet) > 1 and all(_all_match(column[1:], _WHOLE) for column in sheet.columns):
        raise whole_nodes(sheet.origin, sheet.row(1)[0])


def whole_nodes(origin: str, example: str) -> InputError:
    return InputError(
        f"{origin} has whole nodes in its cells, such as {quoted(example)}, without their "
        "identity. Export one table of `RETURN elementId(n), labels(n), n.name` and one of "
        "`RETURN elementId(a), type(r), elementId(b)`."
    )


def renamed(names: list[str]) -> list[str]:
    """`id(n)` is the key, unless there are two; `n.name` is `name`, unless there are several."""
    calls = [call[1].lower() if (call := _CALL.fullmatch(name)) else None for name in names]
    identities = [place for place, call in enumerate(calls) if call in ("id", "elementid")]
    if not identities and "type" in calls:
        identities = [at for at, name in enumerate(names) if _PROPERTY.fullmatch(name)]
        owners = {names[at].split(".")[0]: at for at in reversed(identities)}
        relationship = names[calls.index("type")][len("type(") : -1]
        identities = sorted(at for owner, at in owners.items() if owner != relationship)
    found = [call or name for call, name in zip(calls, names, strict=True)]
    own = ["id"] if len(identities) == 1 else ["source", "target"]
    for place, name in zip(identities, own, strict=False):
        found[place] = name
    short = [match[2] if (match := _PROPERTY.fullmatch(name)) else name for name in found]
    if len(identities) == 1 and short.count("id") > 1:
        short = ["original_id" if s == "id" != f else s for s, f in zip(short, found, strict=True)]
    return short if len(set(short)) == len(set(found)) else found


def _values(column: pa.Array) -> pa.Array:
    if _all_match(column, r'(?s)^".*"$'):
        return trimmed(pc.utf8_slice_codeunits(column, 1, -1))
    if not _all_match(column, _LIST):
        return column
    rows = [
        text and [a.replace('\\"', '"') or b.strip() for a, b in _ITEM.findall(text[1:-1])]
        for text in column.to_pylist()
    ]
    lists = pa.array(rows, pa.list_(column.type))
    for kind in (pa.int64(), pa.float64()):
        if '"' not in column.drop_null()[0].as_py() and len(lists.flatten()):
            try:
                return relisted(lists, lists.flatten().cast(kind))
            except pa.ArrowInvalid:
                continue
    return lists
