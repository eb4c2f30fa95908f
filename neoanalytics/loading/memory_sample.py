"""The sample of tables in memory from which their model is inferred."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.arrow_values import form_of
from neoanalytics.graph.encoding import OTHER, SURVEYED
from neoanalytics.graph.sample import (
    LONGEST_LIST,
    LONGEST_TEXT,
    Cell,
    Record,
    Sample,
    neighboured,
    sampled,
    stride,
)
from neoanalytics.graph.spellings import entries
from neoanalytics.loading.tables import Tables


def sample_of(tables: Tables, columns: Mapping[str, pa.Array]) -> Sample:
    """As Neo4j would give it, with the tables' rows for ids."""
    label_sets = [tuple(sorted(labels)) for labels in tables.label_sets]
    distinct = sorted(set(label_sets))
    entry = np.array([distinct.index(labels) for labels in label_sets], np.int64)[tables.label_set]

    def records(rows: Ints) -> dict[int, Record]:
        cells: list[dict[str, Cell]] = [{} for _ in rows]
        for name, column in columns.items():
            for place, cell in _cells(column.take(rows)):
                cells[place][name] = cell
        pairs = zip(rows.tolist(), cells, strict=True)
        return {row: Record(distinct[entry[row]], own) for row, own in pairs}

    chosen = records(sampled(np.arange(len(entry)), entry))
    ties = _ties(tables, neighboured(chosen))
    others = records(np.array(sorted(set(ties.values())), np.int64))
    return Sample(
        Counter(
            {distinct[at]: count for at, count in enumerate(np.bincount(entry).tolist()) if count}
        ),
        list(chosen.values()),
        [(chosen[row], step, others[other]) for (row, step), other in ties.items()],
        tuple(sorted(tables.types[kind] for kind in np.flatnonzero(np.bincount(tables.kind)))),
        tuple(sorted(name for name, column in columns.items() if column.null_count < len(column))),
        symmetric=tables.symmetric,
    )


def drawn_from(columns: Mapping[str, pa.Array], rows: Ints) -> dict[str, list[Cell]]:
    """The sampled values of the relationships of one type, which lie in these `rows`."""
    chosen = np.sort(rows)[: SURVEYED : stride(len(rows))]
    found = {name: [cell for _, cell in _cells(own.take(chosen))] for name, own in columns.items()}
    return {name: cells for name, cells in found.items() if cells}


def _cells(column: pa.Array) -> Iterator[tuple[int, Cell]]:
    form, present = form_of(column.type), np.flatnonzero(np.asarray(column.is_valid()))
    if form not in ("text", "number", "boolean") and not form.endswith(" list"):
        raw = pa.types.is_binary(column.type) or pa.types.is_large_binary(column.type)
        yield from ((place, Cell("bytes" if raw else form, None, 1)) for place in present.tolist())
        return
    value: Any
    for place, value in zip(present.tolist(), column.drop_null().to_pylist(), strict=True):
        if form == "text":
            count = len(entries(value)) if value.startswith("[") and value.endswith("]") else 0
            yield place, Cell(form, value[:LONGEST_TEXT], len(value), count)
        elif isinstance(value, list):
            yield from [(place, Cell(form, value[:LONGEST_LIST], len(value)))] if value else ()
        else:
            yield place, Cell(form if value == value else OTHER, value, 1)


def _ties(tables: Tables, rows: list[int]) -> dict[tuple[int, str], int]:
    """One neighbour of each of `rows` by each step."""
    wanted = np.zeros(len(tables.keys) + len(tables.existing), bool)
    wanted[rows] = True
    ties = {}
    for sign, tail, head in (("", tables.start, tables.end), ("~", tables.end, tables.start)):
        arcs = np.flatnonzero(wanted[tail] & (head < len(tables.keys)))
        steps = tail[arcs].astype(np.int64) * len(tables.types) + tables.kind[arcs]
        for arc in arcs[np.unique(steps, return_index=True)[1]].tolist():
            ties[int(tail[arc]), sign + tables.types[tables.kind[arc]]] = int(head[arc])
    return ties
