"""Failures that Community cannot produce, built from the codes and words that Neo4j gives them."""

import socket

import pytest
from neo4j import exceptions

from neoanalytics.store import failures

WHERE = "neo4j://127.0.0.1:7687"
WHO = "is not allowed for user 'ann' with roles [PUBLIC, editor]."


def failure(kind, code, message=""):
    return type("Failure", (kind,), {"code": f"Neo.{code}", "message": message})()


def told(error, where=WHERE):
    return str(failures.translate(error, where))


@pytest.mark.parametrize(
    ("action", "privilege", "role"),
    [
        ("Creating new node label on database 'neo4j'", "CREATE NEW NODE LABEL", "publisher"),
        ("Creating new property name on database 'neo4j'", "CREATE NEW PROPERTY NAME", "publisher"),
        ("Set property for property 'access' on database 'neo4j'", "SET PROPERTY", "publisher"),
        ("Create node with labels 'NA_Run' on database 'neo4j'", "CREATE", "publisher"),
        ("Delete relationship with type 'T' on database 'neo4j'", "DELETE", "publisher"),
        ("Schema operation 'create_index' on database 'neo4j'", "INDEX MANAGEMENT", "architect"),
        ("Database access", "ACCESS", "reader"),
        ("ACCESS on database 'neo4j'", "ACCESS", "reader"),
        ("Executing procedure", "EXECUTE PROCEDURE", "PUBLIC"),
    ],
)
def test_a_refusal_names_the_missing_right(action, privilege, role):
    text = told(failure(exceptions.Forbidden, "ClientError.Security.Forbidden", f"{action} {WHO}"))
    assert f"privilege {privilege} at" in text and f"role {role}," in text
    assert "read-only" not in text and ("without --write" in text) == (role == "publisher")


def test_a_follower_is_waited_for_only_under_routing():
    error = failure(exceptions.NotALeader, "ClientError.Cluster.NotALeader")
    assert failures.may_pass(error, routed=True) and not failures.may_pass(error, routed=False)
    assert "neo4j in place of bolt" in told(error)


def test_a_deadlock_is_repeated_but_is_no_outage():
    error = failure(exceptions.TransientError, "TransientError.Transaction.DeadlockDetected")
    assert failures.may_pass(error, routed=False) and not failures.is_outage(error)


def test_a_halted_database_names_the_disk_and_the_way_back(tmp_path):
    error = failure(
        exceptions.DatabaseError,
        "DatabaseError.Transaction.TransactionStartFailed",
        "The database has encountered a critical error, and needs to be restarted.",
    )
    assert "disk is full" in told(error) and "restart Neo4j" in told(error)
    local = str(failures.translate(error, WHERE, home=tmp_path))
    assert all(words in local for words in (str(tmp_path), "MB free", "db stop"))


def test_an_unknown_host_and_a_paused_instance():
    error = exceptions.ServiceUnavailable("Failed to DNS resolve address")
    error.__cause__ = socket.gaierror()
    assert "host name is unknown" in told(error)
    assert "paused" in told(error, "neo4j+s://0a1b.databases.neo4j.io")
