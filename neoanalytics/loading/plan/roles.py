"""Which tables hold nodes, and under which key; and which hold relationships by their names."""

from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.language.words import singular_of
from neoanalytics.loading import dates
from neoanalytics.loading.advice import UndecidedError
from neoanalytics.loading.fields import ENDS, Field, Role
from neoanalytics.loading.headers import CAPTIONS, KEYS, LABELS
from neoanalytics.loading.names import family, is_identifier, is_named_for, simplified, stem
from neoanalytics.loading.options import Reading
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.evidence import MOST, are_counters, share
from neoanalytics.loading.sheet import joined, quoted

Ends = tuple[Field, Field]

_COLUMNS_TRIED = 20
_NEARLY_ALL = 0.9
_YEAR = r"^(1\d|20)\d\d$"


def mark_ends(part: Part, ends: Ends) -> None:
    ends[0].role, ends[1].role = ENDS


def mark_named_ends(part: Part, parts: Sequence[Part], reading: Reading) -> Ends | None:
    """Mark ends that the names leave no doubt about. Returns those of a table with a key too."""
    header, holds = part.header, part.sheet.holds
    if holds == Role.ID:
        return None
    ends = header.ends(reading, sure=True)
    if not ends and (holds or not header.find(reading.id_column)):
        ends = header.ends(reading, sure=False)
        key = header.find(None, KEYS)
        if key and simplified(key.name) == "key" and not part.is_unique(key):
            key = None  # it only tells parallel relationships apart
        if ends and not holds and (key or _is_referred_to(part, parts)):
            return ends
    if ends:
        mark_ends(part, ends)
    return None


def settle_torn(part: Part, ends: Ends, parts: Sequence[Part], stored: pa.Array) -> None:
    """Mark `from` and `to` as ends, unless they are more likely the properties of nodes."""
    header, (starts, stops) = part.header, map(part.sample, ends)
    values = joined([starts, stops]).unique()
    known = joined([*(p.text(Role.ID) for p in parts if p.having(Role.ID)), stored])
    named = header.find(None, CAPTIONS) or _is_referred_to(part, parts)
    if share(values, known) >= MOST:
        linked = not _is_referred_to(part, parts) and not (named and _is_span(part, ends))
    elif (
        named
        or _are_times(values)
        or any(_resolves_in(part, key, parts) for key in _worded_key(part))
    ):
        linked = False
    elif header.find(None, LABELS) and not share(starts, stops) and len(values):
        raise UndecidedError(
            f"{part.sheet.origin} can be read in two ways",
            {
                f"Nodes with the properties {quoted(ends[0].name)} and {quoted(ends[1].name)}": (
                    ("--id-column", header.keys()[0].name)
                ),
                "Relationships": ("--source-column", ends[0].name, "--target-column", ends[1].name),
            },
        )
    else:
        linked = True
    if linked:
        mark_ends(part, ends)


def mark_key(part: Part, parts: Sequence[Part], reading: Reading) -> None:
    """Mark the column that the user or the header calls the key, unless the values deny it."""
    header = part.header
    if key := header.find(reading.id_column, KEYS[:1]):
        key.role = Role.ID
        return
    named, own = header.keys(), _own_keys(part, parts)
    among_tables = part.sheet.grouped or (len(parts) > 1 and all(p.holds_nodes for p in parts))
    usual = [key for key in named if simplified(key.name) != "name"]
    keys = [*usual, *own, *named] if among_tables else [*named, *own]
    keys = [key for key in dict.fromkeys(keys) if not _is_foreign(part, key, parts)]
    if not keys:
        return
    unique = [key for key in keys if part.is_unique(key)] or keys[:1]
    if simplified(unique[0].name) == "name" and not _resolves_in(part, unique[0], parts):
        unique = [*(key for key in unique_columns(part) if _resolves_in(part, key, parts)), *unique]
    unique[0].role = Role.ID


