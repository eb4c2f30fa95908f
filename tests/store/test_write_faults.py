"""Whatever happens to a write, the user's data stays whole and running again repairs the run."""

import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

import neoanalytics as na
from neoanalytics.store import runs, writeback
from neoanalytics.store.local import LocalDatabase
from tests.store.load.faults import kill_server, paused, wait_until
from tests.support import cli as command_line
from tests.support.snapshots import snapshot

SIZE, PAUSED_BATCH = 5000, 100
LOOPS = "UNWIND range($first, $last) AS i CREATE (n {id: 'k' + i, mine: i})-[:T]->(n)"
WRITE = ("centrality", "--measure", "degree", "--top", 1, "--write")
STATE = """
MATCH (n) WHERE n.mine IS NOT NULL
RETURN count(n) AS nodes, count(n.na_degree) AS written,
       COLLECT { MATCH (r:NA_Run) RETURN r.status }
"""
STAR = """
CREATE (hub:P {name: 'hub'}), (hub)-[:T]->(:P {name: 'x'}), (hub)-[:T]->(:P {name: 'y'})
WITH count(*) AS done MATCH (n) SET n.id = CASE WHEN $keyed THEN n.name END
"""


def state(read):
    return tuple(dict(read(STATE)[0]).values())


def degrees(cypher):
    return {
        row["n"]: row["d"] for row in cypher("MATCH (n:P) RETURN n.name AS n, n.na_degree AS d")
    }


@pytest.mark.parametrize("fault", [signal.SIGKILL, signal.SIGINT], ids=["killed", "Ctrl-C"])
def test_a_client_that_is_cut_off(emptied, cypher, server, cli, fault):
    cypher(LOOPS, first=1, last=SIZE)
    with paused("Writing the run degree", 1, *WRITE, env=server.environment) as client:
        client.send_signal(fault)
        client.send_signal(signal.SIGCONT)
        outcome = command_line.finish(client)
    assert outcome.exit_code != 0 and "Traceback" not in outcome.stderr
    assert state(cypher) == (SIZE, PAUSED_BATCH, ["unfinished"])
    assert "unfinished" in cli("runs", "list").stdout
    assert cli(*WRITE).exit_code == 0
    assert state(cypher) == (SIZE, SIZE, ["complete"])


def between_batches(monkeypatch, interfere):
    """Have each write go node by node, and call `interfere` once, after the first."""
    monkeypatch.setattr(writeback, "BATCH", 1)
    write, pending = runs.Claim.write, [interfere]

    def interrupted(claim, query, **values):
        record = write(claim, query, **values)
        if "witnesses" in values and pending:
            pending.pop()()
        return record

    monkeypatch.setattr(runs.Claim, "write", interrupted)


def test_the_later_of_two_writers_wins_whole(db, cypher, server, monkeypatch):
    cypher(STAR, keyed=True)
    with na.connect(server.uri, auth=server.auth) as other:
        later = other.centrality("diversity")
        between_batches(monkeypatch, lambda: other.write(later, name="degree"))
        with pytest.raises(na.GraphChangedError, match="Another writer"):
            db.write(db.centrality("degree"))
    assert degrees(cypher) == {"hub": 1, "x": 2, "y": 2}
    (run,) = db.runs().runs
    assert (run.status, run.parameters["measure"]) == ("complete", "diversity")


@pytest.mark.parametrize("on_several_sessions", [False, True])
def test_writers_that_race_leave_one_consistent_run(
    db, cypher, server, monkeypatch, on_several_sessions
):
    if on_several_sessions:
        monkeypatch.setattr(writeback, "BATCH", 1)
        monkeypatch.setattr(writeback, "_SHARED_FROM", 0)
    cypher(STAR, keyed=True)
    expected = {"degree": {"hub": 2, "x": 1, "y": 1}, "diversity": {"hub": 1, "x": 2, "y": 2}}
    results = [db.centrality(measure) for measure in [*expected] * 2]

    def write(result):
        with na.connect(server.uri, auth=server.auth) as own:
            try:
                own.write(result, name="degree")
            except na.GraphChangedError as error:
                assert "Another writer" in str(error)

    for _ in range(5):
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(write, results))
        (run,) = db.runs().runs
        assert run.status == "complete" and degrees(cypher) == expected[run.parameters["measure"]]
        db.runs("drop", "degree")


