"""The ways in: a database by `connect`, or a graph in memory by the `from_` functions."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

import neo4j

from neoanalytics.analyses.catalogue import Analyses
from neoanalytics.analyses.load.analysis import Loading
from neoanalytics.analyses.shared.base import require
from neoanalytics.loading.advice import advising_in
from neoanalytics.loading.options import reading_files
from neoanalytics.on_demand import OnDemand, pd
from neoanalytics.results.base import Result
from neoanalytics.results.runs import Runs
from neoanalytics.store import runs as stored_runs
from neoanalytics.store.browser import browser_address
from neoanalytics.store.connection import Connection
from neoanalytics.store.node_table import Naming
from neoanalytics.store.runs import RunRecord
from neoanalytics.store.source import Neo4jSource
from neoanalytics.store.writeback import Writer

if TYPE_CHECKING:
    from neoanalytics.loading import tables as loaded
else:
    loaded = OnDemand("neoanalytics.loading.tables")


class Graph(Analyses):
    """A graph in memory. It has every analysis of `Database`, and needs no Neo4j.

    `demo` and the `from_` functions return one, and so does `Graph` of a generator's tables.
    """

    def __init__(self, tables: "loaded.Tables") -> None:
        from neoanalytics.loading.memory import MemorySource

        self.tables = tables
        self._source = MemorySource(tables)


class Database(Analyses, Loading):
    """A graph in Neo4j, as `connect` returns it. Each command is the method of the same name."""

    def __init__(self, connection: Connection, naming: Naming) -> None:
        self._connection = connection
        self._source = Neo4jSource(connection, naming)
        self._writer = Writer(connection, naming)

    @property
    def browser_url(self) -> str | None:
        """The address of this database's Neo4j Browser, if it is known."""
        return browser_address(self._connection)

    def query(self, text: str, /, **parameters: Any) -> "pd.DataFrame":
        """The rows of a read-only Cypher query, whose `$name`s are given as keywords.

        A node or relationship comes as a dict of its properties, a path as the list of its nodes,
        and a date as Python's own. A query that writes raises `InputError`, and changes nothing.

        Source: Neo4j's Cypher Manual.

        ```python
        import neoanalytics as na

        with na.connect() as db:
            films = db.query("MATCH (m:Movie {year: $year}) RETURN m.name AS film", year=1998)
        assert list(films.columns) == ["film"]
        ```
        """
        from neoanalytics.store.queries import frame_of

        return frame_of(self._connection, text, parameters)

    def write(self, result: Result, *, name: str | None = None, link: bool = False) -> RunRecord:
        """Store `result` as node properties `na_<name>…`, replacing an earlier run of that name.

        With `link`, members are also joined to their community or supernode by `NA_MEMBER_OF`.
        The record that is returned lists the `properties`, and has a `query` that draws them.

        Source: this package's own format, in docs/format.md.

        ```python
        import neoanalytics as na

        with na.connect() as db:
            run = db.write(db.centrality("degree"), name="ties")
        assert list(run.properties) == ["na_ties"]
        ```
        """
        run = result.to_run()
        chosen = run.name if name is None else name
        return self._writer.write(run, chosen, result.command, result.parameters, link=link)

    def runs(
        self, action: Literal["list", "show", "drop"] = "list", name: str | None = None
    ) -> Runs:
        """List the written runs, show one, or drop one with all that it wrote.

        Source: this package's own format, in docs/format.md.

        ```python
        import neoanalytics as na

        with na.connect() as db:
            db.write(db.centrality("degree"), name="ties")
            assert db.runs("show", "ties").runs[0].status == "complete"
            db.runs("drop", "ties")
            assert "ties" not in [run.name for run in db.runs().runs]
        ```
        """
        require(action in ("list", "show", "drop"), f"Choose list, show or drop, not {action!r}.")
        if action == "list":
            return Runs(action=action, runs=tuple(stored_runs.list_runs(self._connection)))
        require(name is not None, f"Give the name of the run to {action}.")
        if action == "show":
            return Runs(action=action, runs=(stored_runs.find_run(self._connection, str(name)),))
        return Runs(action=action, runs=(self._writer.drop(str(name)),))

    def close(self) -> None:
        """Close the connection, as the end of a `with` block does.

        The local database stays up, and a driver that was given stays open.

        ```python
        import neoanalytics as na

        db = na.connect()
        db.close()
        ```
        """
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def connect(
    uri: str | None = None,
    *,
    auth: Any = None,
    user: str | None = None,
    database: str | None = None,
    driver: neo4j.Driver | None = None,
    key: str | None = None,
    name_property: str | None = None,
    env_file: str | Path | None = None,
) -> Database:
    """Open the Neo4j at `uri` or `NEO4J_URI`, or behind `driver`, or else the local database.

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
    connection = Connection(
        uri, auth=auth, user=user, database=database, driver=driver, env_file=env_file
    )
    return Database(connection, Naming(key, name_property))


@reading_files
def from_files(*files: str | Path, **options: Any) -> Graph:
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
    from neoanalytics.loading.files import read_tables

    with advising_in("keywords"):
        return Graph(read_tables([Path(file) for file in files], **options))


@reading_files
def from_frames(
    nodes: "pd.DataFrame | None", relationships: "pd.DataFrame | None", **options: Any
) -> Graph:
    """The graph in two DataFrames, whose columns are named as in files. Either may be None.

    >>> import neoanalytics as na, pandas as pd
    >>> ties = pd.DataFrame({"source": ["Ann", "Bo"], "target": ["Bo", "Cy"], "type": "KNOWS"})
    >>> na.from_frames(None, ties).schema().relationship_types
    {'KNOWS': 2}
    """
    from neoanalytics.loading.frames import tables_from_frames

    with advising_in("keywords"):
        return Graph(tables_from_frames(nodes, relationships, **options))


@reading_files
def from_networkx(graph: Any, **options: Any) -> Graph:
    """A NetworkX graph of any class, with its node and edge attributes.

    A node's key is `str(node)`. The attributes `label` and `type` are used as such, and the
    keywords of those names stand in where they are missing. Undirected edges stay undirected.

    >>> import networkx as nx, neoanalytics as na
    >>> na.from_networkx(nx.karate_club_graph(), label="Member").schema().labels
    {'Member': 34}
    """
    from neoanalytics.loading.frames import tables_from_networkx

    with advising_in("keywords"):
        return Graph(tables_from_networkx(graph, **options))


def from_scipy(
    adjacency: Any,
    attributes: Any = None,
    *,
    keys: Sequence[object] | None = None,
    attribute_names: Sequence[str] | None = None,
    directed: bool | None = None,
    label: str | None = None,
    type: str | None = None,
) -> Graph:
    """A square adjacency matrix, with an optional row of attributes for each node.

    Its entries become the relationships' `weight`. A symmetric matrix gives one relationship a
    pair, unless `directed`. `keys` and `attribute_names` name the rows and the attributes.

    >>> import neoanalytics as na, numpy as np
    >>> na.from_scipy(np.array([[0, 2], [2, 0]]), keys=["Ann", "Bo"]).schema().relationships
    1
    """
    from neoanalytics.loading.frames import tables_from_scipy

    return Graph(
        tables_from_scipy(
            adjacency,
            attributes,
            keys=keys,
            attribute_names=attribute_names,
            directed=directed,
            label=label,
            type=type,
        )
    )


def demo() -> Graph:
    """The demo graph of films and people around Meg Ryan, in memory.

    >>> import neoanalytics as na
    >>> na.demo().schema().labels["Person"]
    404
    """
    from neoanalytics.loading.demo import demo_tables

    return Graph(demo_tables())
