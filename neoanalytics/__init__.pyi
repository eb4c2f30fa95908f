# Written by `python -m docs.reference`. Change the declarations, not this file.
r"""Explained analytics for typed, attributed graphs in Neo4j.

>>> import neoanalytics as na
>>> na.demo().abstract("Meg Ryan").name
'Meg Ryan'
"""

from collections.abc import Callable
from collections.abc import Sequence
from neo4j import Driver
from neoanalytics import api
from neoanalytics.api import Graph as Graph
from neoanalytics.api import demo as demo
from neoanalytics.api import from_scipy as from_scipy
from neoanalytics.errors import GraphChangedError as GraphChangedError
from neoanalytics.errors import InputError as InputError
from neoanalytics.errors import LimitError as LimitError
from neoanalytics.errors import NeoAnalyticsError as NeoAnalyticsError
from neoanalytics.errors import NodeLookupError as NodeLookupError
from neoanalytics.errors import StoreError as StoreError
from neoanalytics.loading.generators import planted_roles as planted_roles
from neoanalytics.loading.generators import power_law as power_law
from neoanalytics.loading.planted import planted_partition as planted_partition
from neoanalytics.results.base import Result as Result
from neoanalytics.results.loading import Load
from pandas import DataFrame
from pathlib import Path
from typing import Any

__version__: str
__all__ = ['Database', 'Graph', 'GraphChangedError', 'InputError', 'LimitError', 'NeoAnalyticsError', 'NodeLookupError', 'Result', 'StoreError', 'connect', 'demo', 'from_files', 'from_frames', 'from_networkx', 'from_scipy', 'planted_partition', 'planted_roles', 'power_law']

class Database(api.Database):
    r"""A graph in Neo4j, as `connect` returns it. Each command is the method of the same name.
    """

    def load(  # type: ignore[override]
        self,
        *files: Any,
        demo: bool = False,
        replace: bool = False,
        append: bool = False,
        dry_run: bool = False,
        confirm: Callable[[str], bool] | None = None,
        id_column: str | None = None,
        label_column: str | None = None,
        source_column: str | None = None,
        target_column: str | None = None,
        type_column: str | None = None,
        label: str | None = None,
        type: str | None = None,
        encoding: str | None = None,
        delimiter: str | None = None,
        array_delimiter: str | None = None,
        decimal: str | None = None,
        date_order: str | None = None,
        no_header: bool = False,
        keep_case: bool = False,
        create_nodes: bool = False,
        foreign_key: str | Sequence[str] = (),
        multiline: bool = False,
        columns: str | Sequence[str] = (),
        thing_column: str | Sequence[str] = (),
        value_column: str | Sequence[str] = (),
    ) -> Load:
        r"""Load files, folders or the demo graph, all checked first; or run Cypher scripts.

        In place of paths, `files` may be a DataFrame of nodes and one of relationships (or the
        latter alone), a NetworkX graph or a `Graph`. A database that holds any graph but the
        untouched demo needs `replace` or `append`. Before the graph of a server other than the
        local one is replaced, or a script runs there, `confirm`, if given, gets the question and
        may answer no. `dry_run` returns the plan, and writes nothing.

        Source: this package's own rules, in docs/files.md and docs/database.md.

        ```python
        import networkx as nx
        import neoanalytics as na

        with na.connect() as db:
            plan = db.load(nx.karate_club_graph(), label="Member", replace=True, dry_run=True)
        assert plan.labels == {"Member": 34}
        ```
        """

    def __enter__(
        self,
    ) -> Database:
        ...

def connect(
    uri: str | None = None,
    *,
    auth: Any = None,
    user: str | None = None,
    database: str | None = None,
    driver: Driver | None = None,
    key: str | None = None,
    name_property: str | None = None,
    env_file: str | Path | None = None,
) -> Database:
    r"""Open the Neo4j at `uri` or `NEO4J_URI`, or behind `driver`, or else the local database.

    `auth` is whatever the driver takes, such as `(user, password)`; without it, `user` or
    `NEO4J_USERNAME` logs in with `NEO4J_PASSWORD`. `key` is the property that identifies nodes
    (default `id`, else the element id) and `name_property` the one that names them (default:
    each label's caption). `env_file` is a file of those variables, as Aura hands one out.

    ```python
    import neoanalytics as na

    with na.connect() as db:
        print(db.schema().headlines[0])
    ```
    """

def from_files(
    *files: str | Path,
    id_column: str | None = None,
    label_column: str | None = None,
    source_column: str | None = None,
    target_column: str | None = None,
    type_column: str | None = None,
    label: str | None = None,
    type: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    array_delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    no_header: bool = False,
    keep_case: bool = False,
    create_nodes: bool = False,
    foreign_key: str | Sequence[str] = (),
    multiline: bool = False,
    columns: str | Sequence[str] = (),
    thing_column: str | Sequence[str] = (),
    value_column: str | Sequence[str] = (),
) -> Graph:
    r"""The graph in these files, read as `load` reads them, with the same options.

    >>> import pathlib, tempfile
    >>> import neoanalytics as na
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     ties = pathlib.Path(folder, "ties.csv")
    ...     _ = ties.write_text("source,target\nAnn,Bo\nBo,Cy\n")
    ...     graph = na.from_files(ties, label="Person", type="KNOWS")
    >>> graph.schema().labels
    {'Person': 3}
    """

def from_frames(
    nodes: DataFrame | None,
    relationships: DataFrame | None,
    *,
    id_column: str | None = None,
    label_column: str | None = None,
    source_column: str | None = None,
    target_column: str | None = None,
    type_column: str | None = None,
    label: str | None = None,
    type: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    array_delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    no_header: bool = False,
    keep_case: bool = False,
    create_nodes: bool = False,
    foreign_key: str | Sequence[str] = (),
    multiline: bool = False,
    columns: str | Sequence[str] = (),
    thing_column: str | Sequence[str] = (),
    value_column: str | Sequence[str] = (),
) -> Graph:
    r"""The graph in two DataFrames, whose columns are named as in files. Either may be None.

    >>> import neoanalytics as na, pandas as pd
    >>> ties = pd.DataFrame({"source": ["Ann", "Bo"], "target": ["Bo", "Cy"], "type": "KNOWS"})
    >>> na.from_frames(None, ties).schema().relationship_types
    {'KNOWS': 2}
    """

def from_networkx(
    graph: Any,
    *,
    id_column: str | None = None,
    label_column: str | None = None,
    source_column: str | None = None,
    target_column: str | None = None,
    type_column: str | None = None,
    label: str | None = None,
    type: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    array_delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    no_header: bool = False,
    keep_case: bool = False,
    create_nodes: bool = False,
    foreign_key: str | Sequence[str] = (),
    multiline: bool = False,
    columns: str | Sequence[str] = (),
    thing_column: str | Sequence[str] = (),
    value_column: str | Sequence[str] = (),
) -> Graph:
    r"""A NetworkX graph of any class, with its node and edge attributes.

    A node's key is `str(node)`. The attributes `label` and `type` are used as such, and the
    keywords of those names stand in where they are missing. Undirected edges stay undirected.

    >>> import networkx as nx, neoanalytics as na
    >>> na.from_networkx(nx.karate_club_graph(), label="Member").schema().labels
    {'Member': 34}
    """
