"""What `apoc.export.csv` and `apoc.export.json` write: nodes and relationships in one file."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.loading.fields import Field, Role, parse_field
from neoanalytics.loading.sheet import Sheet, flags, is_list, is_text
from neoanalytics.loading.typed import as_text, mapping_columns, typed_sheet

_ROLES = {
    "_id": Role.ID,
    "_labels": Role.LABEL,
    "_start": Role.START,
    "_end": Role.END,
    "_type": Role.TYPE,
}
_LINKING = ["_start", "_end", "_type"]
_LABELS = re.compile(r"_labels(:label)?", re.IGNORECASE)

Records = Sequence[tuple[str, Any]]


def csv_sheets(sheet: Sheet) -> list[Sheet] | None:
    """The nodes and the relationships, if this is APOC's table. Each takes the columns it fills."""
    fields = _with_roles([parse_field(name) for name in sheet.names or ()])
    own = {field.role: column for field, column in zip(fields, sheet.columns, strict=False)}
    if not any(_LABELS.fullmatch(name) for name in sheet.names or ()) or Role.ID not in own:
        return None
    linking = np.zeros(len(sheet), bool)
    halves: list[tuple[Role, ...]] = [(Role.ID, Role.LABEL)]
    if Role.START in own and Role.END in own:
        linking = flags(own[Role.START].is_valid()) | flags(own[Role.ID].is_null())
        halves.append((Role.START, Role.END, Role.TYPE))
    found = []
    for (holds, *others), rows in zip(halves, (~linking, linking), strict=False):
        places = [
            place
            for place, (field, column) in enumerate(zip(fields, sheet.columns, strict=True))
            if field.role in (holds, *others)
            or (field.role == Role.PROPERTY and flags(column.is_valid())[rows].any())
        ]
        half = sheet.part(np.flatnonzero(rows), places)
        half.holds, half.title = holds, ""
        half.fields = [fields[place] for place in places]
        for place, field in enumerate(half.fields):
            if field.role == Role.LABEL:
                labels = pc.utf8_ltrim(as_text(half.columns[place]), ":")
                half.columns[place] = pc.split_pattern(labels, ":")
            elif field.role == Role.PROPERTY:
                half.columns[place] = json_lists(half.columns[place])
        found.append(half)
    return found


def json_lists(column: pa.Array) -> pa.Array:
    """A column as lists, if every value is an array in JSON of one type. Otherwise as it is."""
    if not is_text(column.type) or not pc.all(pc.starts_with(column, "[")).as_py():
        return column
    try:
        rows = [text and json.loads(text) for text in column.to_pylist()]
        lists = typed_sheet("", ["items"], [rows]).columns[0]
    except (ValueError, RecursionError):
        return column
    return lists if is_list(lists.type) else column


def json_sheets(records: Records, origin: str) -> list[Sheet] | None:
    """The nodes and relationships in any of APOC's layouts, if the records are in one.

    The result of a query may hold each several times, and a node only as a relationship's end.
    """
    if not any(next(_elements(record), None) for _, record in records[:100]):
        return None
    nodes: dict[str, tuple[str, Any]] = {}
    links: dict[object, tuple[str, Any]] = {}
    for place, record in records:
        for element in _elements(record):
            if element["type"] == "node":
                nodes[str(element["id"])] = place, element
            else:
                links[element.get("id", object())] = place, element
    for place, link in links.values():
        for end in (link["start"], link["end"]):
            if "labels" in end:
                nodes.setdefault(str(end["id"]), (place, end))
    labels = [node.get("labels") or [] for _, node in nodes.values()]
    own = {Role.START: "start", Role.END: "end"}
    ends = {role: [str(link[end]["id"]) for _, link in links.values()] for role, end in own.items()}
    types = [link.get("label") for _, link in links.values()]
    return [
        _sheet(origin, list(nodes.values()), {Role.ID: list(nodes), Role.LABEL: labels}),
        _sheet(origin, list(links.values()), ends | {Role.TYPE: types}),
    ][not nodes :]


def _with_roles(fields: list[Field]) -> list[Field]:
    """APOC's own columns open the table, and its relationships' half. Namesakes are properties."""
    names = [field.name.lower() for field in fields]
    places = {name: names.index(name) for name in _ROLES if name in names}
    for place in range(len(names)):
        if names[place : place + len(_LINKING)] == _LINKING:
            places |= {name: place + step for step, name in enumerate(_LINKING)}
            break
    own = {place: Field("", _ROLES[name]) for name, place in places.items()}
    return [own.get(place, field) for place, field in enumerate(fields)]


def _elements(value: Any) -> Iterator[dict[str, Any]]:
    if isinstance(value, dict):
        kind = value.get("type")
        if (
            kind == "node"
            and "id" in value
            and set(value) <= {"type", "id", "labels", "properties"}
        ) or (kind == "relationship" and isinstance(value.get("start"), dict)):
            yield value
            return
        value = list(value.values())
    for item in value if isinstance(value, list) else ():
        if isinstance(item, dict | list):
            yield from _elements(item)


def _sheet(origin: str, rows: Records, own: dict[Role, list[Any]]) -> Sheet:
    data = mapping_columns([row.get("properties") or {} for _, row in rows], origin)
    sheet = typed_sheet(origin, [*own, *data], [*own.values(), *data.values()])
    sheet.fields = [*(Field("", role) for role in own), *map(Field, data)]
    sheet.holds, sheet.line = next(iter(own)), [place for place, _ in rows].__getitem__
    return sheet
