"""The word that a relational database writes for a missing value."""

from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.loading import dates
from neoanalytics.loading.fields import Field
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.evidence import are_counters
from neoanalytics.loading.sheet import TEXT, blanked, is_text

_WORDS = pa.array(["NULL", "\\N"], TEXT)


def blank_sql_nulls(parts: Sequence[Part]) -> None:
    """Take `NULL` for a missing value in text too, if it stands among numbers or dates."""
    holding = [
        (part, field, found)
        for part in parts
        for field in part.properties
        if is_text(part.column(field).type) and not part.sheet.typed
        if pc.any(found := pc.is_in(part.column(field), _WORDS)).as_py()
    ]
    if not any(_is_not_text(part, field) for part, field, _ in holding):
        return
    for part, field, found in holding:
        part.set_column(field, blanked(part.column(field), found))
    holding[0][0].sheet.notes.append("NULL was read as a missing value, in all tables.")


def _is_not_text(part: Part, field: Field) -> bool:
    values = part.sample(field)
    return bool(len(values)) and (are_counters(values) or bool(dates.spelling(values[0].as_py())))
