"""The files that are pieces of one table, such as those of each month."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from neoanalytics.loading.names import family
from neoanalytics.loading.parts import Part
from neoanalytics.loading.sheet import joined


def grouped(parts: Sequence[Part]) -> list[list[Part]]:
    """The tables, each with its further files."""
    groups: dict[object, list[Part]] = {}
    for part in parts:
        sheet = part.sheet
        header = [(field.name, field.declared) for field in part.fields]
        kinds = (sheet.typed, sheet.delimiter, *(column.type for column in sheet.columns))
        groups.setdefault((sheet.given or family(sheet.title), *header, *kinds), []).append(part)
    return list(groups.values())


def merged(group: list[Part]) -> Part:
    """The files of one table as a part of their own, which may be changed freely."""
    sheets = [part.sheet for part in group]
    sheet, firsts = sheets[0].copy(), np.cumsum([0, *map(len, sheets)])

    def line(row: int) -> str:
        at = int(np.searchsorted(firsts, row, side="right")) - 1
        return f"{sheets[at].line(row - int(firsts[at]))} of {sheets[at].origin}"

    if sheets[1:]:
        sheet.origin, sheet.line = f"{sheet.origin} and {len(sheets) - 1} more", line
        sheet.notes = [note for own in sheets for note in own.notes]
        columns = zip(*(own.columns for own in sheets), strict=True)
        sheet.columns = [joined(pieces, pieces[0].type) for pieces in columns]
        sheet.numeric = {
            place: np.concatenate([s.numeric.get(place, np.zeros(len(s), bool)) for s in sheets])
            for place in {place for own in sheets for place in own.numeric}
        }
    return Part(sheet, [replace(field) for field in group[0].fields])
