"""Reaching a server, and one clear message when that fails."""

import socket

import pytest

import neoanalytics as na
from tests.support.cli import run


def one_message(outcome, code, *words):
    assert (outcome.exit_code, outcome.stdout) == (code, "")
    assert outcome.stderr.startswith("Error: ") and outcome.stderr.count("\n") == 1
    assert all(word in outcome.stderr for word in words), outcome.stderr


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_a_closed_port(scheme):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        uri = f"{scheme}://127.0.0.1:{reserved.getsockname()[1]}"
        one_message(run("abstract", "--ego", "x", "--uri", uri), 1, uri, "cannot be reached")


def test_a_port_that_accepts_and_says_nothing():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        uri = f"bolt://127.0.0.1:{silent.getsockname()[1]}"
        one_message(run("runs", "list", "--uri", uri), 1, "cannot be reached")


def test_the_port_of_browser_instead_of_bolt(server):
    uri = server.browser_url.replace("http", "bolt").partition("/browser")[0]
    one_message(run("runs", "list", "--uri", uri), 1, "Bolt port")


def test_a_wrong_password_is_not_repeated(cli):
    outcome = cli("runs", "list", "--user", "nobody", env={"NEO4J_PASSWORD": "not-the-secret"})
    one_message(outcome, 1, "rejected", "NEO4J_PASSWORD")
    assert "not-the-secret" not in outcome.stderr


@pytest.mark.parametrize("uri", ["bolt://me:secret@127.0.0.1:1", "secret", "http://127.0.0.1:x"])
def test_a_malformed_uri_is_not_repeated(uri):
    outcome = run("runs", "list", "--uri", uri)
    one_message(outcome, 2, "URI")
    assert "secret" not in outcome.stderr


def test_an_unknown_database(cli):
    one_message(cli("runs", "list", "--database", "nothing"), 1, "--database")


def test_an_empty_database(db, cli):
    one_message(cli("abstract", "--ego", "Meg Ryan"), 2, "empty", "neoanalytics load")


def test_debug_shows_the_traceback(db, cli):
    with pytest.raises(na.InputError):
        cli("abstract", "--ego", "Meg Ryan", "--debug")


def test_a_given_driver_is_used_and_left_open(emptied, driver, cypher):
    cypher("CREATE ({id: 'a'})-[:T]->({id: 'b'})")
    with na.connect(driver=driver) as db:
        db.write(db.centrality("degree"))
    assert cypher("MATCH (n {id: 'a'}) RETURN n.na_degree AS degree") == [{"degree": 1}]


def test_browsers_address_names_the_login(connected, server):
    login = server.uri.replace("://", "://neo4j@")
    assert connected.browser_url == f"{server.browser_url}?dbms={login}"