@pytest.mark.parametrize("moment", ["before its check", "between its check and its commit"])
def test_a_shared_batch_leaves_nothing_if_the_run_is_dropped(
    db, cypher, server, monkeypatch, moment
):
    monkeypatch.setattr(writeback, "_SHARED_FROM", 0)
    cypher(STAR, keyed=True)
    before, check, drops = snapshot(cypher), runs.Claim._check, []
    blocked = "SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN status"

    def dropped_meanwhile(claim, tx, file):
        if file != "write/check_run" or moment != "before its check":
            check(claim, tx, file)
        if file == "write/check_run":
            drops.append(pool.submit(other.runs, "drop", "degree"))
            wait_until(lambda: drops[0].done() or cypher(blocked))
            if moment == "before its check":
                check(claim, tx, file)

    monkeypatch.setattr(runs.Claim, "_check", dropped_meanwhile)
    with na.connect(server.uri, auth=server.auth) as other, ThreadPoolExecutor(1) as pool:
        with pytest.raises(na.GraphChangedError, match="Another writer"):
            db.write(db.centrality("degree"))
        drops[0].result()
    assert snapshot(cypher) == before


def test_nodes_recreated_after_the_read_are_found_by_key(db, cypher):
    cypher(STAR, keyed=True)
    result = db.centrality("degree")
    cypher("MATCH (n) DETACH DELETE n")
    cypher("UNWIND ['new', 'y', 'other', 'hub'] AS key CREATE (:P {id: key, name: key})")
    db.write(result)
    assert degrees(cypher) == {"new": None, "y": 1, "other": None, "hub": 2}


@pytest.mark.parametrize("keyed", [True, False])
def test_another_node_at_a_reused_id_gets_no_value(db, cypher, keyed):
    """When Neo4j reuses an id is its own affair, so the node is turned into another in place."""
    cypher(STAR, keyed=keyed)
    result = db.centrality("degree")
    cypher("MATCH (n {name: 'hub'}) SET n.name = 'new', n.id = n.id + '2'")
    db.write(result)
    assert degrees(cypher) == {"new": None, "x": 1, "y": 1}


@pytest.mark.parametrize("keyed", [True, False])
def test_nodes_replaced_during_the_write_stop_it(db, cypher, monkeypatch, keyed):
    cypher(STAR, keyed=keyed)
    swap = "MATCH (n:P) WHERE n.na_degree IS NULL SET n.name = n.name + '2', n.id = n.id + '2'"
    between_batches(monkeypatch, lambda: cypher(swap))
    with pytest.raises(na.GraphChangedError, match="Run the command again"):
        db.write(db.centrality("degree"))
    assert all((value is None) == name.endswith("2") for name, value in degrees(cypher).items())
    assert db.runs().runs[0].status == "unfinished"
    assert db.write(db.centrality("degree")).status == "complete"


def test_nodes_without_key_or_unique_name_are_written_only_to_an_unchanged_graph(db, cypher):
    cypher("CREATE (:P {name: 'twin'})-[:T]->(:P {name: 'twin'})-[:T]->(:P)")
    degree, diversity = db.centrality("degree"), db.centrality("diversity")
    db.write(degree)
    db.write(diversity)
    cypher("CREATE (:P)")
    before = snapshot(cypher)
    with pytest.raises(na.GraphChangedError, match="--key"):
        db.write(degree, name="late")
    assert snapshot(cypher) == before


def test_a_server_that_lacks_memory_is_killed_and_comes_back_read_only(tmp_path):
    """One story, since each of its three starts is slow."""
    local, env = LocalDatabase(tmp_path), {"NEOANALYTICS_HOME": str(tmp_path)}
    settings = tmp_path / "extra.conf"
    settings.write_text("db.memory.transaction.max=3m\n")

    def read(query, **parameters):
        status = local.start()
        with na.connect(status.uri, auth=(status.user, local.password())) as db:
            return db._connection.write(query, **parameters)

    size = 20_000
    try:
        for first in range(0, size, 500):
            read(LOOPS, first=first, last=first + 499)
        with pytest.raises(na.StoreError, match="transaction memory"):
            read("MATCH (n) SET n.probe = 1")

        with paused("Writing the run degree", 2, *WRITE, env=env) as client:
            kill_server(local)
            client.send_signal(signal.SIGCONT)
            outcome = command_line.finish(client)
        assert outcome.exit_code == 1 and "Run the command again" in outcome.stderr
        nodes, written, status = state(read)
        assert 0 < written < nodes == size and status == ["unfinished"]

        for _ in range(2):  # the second replaces a whole run, within the same little memory
            repaired = command_line.run(*WRITE, env=env)
            assert repaired.exit_code == 0, repaired.stderr
            assert state(read) == (size, size, ["complete"])

        local.stop()
        settings.write_text("server.databases.default_to_read_only=true\n")
        assert command_line.run("abstract", "--ego", "k1", env=env).exit_code == 0
        refused = command_line.run(*WRITE, env=env)
        assert refused.exit_code == 1 and "read-only" in refused.stderr and refused.stdout
    finally:
        local.stop()
