"""Loads of many transactions that are cut off, on a server other than the local one."""

import signal

import pytest

import neoanalytics as na
from neoanalytics.store.load import bolt, lock
from tests.store.load.faults import chain, graph_in, paused, write_chain
from tests.support.cli import finish

SIZE = 250
OLD, NEW = chain("old", SIZE), chain("new", SIZE)


@pytest.fixture(autouse=True)
def in_batches(monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_LOAD_AT_ONCE", "0")
    monkeypatch.setattr(bolt, "BATCH", 60)
    monkeypatch.setattr(lock, "SILENCE_SECONDS", 1.5)


@pytest.fixture
def files(db, tmp_path):
    """The files of a new graph. The database holds an old one."""
    db.load(*write_chain(tmp_path, "old", SIZE))
    return write_chain(tmp_path, "new", SIZE)


def assert_unfinished(cli):
    outcome = cli("abstract", "--ego", "old1")
    assert outcome.exit_code == 1 and "unfinished" in outcome.stderr


@pytest.mark.parametrize(("task", "steps"), [("Deleting the old graph", 2), ("Loading", 4)])
def test_a_killed_replace_shows_and_is_repaired(files, server, cli, cypher, task, steps):
    command = ["load", *files, "--replace", "--yes"]
    with paused(task, steps, *command, env=server.environment) as client:
        client.kill()
    assert_unfinished(cli)
    for flags in ([], ["--append"]):
        assert "with --replace again" in cli("load", *files, *flags).stderr
    assert cli(*command).exit_code == 0
    assert graph_in(cypher) == NEW


@pytest.mark.parametrize("steps", [1, 4], ids=["among nodes", "among relationships"])
def test_a_killed_append_is_continued_by_the_same_files_only(
    files, server, cli, cypher, tmp_path, steps
):
    with paused("Loading", steps, "load", *files, "--append", env=server.environment) as client:
        client.kill()
    assert_unfinished(cli)
    other = cli("load", *write_chain(tmp_path, "other", SIZE), "--append")
    assert other.exit_code == 2 and "cannot continue" in other.stderr
    assert "Continued" in cli("load", *files, "--append").stderr
    assert graph_in(cypher) == sorted(OLD + NEW)


def test_ctrl_c_in_a_first_load_is_quiet_and_the_same_command_finishes(
    db, server, cli, cypher, tmp_path
):
    files = write_chain(tmp_path, "old", SIZE)
    with paused("Loading", 2, "load", *files, env=server.environment) as client:
        client.send_signal(signal.SIGINT)
        client.send_signal(signal.SIGCONT)
        outcome = finish(client)
    assert outcome.exit_code != 0 and "Traceback" not in outcome.stderr
    assert_unfinished(cli)
    assert cli("load", *files).exit_code == 0
    assert graph_in(cypher) == OLD


def test_of_two_loads_the_later_one_wins_whole(files, db, server, cypher, tmp_path):
    with paused(
        "Loading", 1, "load", *files, "--replace", "--yes", env=server.environment
    ) as first:
        db.load(*write_chain(tmp_path, "later", SIZE), replace=True)
        first.send_signal(signal.SIGCONT)
        outcome = finish(first)
    assert outcome.exit_code == 1 and "Another load" in outcome.stderr
    assert graph_in(cypher) == chain("later", SIZE)


def test_no_relationship_lands_on_a_node_that_took_anothers_place(files, server, cypher):
    with paused("Loading", 3, "load", *files, "--append", env=server.environment) as client:
        cypher("MATCH (n {id: 'new1'}) SET n.id = 'stranger'")
        client.send_signal(signal.SIGCONT)
        outcome = finish(client)
    assert outcome.exit_code == 1 and "deleted or changed" in outcome.stderr
    assert cypher("MATCH ({id: 'stranger'})-[r]-() RETURN r") == []


def test_a_row_that_the_server_refuses_can_be_mended(files, db, cypher):
    cypher("CREATE CONSTRAINT FOR (n:Thing) REQUIRE n.code IS UNIQUE")
    rows = [f"new{i},Thing,{min(i, SIZE - 2)}\n" for i in range(SIZE)]
    files[0].write_text("id:ID,:LABEL,code:int\n" + "".join(rows))
    with pytest.raises(na.StoreError, match="code"):
        db.load(*files, append=True)
    rows[-1] = f"new{SIZE - 1},Thing,-1\n"
    files[0].write_text("id:ID,:LABEL,code:int\n" + "".join(rows))
    db.load(*files, append=True)
    assert graph_in(cypher) == sorted(OLD + NEW)
