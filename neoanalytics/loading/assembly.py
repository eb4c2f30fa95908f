"""Joining the parts of a graph into checked `Tables`."""

import unicodedata
from collections.abc import Collection, Sequence
from functools import partial

import numpy as np
import pyarrow as pa

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Ints
from neoanalytics.loading.advice import Option, UndecidedError, spelled
from neoanalytics.loading.contents import check_memory
from neoanalytics.loading.fields import Role
from neoanalytics.loading.keys import Keys
from neoanalytics.loading.names import simplified
from neoanalytics.loading.options import DEFAULT_LABEL, DEFAULT_TYPE, Reading
from neoanalytics.loading.outline import outline
from neoanalytics.loading.parts import Part
from neoanalytics.loading.plan.doubts import alike_keys
from neoanalytics.loading.plan.planner import plan
from neoanalytics.loading.sheet import (
    TEXT,
    Problems,
    Sheet,
    flags,
    is_list,
    is_text,
    joined,
    listed,
    quoted,
    relisted,
)
from neoanalytics.loading.tables import Tables
from neoanalytics.loading.typed import as_text

_Labels = tuple[str, ...]

_MANY_NAMES = 50


def assemble(
    sheets: Sequence[Sheet], reading: Reading, existing: Collection[str], *, traced: bool = False
) -> Tables:
    """Plan one graph from all `sheets`, and check it. Raises `InputError` with all bad rows.

    With `traced`, the tables can tell each row's file and line, and so keep the files in memory.
    A refusal offers only those options with which the sheets were seen to load.
    """
    found = [sheet.copy() for sheet in sheets]
    try:
        return _assembled(sheets, reading, existing, traced)
    except UndecidedError as error:
        raise error.narrowed(partial(_tried, found, reading, existing)) from None


def _tried(
    sheets: Sequence[Sheet], reading: Reading, existing: Collection[str], option: Option
) -> InputError | None:
    """What stops the sheets from loading with a further option, if anything."""
    try:
        _assembled([sheet.copy() for sheet in sheets], reading.given(option), existing, False)
    except InputError as error:
        return error
    return None


def _assembled(
    sheets: Sequence[Sheet], reading: Reading, existing: Collection[str], traced: bool
) -> Tables:
    parts = plan(sheets, reading, existing)
    nodes = [part for part in parts if part.holds_nodes]
    relationships = [part for part in parts if not part.holds_nodes]
    problems = Problems()
    notes: list[str] = []
    keys = Keys(nodes, existing, problems)
    create = reading.create_nodes or not (nodes or existing)
    start, end, stored = keys.resolve(relationships, create)
    implied = len(keys.keys) - sum(len(part.sheet) for part in nodes)
    if implied:
        notes.append(f"Created {implied:,} nodes that only the relationships name.")
        listed_keys = joined([keys.keys[:-implied], pa.array(list(existing), TEXT)])
        notes += alike_keys(keys.keys[-implied:], listed_keys)
    for part in nodes:
        if part.parent:
            notes += alike_keys(part.text(Role.ID), pa.array(list(existing), TEXT))
    label_sets, label_set = _labels(nodes, implied, reading)
    types, kind = _types(relationships, reading, problems)
    node_properties = _properties(nodes, implied, reading, problems, notes)
    relationship_properties = _properties(relationships, 0, reading, problems, notes)
    problems.report()
    symmetric = _symmetric(relationships, types, kind, notes)
    notes += _near_twins("labels", [label for labels in label_sets for label in labels])
    notes += _near_twins("types", types)
    notes += _too_many("labels", len(label_sets), len(label_set), "nodes")
    notes += _too_many("types", len(types), len(kind), "relationships")
    names = _names(nodes, label_sets, label_set)
    names |= _names(relationships, [(name,) for name in types], kind)
    return Tables(
        _compact(keys.keys),
        label_sets,
        label_set,
        node_properties,
        types,
        kind,
        start,
        end,
        relationship_properties,
        stored,
        (*dict.fromkeys(note for part in parts for note in part.sheet.notes), *notes),
        symmetric,
        outline(parts, names),
        partial(_where, nodes, implied, relationships) if traced else None,
    )


