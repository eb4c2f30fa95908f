"""The zip of Neo4j's Data Importer: tables, and a model that says what becomes of them.

As in that tool, rows with the same key are one node, the last one counting; the same ends give
one relationship of a type; and a row whose key or end names nothing is passed over.
"""

from collections.abc import Sequence
from pathlib import PurePath

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics.errors import InputError, LimitError
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.language.words import counted
from neoanalytics.loading.archives import File
from neoanalytics.loading.decoding import as_utf8
from neoanalytics.loading.exports.graphs import parsing
from neoanalytics.loading.exports.json_files import documents
from neoanalytics.loading.fields import ENDS, KINDS, MOMENT, Field, Role
from neoanalytics.loading.formats import read_sheets
from neoanalytics.loading.importer_model import Column, LinkMapping, NodeMapping, mappings
from neoanalytics.loading.layout import NAMED, NO
from neoanalytics.loading.options import Reading
from neoanalytics.loading.sheet import TEXT, Sheet, flags, listed
from neoanalytics.loading.typed import as_text
from neoanalytics.loading.values import without_markers

_MODEL = "neo4j_importer_model"


def is_model(file: File) -> bool:
    name = PurePath(file.name).name
    return name.startswith(_MODEL) and name.endswith(".json")


def read_model(files: Sequence[File], reading: Reading) -> list[Sheet]:
    """A sheet for each label and each type that the model among `files` maps."""
    model = next(filter(is_model, files))
    with parsing(model.origin, "a model of the Data Importer"):
        text = as_utf8(model.data, model.origin, None, [])
        nodes, links = mappings(next(documents(text, model.origin))[1])
    if not nodes or not all(node.key for node in nodes):
        raise InputError(
            f"{model.origin} lacks a table or an ID for its nodes. Complete the model."
        )
    tables = _tables(files, nodes, links, reading, model.origin)
    sheets = [_nodes(tables[node.table], node) for node in nodes]
    keys = {id(node): sheet.columns[0] for node, sheet in zip(nodes, sheets, strict=True)}
    lost: dict[tuple[str, str], Bools] = {}
    for link in links:
        sheet, missed = _links(tables[link.table], link, keys)
        sheets.append(sheet)
        lost[link.table, link.type] = lost.get((link.table, link.type), missed) & missed
    for (table, kind), rows in lost.items():
        _note(tables[table], rows, f"no {kind}, as an end names no node")
    if unused := [f.name for f in files if PurePath(f.name).name not in tables and f is not model]:
        sheets[0].notes.append(f"{model.origin} does not use {listed(unused)}.")
    return sheets


def _tables(
    files: Sequence[File],
    nodes: Sequence[NodeMapping],
    links: Sequence[LinkMapping],
    reading: Reading,
    origin: str,
) -> dict[str, Sheet]:
    """The tables that are mapped. The broken rows of all of them are reported together."""
    wanted: dict[str, set[str]] = {}
    for node in nodes:
        wanted.setdefault(node.table, set()).update(column.field for column in node.columns)
    for link in links:
        fields = [*(c.field for c in link.columns), *(f for _, own in link.ends for f in own)]
        wanted.setdefault(link.table, set()).update(fields)
    present = {PurePath(file.name).name: file for file in files}
    if absent := [name for name in wanted if name not in present]:
        raise InputError(
            f"{origin} maps {listed(absent)}, which did not come with it. Download the model "
            "with its data, or put them all in one folder and name that."
        )
    tables, problems = {}, []
    for name, needed in wanted.items():
        try:
            tables[name] = _table(present[name], needed, reading)
        except LimitError:
            raise
        except InputError as error:
            problems.append(str(error))
    if problems:
        raise InputError("\n".join(problems))
    return tables


def _table(file: File, fields: set[str], reading: Reading) -> Sheet:
    sheet = read_sheets(file, reading, lambda cells: NAMED if fields <= set(cells) else NO)[0]
    if not fields <= set(sheet.names or ()):
        raise InputError(
            f"{file.origin}: the model maps the columns {listed(sorted(fields), 20)}, and the "
            "header lacks some. Add them, or change the model."
        )
    return sheet


def _key(table: Sheet, fields: Sequence[str]) -> pa.Array:
    columns = [as_text(table.columns[(table.names or []).index(field)]) for field in fields]
    return pc.binary_join_element_wise(*columns, pa.scalar(":", TEXT))


def _nodes(table: Sheet, node: NodeMapping) -> Sheet:
    keys = _key(table, [column.field for column in node.key])
    _note(table, flags(keys.is_null()), f"no {node.labels[0]}, for want of a key")
    rows = _last_of_each(keys, flags(keys.is_valid()))
    sheet = _sheet(table, rows, {Field("", Role.ID, space=node.labels[0]): keys}, node.columns)
    sheet.given = ":".join(node.labels)
    return sheet


def _links(table: Sheet, link: LinkMapping, keys: dict[int, pa.Array]) -> tuple[Sheet, Bools]:
    """The relationships of one mapping, and the rows with an end that names none of its nodes."""
    ends, found, named = {}, np.ones(len(table), bool), np.ones(len(table), bool)
    for role, (node, fields) in zip(ENDS, link.ends, strict=True):
        texts = ends[Field(fields[0], role, space=node.labels[0])] = _key(table, fields)
        found &= flags(pc.is_in(texts, keys[id(node)]))
        named &= flags(without_markers(texts).is_valid())
    pairs = pc.binary_join_element_wise(*ends.values(), pa.scalar("\0", TEXT))
    rows = _last_of_each(pairs, found)
    if len(rows) < found.sum():
        repeats = counted(int(found.sum()) - len(rows), "row")
        table.note(f"{repeats} with the same ends as a later one gave no further {link.type}.")
    sheet = _sheet(table, rows, ends, link.columns)
    sheet.given = link.type
    return sheet, named & ~found


def _note(table: Sheet, passed: Bools, outcome: str) -> None:
    if passed.any():
        rows = counted(int(passed.sum()), "row")
        table.note(f"{rows}, as on {table.line(int(passed.argmax()))}, gave {outcome}.")


def _last_of_each(values: pa.Array, usable: Bools) -> Ints:
    rows = np.flatnonzero(usable)[::-1]
    values = values.take(rows)
    return np.sort(rows[np.unique(pc.index_in(values, values).to_numpy())])


def _sheet(table: Sheet, rows: Ints, own: dict[Field, pa.Array], columns: list[Column]) -> Sheet:
    sheet = table.part(rows, [(table.names or []).index(column.field) for column in columns])
    sheet.columns[:0] = [column.take(rows) for column in own.values()]
    sheet.fields = [*own, *(Field(c.name, declared=_declared(c.type)) for c in columns)]
    sheet.names, sheet.title, sheet.numeric = [field.name for field in sheet.fields], "", {}
    return sheet


def _declared(kind: str) -> str:
    return MOMENT if kind == "datetime" else kind if kind in KINDS else "string"
