"""The columns besides keys and ends: labels, types, directions, and the properties' names."""

import re
from collections import Counter

import pyarrow.compute as pc

from neoanalytics.errors import InputError
from neoanalytics.loading.advice import spelled
from neoanalytics.loading.fields import Field, Role, parse_field
from neoanalytics.loading.headers import CAPTIONS, LABELS, TYPES, is_imported
from neoanalytics.loading.names import simplified
from neoanalytics.loading.options import Reading
from neoanalytics.loading.parts import Part
from neoanalytics.loading.sheet import flags, is_text, listed, quoted

_FEWEST_CAPTIONS, _FEWEST_BESIDE_NAMES = 8, 30
_MOSTLY_DISTINCT = 0.75
_DRAWN = ({"timeset"}, {"x", "y", "size"})
_MISSPELT_TYPE = re.compile(r".*:\w+(\[\])?", re.DOTALL)


def settle_relationships(part: Part, reading: Reading) -> bool:
    """Mark the type and the direction. Returns whether the table is one of Gephi's."""
    header = part.header
    gephi = not part.is_declared and _take_directions(part)
    usual: tuple[str, ...] = () if part.is_declared else TYPES
    if gephi:
        usual = tuple(name for name in (*TYPES, "kind", "label") if _is_filled(part, name))
        part.sheet.types_optional = True
    if not part.having(Role.TYPE) and (field := header.find(reading.type_column, usual)):
        field.role = Role.TYPE
    return gephi


def settle_nodes(part: Part, reading: Reading, *, gephi: bool) -> None:
    """Mark the labels, unless the column holds what the nodes are called."""
    header = part.header
    field = header.find(reading.label_column, () if part.is_declared else LABELS)
    if part.having(Role.LABEL) or not field:
        return
    named = bool(header.find(None, CAPTIONS))
    drawn = gephi or any(names <= {f.name.lower() for f in part.fields} for names in _DRAWN)
    if field is header.find(reading.label_column) or not _are_captions(part, field, named, drawn):
        field.role = Role.LABEL
        return
    if part.column(field).null_count < len(part.sheet):
        part.sheet.note(
            f"{quoted(field.name)} differs from node to node, so it was read as "
            f"{'a property' if named else 'their names'}. To make labels of it, give "
            f"{spelled('--label-column', field.name)}"
        )
    field.name, field.declared = field.name if named else "name", "string"


def settle_names(part: Part, reading: Reading, *, keep_words: bool) -> None:
    """Give the properties the names to store. `keep_words` spares a header like `FirstName`."""
    _check_roles(part)
    _drop_unnamed(part)
    settle_case(part, reading, keep_words=keep_words)
    if part.holds_nodes:
        _settle_node_names(part, reading)
        _note_unused_labels(part, reading)
    names = Counter(field.name for field in part.properties)
    if twice := [name for name, count in names.items() if count > 1]:
        raise InputError(f"{part.sheet.origin}: the header has {listed(twice)} twice. Rename one.")


def settle_case(part: Part, reading: Reading, *, keep_words: bool) -> None:
    """Put a capitalised header into lower case."""
    worded = keep_words and any(re.search("[a-z][A-Z]", field.name) for field in part.fields)
    if not (part.sheet.typed or part.sheet.fields or reading.keep_case or worded):
        _fold_case(part)


def _is_filled(part: Part, name: str) -> bool:
    field = part.header.find(None, [name])
    return bool(field and len(part.sample(field)))


def _take_directions(part: Part) -> bool:
    """In Gephi's tables `Type` is the direction, and `Kind` or `Label` the type."""
    field = part.header.find(None, ["type"])
    if not field or not is_text(part.column(field).type):
        return False
    words = {text.lower() for text in part.sample(field).to_pylist()}
    if not words or not words <= {"directed", "undirected"}:
        return False
    part.sheet.undirected = flags(pc.equal(pc.utf8_lower(part.column(field)), "undirected"))
    field.role = Role.IGNORE
    return True


