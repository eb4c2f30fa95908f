"""Lists of relationships that say more: of their ends, or that they have no direction."""

from collections.abc import Collection

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.language.words import percent, split_name
from neoanalytics.loading.fields import ENDS, Field, Role
from neoanalytics.loading.names import is_anonymous, type_from_table
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.evidence import MOST
from neoanalytics.loading.plan.flat import hints
from neoanalytics.loading.plan.flat.shape import Shape
from neoanalytics.loading.plan.logs import describe_ends
from neoanalytics.loading.plan.profiles import Profile

_IN_KEY_ORDER = 0.98
"""Keys that are given out over time order most ties too, but hardly all."""
_FEWEST_PAIRS, _ROWS_A_PAIR = 30, 3
"""Enough pairs, which meet often enough, for their order to be no accident."""


def described_ends(part: Part, kept: Collection[Field]) -> dict[str, tuple[Field, Field]]:
    """The columns such as `source_role` and `target_role`, under the property that they give."""
    groups: dict[str, list[Field]] = {}
    for field in part.properties:
        words = split_name(field.name)
        sided = words[:1] in (["source"], ["target"])
        name = "_".join(words[1:] if sided else hints.without_sides(words))
        if name and field not in kept:
            groups.setdefault(name, []).append(field)
    ends = [part.text(role) for role in ENDS]
    found = {}
    for name, fields in groups.items():
        for pair in (fields, fields[::-1]) if len(fields) == 2 else ():
            if describe_ends(ends, [part.texts(field) for field in pair], part.sheet.headless):
                found[name] = pair[0], pair[1]
                break
    return found


def is_log(part: Part) -> bool:
    """Whether a table without a header is more than an edge list, which starts with its ends."""
    if not part.sheet.headless or part.holds_nodes:
        return False
    shifted = any(f.role not in (*ENDS, Role.TYPE) for f in part.fields[:2])
    return shifted or bool(described_ends(part, ()))


def settled(shape: Shape) -> Shape:
    """A log's rows get their type from its name, and no direction if they show none."""
    part, (start, end) = shape.part, (thing.profile for thing in shape.of_row)
    if not is_log(part):
        return shape
    part.name = None if is_anonymous(part.sheet.title) else type_from_table(part.sheet.title)
    if (ordered := _share_in_key_order(start, end)) >= _IN_KEY_ORDER:
        part.sheet.undirected = True
        part.sheet.note(
            f"the same pairs meet again and again, and {percent(ordered)} of the rows have the "
            "smaller key first, so the ties were read as having no direction. To give them one, "
            "change `symmetric` in the model file."
        )
    return shape


def _share_in_key_order(start: Profile, end: Profile) -> float:
    """Among things of one sort that meet often, the share of rows with the smaller number first."""
    pairs = pa.array(start.codes.astype(np.int64) * end.distinct + end.codes).unique()
    often = _FEWEST_PAIRS <= len(pairs) <= len(start.codes) / _ROWS_A_PAIR
    if not often or start.overlap(end) < MOST:
        return 0.0
    try:
        first, second = (profile.texts.cast(pa.int64()) for profile in (start, end))
    except pa.ArrowInvalid:
        return 0.0
    return float(pc.mean(pc.less(first, second)).as_py())
