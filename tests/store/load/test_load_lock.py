"""Two loads at once into one database."""

import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

import neoanalytics as na
from neoanalytics.store.load import lock
from neoanalytics.store.load.lock import LoadLock
from tests.store.load.faults import chain, graph_in, write_chain
from tests.support.server import stamp


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    monkeypatch.setattr(lock, "_BEAT_SECONDS", 0.1)
    monkeypatch.setattr(lock, "_LOOK_SECONDS", 0.02)


@pytest.fixture(params=["bolt", "neo4j"])
def other(server, request):
    """A second client, with a driver of its own."""
    uri = request.param + server.uri[server.uri.index(":") :]
    with na.connect(uri, auth=server.auth) as database:
        yield database


def test_a_load_is_refused_while_another_runs(db, other, driver, cypher, tmp_path):
    (script := tmp_path / "graph.cypher").write_text("CREATE (:A);")
    files, before = write_chain(tmp_path, "new", 3), stamp(driver)
    with LoadLock(other._connection):
        for given in (files, [script]):
            with pytest.raises(na.GraphChangedError, match="Another load is running"):
                db.load(*given, replace=True)
    assert stamp(driver) == before
    db.load(*files)
    assert graph_in(cypher) == chain("new", 3)


def test_of_loaders_that_arrive_together_exactly_one_goes_on(db):
    def contend(start, end, _):
        start.wait()
        try:
            with LoadLock(db._connection):
                end.wait(60)
                return "holds"
        except na.GraphChangedError:
            end.wait(60)
            return "refused"

    for _ in range(3):
        with ThreadPoolExecutor(3) as pool:
            outcomes = pool.map(partial(contend, threading.Barrier(3), threading.Barrier(3)), "abc")
            assert sorted(outcomes) == ["holds", "refused", "refused"]


def test_a_loader_asleep_in_a_transaction_is_undone_and_stops(
    db, other, cypher, tmp_path, monkeypatch
):
    db.load(*write_chain(tmp_path, "old", 3))
    monkeypatch.setattr(lock, "SILENCE_SECONDS", 0.6)

    def asleep(held, tx):
        tx.run("MATCH (n) DETACH DELETE n").consume()
        with held._mutex:  # no beat gets out
            db.load(*write_chain(tmp_path, "new", 3), replace=True)
        tx.run("CREATE ({id: 'late'})").consume()

    with (
        pytest.raises(na.GraphChangedError, match="taken over") as stopped,
        LoadLock(other._connection) as held,
    ):
        held.transact(partial(asleep, held))
    assert "terminated" in str(stopped.value.__cause__), stopped.value.__cause__
    assert graph_in(cypher) == chain("new", 3)


def test_a_loader_that_lost_the_lock_takes_it_again_unless_the_graph_changed(db, cypher, tmp_path):
    def lose(held):
        shown = "SHOW TRANSACTIONS YIELD transactionId AS id, metaData WHERE metaData <> {}"
        with held._mutex:
            cypher("TERMINATE TRANSACTIONS $ids", ids=[row["id"] for row in cypher(shown)])
            held._beat()

    files = write_chain(tmp_path, "new", 3)
    with LoadLock(db._connection) as held:
        lose(held)
        held.check()
        with pytest.raises(na.GraphChangedError, match="Another load is running"):
            db.load(*files)
        lose(held)
        db.load(*files)
        with pytest.raises(na.GraphChangedError, match="wrote nothing"):
            held.transact(lambda tx: tx.run("CREATE ({id: 'late'})").consume())
    assert graph_in(cypher) == chain("new", 3)