def _are_captions(part: Part, field: Field, named: bool, drawn: bool) -> bool:
    """Whether a column would give about as many labels as there are nodes."""
    column = part.column(field)
    if not is_text(column.type):
        return False
    values = column.drop_null()
    distinct = values.unique()
    if drawn and simplified(field.name) == "label":
        return 2 * len(distinct) > len(values) or not len(values)
    if len(distinct) < _MOSTLY_DISTINCT * len(values) or len(values) < 2:
        return False
    worded = pc.match_substring_regex(distinct, r"^\p{Lu}[\pL'-]*\.?( [\pL'-]+\.?)+$")
    if part.sheet.holds and not part.sheet.typed and pc.all(worded).as_py():
        return True
    return len(distinct) >= (_FEWEST_BESIDE_NAMES if named else _FEWEST_CAPTIONS)


def _check_roles(part: Part) -> None:
    origin = part.sheet.origin
    if len(part.having(Role.TYPE)) > 1:
        raise InputError(f"{origin}: the header has :TYPE twice. Remove one.")
    stray = (Role.TYPE,) if part.holds_nodes else (Role.ID, Role.LABEL)
    strict = is_imported(part.fields) and not (part.sheet.typed or part.sheet.fields)
    for field in part.fields:
        if field.role in stray:
            field.name, field.role = field.name or field.role.value, Role.PROPERTY
        if strict and not field.declared and _MISSPELT_TYPE.fullmatch(field.name):
            raise InputError(
                f"{origin}: the column {quoted(field.name)} has an unknown type. Use int, "
                "float, boolean, string, date or datetime, or add :string to the whole name."
            )
        if (field.declared or "").lower() in ("point", "duration", "time"):
            part.sheet.note(f"the {field.declared} column {quoted(field.name)} stays text.")


def _drop_unnamed(part: Part) -> None:
    for place, field in enumerate(part.fields):
        if field.role == Role.PROPERTY and not field.name:
            field.role = Role.IGNORE
            if part.column(field).null_count < len(part.sheet):
                part.sheet.note(f"column {place + 1} has no name, so it was left out.")


def _fold_case(part: Part) -> None:
    """`ID,NAME,YEAR` and `Id,Name,Year` mean `id,name,year`."""
    names = {field.name for field in part.properties}
    styled = any(
        (f.name if f.role != Role.PROPERTY else f.declared or "")[:1].isupper() for f in part.fields
    )
    written = [parse_field(name) for name in part.sheet.names or ()]
    capitalised = styled and not any(field.name[:1].islower() for field in written)
    changed = [f for f in part.properties if f.name != f.name.lower()]
    if capitalised and changed and len({name.lower() for name in names}) == len(names):
        part.sheet.note(
            f"the header is capitalised, so {listed([f.name for f in changed], 3)} went into "
            f"lower case. {spelled('--keep-case')} prevents that."
        )
        for field in part.fields:
            field.name = field.name.lower()


def _settle_node_names(part: Part, reading: Reading) -> None:
    """Give the key and the display name the properties that the analyses look for."""
    taken = {field.name for field in part.fields}
    for field in part.fields:
        if field.name.lower() in set(CAPTIONS) - taken and not reading.keep_case:
            field.name = field.name.lower()
            taken.add(field.name)
        elif field.name == "id" and field.role == Role.PROPERTY:
            if part.texts(field).equals(part.text(Role.ID)):
                field.role = Role.IGNORE
                continue
            field.name = "original_id"
            part.sheet.note("`id` holds each node's key, so the column 'id' became 'original_id'.")


def _note_unused_labels(part: Part, reading: Reading) -> None:
    sheet = part.sheet
    if part.is_declared:
        return
    if not (part.having(Role.LABEL) or sheet.given or reading.label or part.name):
        for name in (f.name for f in part.fields if f.name.lower() in ("type", "kind")):
            option = spelled("--label-column", name)
            sheet.note(f"{quoted(name)} is a property. For labels, give {option}")
