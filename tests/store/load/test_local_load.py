"""`load` on the local database, where no failure may cost the old graph."""

import signal
from dataclasses import replace

import psutil
import pytest

import neoanalytics as na
from neoanalytics.store.load import bolt, importer_files
from neoanalytics.store.local import LocalDatabase
from tests.store.load.awkward import awkward_tables, contents
from tests.store.load.faults import chain, graph_in, kill_server, paused, wait_until, write_chain
from tests.support import cli
from tests.support.server import started

SIZE = 250
OLD, NEW = chain("old", SIZE), chain("new", SIZE)
IN_BULK = {"NEOANALYTICS_LOAD_AT_ONCE": "0"}
SCRIPT = "CREATE INDEX FOR (n:A) ON (n.x);\nCREATE (:A);\n"


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    """A local database whose transactions have little memory."""
    database = LocalDatabase(tmp_path_factory.mktemp("loads"))
    (database.home / "extra.conf").write_text("db.memory.transaction.max=32m\n")
    yield database
    database.stop()


@pytest.fixture
def db(local, monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_HOME", str(local.home))
    with na.connect() as database:
        yield database


@pytest.fixture
def read(db):
    """Runs a query as the next command would, starting the server if it is down."""

    def run(query):
        with na.connect() as fresh:
            return fresh._connection.write(query)

    return run


@pytest.fixture
def replacing(db, tmp_path):
    """The command that replaces the old graph, which the database holds, by a new one."""
    db.load(*write_chain(tmp_path, "old", SIZE), replace=True)
    return ["load", *write_chain(tmp_path, "new", SIZE), "--replace"]


def leftovers(local):
    return [path.name for path in local.home.glob("*") if path.name.startswith(("data.", "stag"))]


def test_the_bulk_importer_stores_what_cypher_does(local, db, read, monkeypatch):
    tables = awkward_tables()
    imported, rest = importer_files.split(tables)
    assert len(imported.keys) > 4 * len(rest.keys) > 0
    tables = replace(tables, symmetric=tables.types[:1])
    db.load(tables, replace=True)
    through_cypher, store = contents(read), read("CALL db.info() YIELD id")
    read("CREATE INDEX mine FOR (n:A) ON (n.whole)")
    before = local.status(), local.password()

    monkeypatch.setenv("NEOANALYTICS_LOAD_AT_ONCE", "0")
    db.load(tables, replace=True)
    assert read("CALL db.info() YIELD id") != store
    assert contents(db._connection.read) == through_cypher
    assert read("SHOW INDEXES YIELD name WHERE name = 'mine'")
    recorded = read("MATCH (g:NA_Graph) RETURN g.symmetric AS types")
    assert [row["types"] for row in recorded] == [[tables.types[0]]]
    assert (local.status(), local.password()) == before and leftovers(local) == []


@pytest.mark.parametrize("fault", [signal.SIGKILL, signal.SIGINT], ids=["killed", "Ctrl-C"])
def test_a_small_replace_that_is_cut_off_leaves_the_old_graph(replacing, read, fault):
    with paused("Loading", 4, *replacing, env={}) as client:
        client.send_signal(fault)
        client.send_signal(signal.SIGCONT)
        outcome = cli.finish(client)
    assert outcome.exit_code != 0 and "Traceback" not in outcome.stderr
    assert graph_in(read) == OLD
    assert cli.run(*replacing).exit_code == 0
    assert graph_in(read) == NEW


def test_a_server_killed_in_a_small_replace_keeps_the_old_graph(local, replacing, read):
    with paused("Loading", 4, *replacing, env={}) as client:
        kill_server(local)
        client.send_signal(signal.SIGCONT)
        outcome = cli.finish(client)
    assert outcome.exit_code == 1 and "Run the command again" in outcome.stderr
    assert graph_in(read) == OLD


def test_a_server_killed_in_batches_shows_the_load_as_unfinished(local, replacing, read):
    by_uri = started(local).environment | IN_BULK
    with paused("Loading", 4, *replacing, "--yes", env=by_uri) as client:
        kill_server(local)
        assert "unfinished" in cli.run("abstract", "--ego", "new1").stderr  # this restarts it
        client.send_signal(signal.SIGCONT)
        outcome = cli.finish(client)
    assert outcome.exit_code == 0, outcome.stderr
    assert graph_in(read) == NEW


def test_ctrl_c_while_the_importer_runs_ends_it_and_leaves_the_old_graph(local, replacing, read):
    with paused("Building the new store", 0, *replacing, env=IN_BULK) as client:
        client.send_signal(signal.SIGCONT)
        wait_until(lambda: (local.home / "staging" / "data").exists())
        importer = psutil.Process(client.pid).children()[0]
        client.send_signal(signal.SIGINT)
        assert cli.finish(client).exit_code != 0
    assert not importer.is_running() and leftovers(local) == []
    assert local.status().running and graph_in(read) == OLD


def test_a_client_killed_after_the_stores_were_swapped_leaves_the_old_graph(
    local, replacing, read, tmp_path
):
    (script := tmp_path / "graph.cypher").write_text("CREATE (:A);")  # its store needs no importer
    with paused("Starting Neo4j", 0, "load", script, "--replace", env=IN_BULK) as client:
        assert "data.old" in leftovers(local)
        client.kill()
    assert graph_in(read) == OLD and leftovers(local) == []


def test_a_new_store_that_breaks_a_constraint_is_rejected(local, replacing, db, monkeypatch):
    db._connection.write("CREATE CONSTRAINT one FOR (n:Thing) REQUIRE n.place IS UNIQUE")
    nodes, links = replacing[1:3]
    nodes.write_text(nodes.read_text() + "twin,Thing,0\n")
    monkeypatch.setenv("NEOANALYTICS_LOAD_AT_ONCE", "0")
    with pytest.raises(na.StoreError, match=r"(?s)place.*old graph was kept"):
        db.load(nodes, links, replace=True)
    assert graph_in(db._connection.read) == OLD and leftovers(local) == []
    db._connection.write("DROP CONSTRAINT one")


@pytest.mark.parametrize("at_once", [1000, 0], ids=["one transaction", "a new store"])
def test_a_script_that_fails_leaves_the_old_graph(
    local, replacing, db, read, tmp_path, monkeypatch, at_once
):
    monkeypatch.setenv("NEOANALYTICS_LOAD_AT_ONCE", str(at_once))
    (script := tmp_path / "graph.cypher").write_text(SCRIPT + "RETURN 1 / 0;\n")
    with pytest.raises(na.StoreError, match=r"(?s)line 3: .*old graph was kept"):
        db.load(script, replace=True)
    assert graph_in(read) == OLD and leftovers(local) == []


@pytest.mark.parametrize(
    "at_once",
    [1000, pytest.param(0, marks=pytest.mark.slow)],
    ids=["one transaction", "a new store"],
)
def test_a_script_replaces_the_graph_and_keeps_its_indexes(
    replacing, db, read, tmp_path, monkeypatch, at_once
):
    monkeypatch.setenv("NEOANALYTICS_LOAD_AT_ONCE", str(at_once))
    read("CREATE INDEX kept IF NOT EXISTS FOR (n:B) ON (n.x)")
    (script := tmp_path / "graph.cypher").write_text(SCRIPT)
    assert db.load(script, replace=True).labels == {"A": 1}
    assert len(read("MATCH (n) RETURN n")) == 1 and read("SHOW INDEXES WHERE name = 'kept'")


def test_batches_shrink_when_transaction_memory_runs_out(db, read, tmp_path, monkeypatch):
    """It comes last, as replacing its graph would take the importer and a restart."""
    db.load(*write_chain(tmp_path, "old", 2), replace=True)
    monkeypatch.setattr(bolt, "BATCH", 10**9)
    monkeypatch.setenv("NEOANALYTICS_LOAD_AT_ONCE", str(10**9))
    rows = "".join(f"wide{i},{'x' * 40_000}\n" for i in range(1000))
    (tmp_path / "wide.csv").write_text("id:ID,text\n" + rows)
    write = db._connection.transact
    failures = []

    def watched(work):
        try:
            return write(work)
        except na.StoreError as error:
            failures.append(str(error))
            raise

    monkeypatch.setattr(db._connection, "transact", watched)
    db.load(tmp_path / "wide.csv", append=True)
    assert len(failures) >= 2 and all("transaction memory" in text for text in failures)
    assert graph_in(read) == sorted([*chain("old", 2), *(f"wide{i}" for i in range(1000))])
