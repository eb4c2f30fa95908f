"""Amazon Neptune's Gremlin CSV: `~id`, `~label`, `~from` and `~to`."""

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.loading.fields import MOMENT, Field, Role, parse_field
from neoanalytics.loading.sheet import Sheet, is_text, relisted, trimmed

_NODES = {"~id": Role.ID, "~label": Role.LABEL}
_EDGES = {"~id": Role.IGNORE, "~from": Role.START, "~to": Role.END, "~label": Role.TYPE}
_STAND_IN = "\0"
"""For an escaped semicolon. No text file has one."""


def declare(sheet: Sheet) -> None:
    """Give a table with Neptune's header its roles. A column without a type is text."""
    names = [name.lower() for name in sheet.names or ()]
    roles = _EDGES if {"~from", "~to"} <= set(names) else _NODES if "~id" in names else None
    if roles is None:
        return
    sheet.fields, sheet.types_optional = [], True
    for place, name in enumerate(sheet.names or ()):
        field = Field("", roles[name.lower()]) if name.lower() in roles else _property(name)
        if field.is_list and field.kind == "string" and is_text(sheet.columns[place].type):
            sheet.columns[place] = _strings(sheet.columns[place])
        sheet.fields.append(field)


def _property(text: str) -> Field:
    field = parse_field(text.replace("\\:", _STAND_IN))
    field.name, field.space = field.name.replace(_STAND_IN, ":"), ""
    field.declared = MOMENT if field.kind == "date" else field.declared or "string"
    return field


def _strings(column: pa.Array) -> pa.Array:
    lists = pc.split_pattern(pc.replace_substring(column, "\\;", _STAND_IN), ";")
    return relisted(lists, trimmed(pc.replace_substring(lists.flatten(), _STAND_IN, ";")))
