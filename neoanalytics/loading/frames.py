"""Graphs that are in memory already: pandas, NetworkX and SciPy."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from neoanalytics.errors import InputError
from neoanalytics.loading.assembly import assemble
from neoanalytics.loading.contents import check_memory
from neoanalytics.loading.exports.graphs import graph_sheets, own_sheet
from neoanalytics.loading.fields import Role, parse_field
from neoanalytics.loading.headers import Header, is_imported
from neoanalytics.loading.options import Reading
from neoanalytics.loading.sheet import TEXT, Sheet
from neoanalytics.loading.tables import Tables
from neoanalytics.loading.typed import frame_sheet

Frames = pd.DataFrame | Sequence[pd.DataFrame] | None


def tables_from_frames(
    nodes: Frames = None,
    relationships: Frames = None,
    *,
    existing: Collection[str] = (),
    **options: Any,
) -> Tables:
    """DataFrames with the columns of the files. Nodes without a key column use the index.

    >>> edges = pd.DataFrame({"source": ["ann"], "target": ["bo"]})
    >>> tables_from_frames(None, edges).keys.to_pylist()
    ['ann', 'bo']
    """
    reading = Reading(**options)
    sheets = [
        _frame_sheet(frame, origin, reading, role)
        for role, name, frames in (
            (Role.ID, "nodes", nodes),
            (Role.START, "relationships", relationships),
        )
        for origin, frame in _named(frames, name).items()
    ]
    if not sheets:
        raise InputError("No DataFrame was given. Pass nodes, relationships, or both.")
    return assemble(sheets, reading, existing)


def tables_from_networkx(graph: Any, *, existing: Collection[str] = (), **options: Any) -> Tables:
    """A NetworkX graph of any class. Each edge is one relationship, and `str(node)` a key.

    The attributes `label` or `labels` of nodes, and `type` of edges, are used as such.
    """
    if not (hasattr(graph, "nodes") and hasattr(graph, "edges")):
        raise InputError(f"The graph is a {type(graph).__name__}. Give a NetworkX graph.")
    reading = Reading(**options)
    undirected = hasattr(graph, "is_directed") and not graph.is_directed()
    nodes, edges = list(graph.nodes(data=True)), list(graph.edges(data=True))
    return assemble(graph_sheets("The graph", nodes, edges, undirected), reading, existing)


def tables_from_scipy(
    adjacency: Any,
    attributes: Any = None,
    *,
    keys: Sequence[object] | None = None,
    attribute_names: Sequence[str] | None = None,
    directed: bool | None = None,
    label: str | None = None,
    type: str | None = None,
) -> Tables:
    """A square matrix, whose entries become the relationships' `weight`.

    A symmetric one gives one relationship a pair, unless `directed`. `attributes` has a row a
    node: a DataFrame, an array or a sparse matrix. A sparse one of zeros and ones becomes the
    list `attributes`, of the names of its columns. Keys are `0`, `1`, … unless given.

    >>> len(tables_from_scipy(np.array([[0, 2], [2, 0]])).start)
    1
    """
    matrix, undirected = _edges(adjacency, directed)
    count = matrix.shape[0]
    names = pa.array([str(key) for key in (range(count) if keys is None else keys)], TEXT)
    columns = _attribute_columns(attributes, attribute_names)
    if any(len(column) != count for column in (names, *columns.values())):
        raise InputError(f"The matrix has {count:,} nodes. Give as many keys and attribute rows.")
    ends = {"source": names.take(matrix.row), "target": names.take(matrix.col)}
    reading = Reading(label=label, type=type)
    weights = {"weight": matrix.data.astype(np.float64)}
    links = own_sheet("The matrix", Role.START, ends, weights)
    links.undirected = undirected
    return assemble([own_sheet("The nodes", Role.ID, {"id": names}, columns), links], reading, ())


def _named(frames: Frames, name: str) -> dict[str, Any]:
    if isinstance(frames, list | tuple):
        return {f"{name}[{place}]": frame for place, frame in enumerate(frames)}
    return {} if frames is None else {f"The {name} frame": frames}


def _frame_sheet(frame: pd.DataFrame, origin: str, reading: Reading, role: Role) -> Sheet:
    sheet = frame_sheet(frame, origin)
    sheet.holds, names = role, sheet.names or []
    fields = [parse_field(name) for name in names]
    if is_imported(fields):
        return sheet
    keys = Header(fields).keys()
    indexed = frame.index.name or not pd.api.types.is_integer_dtype(frame.index)
    by_index = not keys or (keys[0].name.lower() == "name" and indexed)
    if role == Role.ID and not reading.id_column and by_index:
        names.insert(0, "id")
        sheet.columns.insert(0, pa.array([str(key) for key in frame.index], TEXT))
    elif role == Role.START and not reading.source_column and names[:2] == ["0", "1"]:
        names[:3] = ["source", "target", "weight"][: len(names)]
    return sheet


def _edges(adjacency: Any, directed: bool | None) -> tuple[sparse.coo_array, bool]:
    """The entries that become relationships, and whether they have no direction."""
    try:
        matrix = sparse.csr_array(adjacency, copy=True)
    except (TypeError, ValueError) as error:
        raise InputError(f"The adjacency is not a matrix ({error}). Give a SciPy one.") from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"The adjacency matrix has the shape {matrix.shape}. Give a square one.")
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    symmetric = not (matrix.astype(float) - matrix.T.astype(float)).count_nonzero()
    if directed is False and not symmetric:
        raise InputError("The matrix is not symmetric. Add its transpose, or drop directed=False.")
    undirected = symmetric and not directed
    return sparse.coo_array(sparse.triu(matrix) if undirected else matrix), undirected


def _attribute_columns(attributes: Any, names: Sequence[str] | None) -> dict[str, Any]:
    if attributes is None:
        return {}
    if isinstance(attributes, pd.DataFrame):
        return {str(name): column for name, column in attributes.items()}
    values: Any = attributes if sparse.issparse(attributes) else np.asarray(attributes)
    values = values.reshape(-1, 1) if values.ndim == 1 else values
    width = values.shape[1] if values.ndim == 2 else -1
    digits = len(str(width - 1))
    titles = [f"a{i:0{digits}}" for i in range(width)] if names is None else [*map(str, names)]
    if len(set(titles)) != width:
        raise InputError("Give the attributes as a matrix, with one distinct name a column.")
    if not isinstance(values, np.ndarray):
        rows = sparse.csr_array(values, copy=True)
        rows.sum_duplicates()
        rows.eliminate_zeros()
        if (rows.data == 1).all():
            items = pa.array(titles, TEXT).take(rows.indices)
            return {"attributes": pa.ListArray.from_arrays(rows.indptr.astype(np.int32), items)}
        check_memory(16 * rows.shape[0] * width, "the attributes")
        values = rows.toarray()
    return dict(zip(titles, values.T, strict=True))