def mark_referred_key(part: Part, parts: Sequence[Part]) -> None:
    """In a table with no key by name, mark a unique column that another table refers to."""
    keys = joined(other.text(Role.ID) for other in parts if other.having(Role.ID))
    for key in unique_columns(part):
        sample = part.sample(key)
        if _is_foreign(part, key, parts) or (not are_counters(sample) and share(sample, keys)):
            return
        if _resolves_in(part, key, parts) or any(
            share(other.sample(field), part.texts(key)) >= _NEARLY_ALL
            for other in parts
            if other is not part and other.sheet.names != part.sheet.names
            for field in other.properties[:_COLUMNS_TRIED]
            if is_named_for(field.name, part.sheet.title)
            or (key is part.fields[0] and field.name == key.name and not other.is_unique(field))
            or (key is part.fields[0] and not are_counters(sample) and not other.is_unique(field))
        ):
            key.role = Role.ID
            return


def unique_columns(part: Part) -> list[Field]:
    """The first properties that have a value of their own in every row."""
    return [field for field in part.properties[:_COLUMNS_TRIED] if part.is_unique(field)]


def _worded_key(part: Part) -> list[Field]:
    """The key, unless it is a number, which an end may equal by chance."""
    return [key for key in part.header.keys()[:1] if not are_counters(part.sample(key))]


def _own_keys(part: Part, parts: Sequence[Part]) -> list[Field]:
    """Unique columns that are named for their table, or come first and are called an id."""
    title, first = part.sheet.title, part.fields[0]
    words = set(map(singular_of, family(title)))
    found = [
        field
        for field in part.properties[:_COLUMNS_TRIED]
        if simplified(field.name) != "".join(stem(field.name)) or field.name.lower().endswith("id")
        if is_named_for(field.name, title)
        and (field is first or len(stem(field.name)) <= len(words))
    ]
    if is_identifier(first.name):
        paired = len(part.fields) > 1 and is_identifier(part.fields[1].name)
        described = any(stem(field.name)[-1:] in [("name",), ("title",)] for field in part.fields)
        if not paired or described or _is_referred_to(part, parts):
            found.append(first)
    return [field for field in found if part.is_unique(field)]


def _is_referred_to(part: Part, parts: Sequence[Part]) -> bool:
    """Whether another table repeats values in a column called as this table's first one is."""
    first = part.fields[0]
    others = [other for other in parts if other is not part]
    if not is_identifier(first.name) or any(
        is_named_for(first.name, p.sheet.title) for p in others
    ):
        return False
    namesakes = [(other, other.header.find(first.name)) for other in others]
    repeated = any(field and not other.is_unique(field) for other, field in namesakes)
    return repeated and part.is_unique(first)


def _is_foreign(part: Part, key: Field, parts: Sequence[Part]) -> bool:
    """Whether a column that might be the key holds those of another table."""
    if is_named_for(key.name, part.sheet.title) or not stem(key.name):
        return False
    for other in parts:
        if family(other.sheet.title) == family(part.sheet.title) or not other.holds_nodes:
            continue
        named = is_named_for(key.name, other.sheet.title)
        for own in other.fields[:_COLUMNS_TRIED]:
            same = simplified(own.name) == simplified(key.name) and is_identifier(key.name)
            owns = named and (same or simplified(own.name) == "id")
            likely = (owns or (same and not part.is_unique(key))) and other.is_unique(own)
            if likely and share(part.sample(key), other.texts(own)) >= MOST:
                return True
    return False


def _resolves_in(part: Part, key: Field, parts: Sequence[Part]) -> bool:
    """Whether most values at some end of the relationships are in this column."""
    ends = [p.sample(p.first(role)) for p in parts if not p.holds_nodes for role in ENDS]
    return any(share(values, part.texts(key)) >= MOST for values in ends)


def _are_times(values: pa.Array) -> bool:
    first = values[:_COLUMNS_TRIED]
    years = pc.match_substring_regex(first, _YEAR).to_pylist()
    timed = [bool(dates.spelling(text) or dates.local_time(text)) for text in first.to_pylist()]
    return bool(len(first)) and (all(years) or all(timed))


def _is_span(part: Part, ends: Ends) -> bool:
    """Whether the columns are numbers of which the first is never the greater."""
    try:
        start, stop = (part.texts(end).cast(pa.float64()) for end in ends)
    except pa.ArrowInvalid:
        return False
    return bool(pc.all(pc.less_equal(start, stop)).as_py())
