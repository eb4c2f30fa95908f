"""Finding out that a script will fail while the graph that it is to replace is still there."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from itertools import takewhile
from typing import Any

import neo4j

from neoanalytics import cypher, progress
from neoanalytics.errors import GraphChangedError, StoreError
from neoanalytics.loading.scripts import Script, Statement
from neoanalytics.store.connection import Connection
from neoanalytics.store.failures import TransactionTooLargeError
from neoanalytics.store.load.lock import LoadLock
from neoanalytics.store.load.routes import is_small
from neoanalytics.store.load.rows import BYTES_A_ROW
from neoanalytics.store.load.script_clearing import OldGraph
from neoanalytics.store.load.script_runner import (
    cause_of,
    is_there_already,
    note_other_name,
    run_statement,
)
from neoanalytics.store.load.trial import UNCHANGED, code_of, try_out

Step = tuple[Script, Statement]

_SCHEMA_KINDS = {"CONSTRAINT": "CONSTRAINTS", "INDEX": "INDEXES"}
_OLD_GRAPH_IN_THE_WAY = re.compile("ConstraintCreationFailed|AlreadyExists")
_NEVER_RUNS = ("SyntaxError", "ProcedureNotFound", "Forbidden")
_ONLY_SHOWS = re.compile(r"(?i)explain\b|profile\b")


def no_node_message(scripts: Sequence[Script]) -> str:
    return f"{scripts[-1].origin} creates no node. To change a graph, give --append."


def replaced_at_once(lock: LoadLock, scripts: Sequence[Script]) -> bool:
    """Delete the graph and run the scripts in one transaction. False means that nothing changed.

    Neo4j keeps changes of the schema out of such a transaction, so those that open the scripts
    come first, and are dropped again on a failure. Scripts with others cannot take this route.
    """
    steps = _steps(scripts)
    opening = list(takewhile(lambda step: step[1].creates_schema, steps))
    rest = steps[len(opening) :]
    weight = sum(len(statement.text) for _, statement in rest) // BYTES_A_ROW
    if not all(statement.is_plain for _, statement in rest):
        return False
    if not is_small(lock.connection, weight, replace=True):
        return False
    nodes, _ = lock.connection.counts()
    reached: Step | None = None

    def work(tx: neo4j.ManagedTransaction) -> None:
        nonlocal reached
        parameters: dict[str, Any] = {}
        old = OldGraph(tx, nodes)
        for reached in rest:
            old.make_way_for(reached[1])
            run_statement(tx, reached[1], parameters)
            advance(1)
        reached = None
        old.delete()
        if not tx.run(cypher.query("write/load_state")).single(strict=True)["occupied"]:
            raise StoreError(no_node_message(scripts))

    try:
        with _schema_undone_on_failure(lock.connection, needed=bool(opening)):
            for reached in opening:
                _create(lock, *reached)
            if opening:
                reached = None
                lock.connection.write(cypher.query("write/load_await"))
            with progress.task("Running the script", len(rest)) as advance:
                lock.transact(work)
    except StoreError as error:
        too_large = isinstance(error, TransactionTooLargeError)
        if too_large or _OLD_GRAPH_IN_THE_WAY.search(code_of(error)):
            return False
        if isinstance(error, GraphChangedError) or (error.__cause__ and not code_of(error)):
            raise  # not the script's fault, and a lost commit may have been made
        cause = cause_of(*reached, error) if reached else str(error)
        raise StoreError(f"{cause}\n{UNCHANGED}") from error
    return True


def try_scripts(lock: LoadLock, scripts: Sequence[Script]) -> None:
    """Have the server plan every statement, and try those that create an index or constraint."""
    steps = _steps(scripts)
    fatal: tuple[str, ...] = (*_NEVER_RUNS, "AlreadyExists")
    with progress.task("Checking the script", len(steps)) as advance:
        for script, statement in steps:
            if statement.is_schema and not statement.creates_schema:
                fatal = _NEVER_RUNS  # what exists now may be gone by then
            try:
                if statement.is_schema:
                    try_out(lock, partial(run_statement, statement=statement, parameters={}))
                elif not _ONLY_SHOWS.match(statement.text):
                    text, rows = statement.lifted
                    lock.connection.write_alone(f"EXPLAIN {text}", {n: [] for n in rows})
            except StoreError as error:
                code = code_of(error)
                failing = any(part in code for part in fatal)
                if not code or (failing and not is_there_already(statement, error)):
                    raise StoreError(
                        f"{cause_of(script, statement, error)}\n{UNCHANGED}"
                    ) from error
            advance(1)


def _steps(scripts: Sequence[Script]) -> list[Step]:
    return [(script, statement) for script in scripts for statement in script.statements]


def _create(lock: LoadLock, script: Script, statement: Statement) -> None:
    try:
        lock.transact(partial(run_statement, statement=statement, parameters={}))
    except StoreError as error:
        if not is_there_already(statement, error):
            raise
        note_other_name(script, statement, error)


@contextmanager
def _schema_undone_on_failure(connection: Connection, *, needed: bool) -> Iterator[None]:
    def names(kind: str) -> set[str]:
        query = cypher.query("write/load_schema_names", kind=_SCHEMA_KINDS[kind])
        return {row["name"] for row in connection.read(query)}

    before = {kind: names(kind) for kind in _SCHEMA_KINDS if needed}
    try:
        yield
    except (StoreError, KeyboardInterrupt) as error:
        if isinstance(error, StoreError) and error.__cause__ and not code_of(error):
            raise  # the server is away
        with suppress(StoreError):
            for kind, old in before.items():
                for name in names(kind) - old:
                    drop = cypher.query("write/load_drop", kind=kind, name=cypher.name(name))
                    connection.write(drop)
        raise
