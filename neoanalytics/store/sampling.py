"""Reading the sample from which a database's model is inferred."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from neoanalytics import cypher
from neoanalytics.errors import StoreError
from neoanalytics.graph import sample
from neoanalytics.graph.encoding import OTHER, SURVEYED
from neoanalytics.graph.inventory import Labels
from neoanalytics.graph.model import Model
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.sample import Cell, Drawn, Record, Sample
from neoanalytics.model.inference import infer
from neoanalytics.store.connection import Connection
from neoanalytics.store.expressions import coordinates, form_of, types_of
from neoanalytics.store.node_table import Naming
from neoanalytics.store.readings import entries
from neoanalytics.store.vocabulary import read_label_sets

_SCALARS = [f"{name} NOT NULL" for name in ("STRING", "BOOLEAN", "INTEGER", "FLOAT")]
_LISTS = [f"LIST<{name}> NOT NULL" for name in _SCALARS]


def read_model(connection: Connection, naming: Naming, nodes: Nodes | None = None) -> Model:
    """The database's model. All its `nodes`, if they are at hand, spare the server two scans."""
    counts, chosen = _on_server(connection) if nodes is None else _among(nodes)
    types, names, symmetric, owned = connection.read(cypher.query("extract/declarations"))[0]
    records = _records(connection, chosen, owned)
    query = cypher.query("extract/sample_ties")
    rows = connection.read(query, ids=sample.neighboured(records))
    unread = {row["neighbour"]: tuple(sorted(row["labels"])) for row in rows}
    unread = {node: labels for node, labels in unread.items() if node not in records}
    known = records | _records(connection, unread, owned)
    ties = [
        (records[node], "~" * (not outgoing) + kind, known[neighbour])
        for node, kind, outgoing, neighbour, _ in rows
    ]
    if len(records) == sum(counts.values()):
        names = {name for record in records.values() for name in record.cells} | {*owned}
    drawn = Sample(
        counts,
        list(records.values()),
        ties,
        tuple(sorted({*types} - {*cypher.OWN_TYPES})),
        tuple(sorted(names)),
        _unique(connection),
        tuple(sorted(symmetric)),
    )
    return infer(drawn, naming.key_property, naming.name_properties)


def read_drawn(connection: Connection, sizes: Mapping[str, int]) -> Drawn:
    """The values of some relationships of each type, of which there are these many."""
    strides = {kind: sample.stride(size) for kind, size in sizes.items()}
    small = [kind for kind, stride in strides.items() if stride == 1]
    branches = [f"MATCH ()-[r{types_of(small)}]->() RETURN r"] if small else []
    branches += [
        f"MATCH ()-[r{types_of([kind])}]->() WITH r LIMIT {SURVEYED} WITH collect(r) AS first "
        f"UNWIND range(0, size(first) - 1, {stride}) AS place RETURN first[place] AS r"
        for kind, stride in strides.items()
        if stride > 1
    ]
    drawn: Drawn = {kind: {} for kind in sizes}
    query = cypher.query("extract/sample_relationships", branches=" UNION ALL ".join(branches))
    rows = connection.read(query, longest_text=sample.LONGEST_TEXT) if branches else []
    for kind, name, stored, values in rows:
        form, cells = form_of(stored), drawn[kind].setdefault(name, [])
        for value in values:
            if form == "text":
                cells.append(Cell(form, value, len(value)))
            else:
                cells.append(Cell(form if value == value else OTHER, value, 1))
    return drawn


def _among(nodes: Nodes) -> tuple[dict[Labels, int], dict[int, Labels]]:
    assert nodes.ids is not None
    sizes = np.bincount(nodes.label_set, minlength=len(nodes.label_sets)).tolist()
    places = sample.sampled(nodes.ids, nodes.label_set).tolist()
    chosen = {int(nodes.ids[place]): nodes.labels_of(place) for place in places}
    return dict(zip(nodes.label_sets, sizes, strict=True)), chosen


def _on_server(connection: Connection) -> tuple[dict[Labels, int], dict[int, Labels]]:
    counts = read_label_sets(connection, cypher.visible("n"))
    cuts = sample.cuts(list(counts.values()))
    groups = connection.read(
        cypher.query("extract/sample_ids"),
        sets=[list(labels) for labels in counts],
        cuts=cuts,
        highest=max(cuts, default=0),
        modulus=sample.MODULUS,
        multiplier=sample.MULTIPLIER,
    )
    return counts, {node: tuple(sorted(labels)) for labels, ids in groups for node in ids}


def _records(
    connection: Connection, labels: Mapping[int, Labels], skipped: Collection[str]
) -> dict[int, Record]:
    cells: dict[int, dict[str, Cell]] = {node: {} for node in sorted(labels)}
    if not cells:
        return {}
    rows = connection.read(
        cypher.query(
            "extract/sample_values", coordinates=coordinates("value"), entries=entries("value")
        ),
        ids=list(cells),
        skipped=list(skipped),
        scalars=_SCALARS,
        lists=_LISTS,
        longest_text=sample.LONGEST_TEXT,
        longest_list=sample.LONGEST_LIST,
    )
    for name, stored, ids, sizes, values, counts in rows:
        form, told = form_of(stored), stored in _SCALARS or stored in _LISTS
        if form == "number list" and _is_bytes(connection, name, ids, sizes, values):
            form, told = "bytes", False
        for node, size, value, count in zip(ids, sizes, values, counts, strict=True):
            cells[node][name] = Cell(
                form if value == value else OTHER, value if told else None, size, count
            )
    return {node: Record(labels[node], own) for node, own in cells.items()}


def _is_bytes(
    connection: Connection,
    name: str,
    ids: Sequence[int],
    sizes: Sequence[int],
    values: Sequence[Any],
) -> bool:
    if any(isinstance(value, bytes | bytearray) for value in values):
        return True
    if not all(type(item) is int and -128 <= item < 128 for value in values for item in value):
        return False
    shortest = ids[sizes.index(min(sizes))]
    rows = connection.read(cypher.query("extract/stored_value"), id=shortest, name=name)
    return any(isinstance(row["value"], bytes | bytearray) for row in rows)


def _unique(connection: Connection) -> frozenset[tuple[str, str]]:
    try:
        rows = connection.read(cypher.query("extract/unique_properties"))
    except StoreError:  # a user may lack the privilege to list constraints
        return frozenset()
    return frozenset((label, name) for label, name in rows)