def _where(nodes: Sequence[Part], implied: int, relationships: Sequence[Part], row: int) -> str:
    for part in (*nodes, None, *relationships):
        size = len(part.sheet) if part else implied
        if row < size:
            return part.sheet.where(row) if part else "A node that only relationships name"
        row -= size
    raise IndexError(row)


def _names(parts: Sequence[Part], names: Sequence[_Labels], entry: Ints) -> dict[Part, list[str]]:
    """The labels or types of each part, where row i of them all has `names[entry[i]]`."""
    found, first = {}, 0
    for part in parts:
        counts = np.bincount(entry[first : first + len(part.sheet)])
        used = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
        found[part] = list(dict.fromkeys(name for at in used for name in names[at]))
        first += len(part.sheet)
    return found


def _too_many(what: str, count: int, rows: int, noun: str) -> list[str]:
    if count < _MANY_NAMES or 2 * count < rows:
        return []
    return [f"{rows:,} {noun} have {count:,} different {what}. Check that these are not names."]


def _symmetric(parts: Sequence[Part], types: _Labels, kind: Ints, notes: list[str]) -> _Labels:
    """The types of which every relationship is declared undirected."""
    declared = [np.broadcast_to(part.sheet.undirected, len(part.sheet)) for part in parts]
    undirected = np.concatenate([np.zeros(0, bool), *declared])
    if not undirected.any():
        return ()
    some, rest = (set(np.unique(kind[rows]).tolist()) for rows in (undirected, ~undirected))
    if mixed := [types[entry] for entry in sorted(some & rest)]:
        notes.append(
            f"Only some relationships of {listed(mixed)} are undirected, so all keep the "
            "direction in which they are written. Give the undirected ones a type of their own."
        )
    return tuple(types[entry] for entry in sorted(some - rest))


def _near_twins(what: str, names: Sequence[str]) -> list[str]:
    """A note on names that differ only in case or punctuation, which is usually a slip."""
    groups: dict[str, list[str]] = {}
    for name in dict.fromkeys(names):
        groups.setdefault(simplified(unicodedata.normalize("NFKC", name)), []).append(name)
    twins = [group for simple, group in groups.items() if simple and len(group) > 1]
    return [f"The {what} {listed(group)} look alike, but were kept apart." for group in twins[:3]]


def _labels(
    nodes: Sequence[Part], implied: int, reading: Reading
) -> tuple[tuple[_Labels, ...], Ints]:
    entries: dict[_Labels, int] = {}
    fallback = (reading.label or DEFAULT_LABEL,)
    chosen = [np.zeros(0, np.int32)]
    for part in nodes:
        sets, choice = _label_sets(part, reading)
        bare: _Labels = fallback if reading.label or not part.having(Role.LABEL) else ()
        if part.name and not (reading.label and part.parent is None):
            bare = (part.name,)
        numbers = [entries.setdefault(labels or bare, len(entries)) for labels in sets]
        chosen.append(np.array(numbers, np.int32)[choice])
    if implied:
        chosen.append(np.full(implied, entries.setdefault(fallback, len(entries)), np.int32))
    return tuple(entries), np.concatenate(chosen)


