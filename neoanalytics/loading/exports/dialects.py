"""Tables that carry another tool's marks, turned into plain ones or given their roles."""

import re
from collections.abc import Sequence

from neoanalytics.loading.exports import apoc, browser, graphrag, neptune
from neoanalytics.loading.exports.neptune_rows import join_vertices
from neoanalytics.loading.fields import Field, Role
from neoanalytics.loading.sheet import Sheet
from neoanalytics.loading.typed import typed_sheet

_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+\w+")
_SNAP_UNDIRECTED = re.compile(r"#\s*Undirected graph\b", re.IGNORECASE)
_KONECT_COLUMNS = ("source", "target", "weight", "timestamp")
_SIDES = ("Left", "Right")


def translate(sheets: Sequence[Sheet]) -> list[Sheet]:
    found: list[Sheet] = []
    for sheet in sheets:
        if sheet.holds is not None or sheet.fields is not None:
            found.append(sheet)
            continue
        neptune.declare(sheet)
        found += apoc.csv_sheets(sheet) or _edge_list(sheet)
    found = join_vertices(found)
    browser.translate(found)
    graphrag.group(found)
    return found


def _edge_list(sheet: Sheet) -> list[Sheet]:
    """KONECT and SNAP say in a first comment whether ties have a direction, or two sides."""
    konect = _KONECT.match(sheet.preamble)
    if _SNAP_UNDIRECTED.match(sheet.preamble) or (konect and konect[1] == "sym"):
        sheet.undirected = True
    if not konect or konect[1] != "bip" or sheet.names or not 2 <= len(sheet.columns) <= 4:
        return [sheet]
    sheet.names = list(_KONECT_COLUMNS[: len(sheet.columns)])
    sheet.fields = [Field(name) for name in sheet.names]
    sides = []
    for field, column, role, side in zip(
        sheet.fields, sheet.columns, (Role.START, Role.END), _SIDES, strict=False
    ):
        field.role, field.space = role, side
        sides.append(typed_sheet(sheet.origin, [""], [column.unique().drop_null()]))
        sides[-1].fields = [Field("", Role.ID, space=side, label=side)]
    return [*sides, sheet]