def _label_sets(part: Part, reading: Reading) -> tuple[list[_Labels], Ints]:
    """The distinct combinations of labels in a part, and each row's."""
    shared = [
        *(part.sheet.given or "").split(":"),
        *(field.label for field, _ in part.having(Role.ID)),
    ]
    sets = [tuple(filter(None, shared))][: len(part.sheet)]
    choice = np.zeros(len(part.sheet), np.int64)
    for field, column in part.having(Role.LABEL):
        split = not part.sheet.typed or field.is_marked
        options, option = _label_options(column, (reading.array_delimiter or ";") * split)
        pairs, choice = np.unique(choice * len(options) + option, return_inverse=True)
        sets = [sets[pair // len(options)] + options[pair % len(options)] for pair in pairs]
    return [tuple(dict.fromkeys(labels)) for labels in sets], choice


def _label_options(column: pa.Array, delimiter: str) -> tuple[list[_Labels], Ints]:
    if is_list(column.type):
        seen: dict[_Labels, int] = {}
        rows = relisted(column, as_text(column.flatten())).to_pylist()
        chosen = [seen.setdefault(tuple(filter(None, row or ())), len(seen)) for row in rows]
        return list(seen), np.array(chosen, np.int64)
    encoded = as_text(column).fill_null("").dictionary_encode()
    texts = encoded.dictionary.to_pylist()
    parts = [map(str.strip, text.split(delimiter)) if delimiter else [text] for text in texts]
    return [tuple(filter(None, labels)) for labels in parts], encoded.indices.to_numpy()


def _types(parts: Sequence[Part], reading: Reading, problems: Problems) -> tuple[_Labels, Ints]:
    entries: dict[str, int] = {}
    chosen = [np.zeros(0, np.int32)]
    for part in parts:
        fallback = part.name if part.parent else part.sheet.given or reading.type
        if part.having(Role.TYPE):
            texts = part.text(Role.TYPE)
            if not (fallback or part.sheet.types_optional):
                advice = (
                    f"Give every relationship a type, or give {spelled('--type')} for the rest."
                )
                problems.add(
                    part.sheet, flags(texts.is_null()), lambda _: "the type is empty.", advice
                )
            texts = texts.fill_null(fallback or DEFAULT_TYPE) if texts.null_count else texts
            encoded = texts.dictionary_encode()
            names, choice = encoded.dictionary.to_pylist(), encoded.indices.to_numpy()
        else:
            names = [fallback or part.name or DEFAULT_TYPE][: len(part.sheet)]
            choice = np.zeros(len(part.sheet), np.int32)
        numbers = [entries.setdefault(name, len(entries)) for name in names]
        chosen.append(np.array(numbers, np.int32)[choice])
    return tuple(entries), np.concatenate(chosen)


def _properties(
    parts: Sequence[Part], implied: int, reading: Reading, problems: Problems, notes: list[str]
) -> dict[str, pa.Array]:
    """Each property over all rows, and `implied` more. One that no row has is left out."""
    found = [
        {name: c for name, c in columns.items() if c.null_count < len(c)}
        for columns in (part.typed_properties(reading, problems) for part in parts)
    ]
    merged = {}
    names = dict.fromkeys(name for columns in found for name in columns)
    check_memory(8 * len(names) * (sum(len(part.sheet) for part in parts) + implied), "the tables")
    for name in names:
        kinds = {columns[name].type for columns in found if name in columns}
        kind = _common_type(kinds)
        if kind == TEXT and len(kinds) > 1:
            notes.append(f"The tables give {quoted(name)} different types, so it was read as text.")
        pieces = [
            _as(columns[name], kind) if name in columns else pa.nulls(len(part.sheet), kind)
            for part, columns in zip(parts, found, strict=True)
        ]
        merged[name] = _compact(joined([*pieces, *[pa.nulls(implied, kind)] * bool(implied)], kind))
    return merged


def _common_type(kinds: set[pa.DataType]) -> pa.DataType:
    if len(kinds) == 1:
        return next(iter(kinds))
    if any(map(is_list, kinds)):
        return pa.list_(_common_type({k.value_type if is_list(k) else k for k in kinds}))
    if all(getattr(kind, "tz", None) for kind in kinds):
        return pa.timestamp("us", "+00:00")
    for narrow, wide in ((pa.int64(), pa.float64()), (pa.date32(), pa.timestamp("us"))):
        if kinds == {narrow, wide}:
            return wide
    return TEXT


def _as(column: pa.Array, kind: pa.DataType) -> pa.Array:
    if is_list(kind) and not is_list(column.type):
        offsets = pa.array(np.arange(len(column) + 1), pa.int32())
        singles = pa.ListArray.from_arrays(offsets, column, mask=column.is_null())
        column = relisted(singles, singles.flatten())
    return column.cast(kind, safe=False)


def _compact(column: pa.Array) -> pa.Array:
    """Text with 32-bit offsets, where they are enough."""
    if column.nbytes >= 2**31:
        return column
    if is_list(column.type) and is_text(column.type.value_type):
        return column.cast(pa.list_(pa.string()))
    return column.cast(pa.string()) if is_text(column.type) else column
