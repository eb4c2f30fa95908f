"""Whether a load may go ahead, and by which route."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from neoanalytics import cypher
from neoanalytics.errors import InputError
from neoanalytics.language.words import counted
from neoanalytics.limits import Limit
from neoanalytics.loading.tables import Tables
from neoanalytics.store.connection import Connection
from neoanalytics.store.failures import TransactionTooLargeError
from neoanalytics.store.load import rows
from neoanalytics.store.load.bolt import BatchedLoad, load_at_once
from neoanalytics.store.load.bulk import load_in_bulk
from neoanalytics.store.load.constraints import check_constraints
from neoanalytics.store.load.demo import holds_untouched_demo
from neoanalytics.store.load.keys import read_journal, read_keys
from neoanalytics.store.load.lock import LoadLock, one_load
from neoanalytics.store.load.state import State, read_state, unfinished_message
from neoanalytics.store.load.trial import try_replacing

AT_ONCE_LOCALLY = Limit("NEOANALYTICS_LOAD_AT_ONCE", 400_000, "rows")
AT_ONCE_ELSEWHERE = Limit("NEOANALYTICS_LOAD_AT_ONCE", 50_000, "rows")

Read = Callable[[Collection[str]], Tables]
"""Reads and checks the input, given the keys of the nodes that will stay in the database."""
Confirm = Callable[[str], bool] | None


@dataclass(frozen=True)
class Loaded:
    tables: Tables
    notes: tuple[str, ...]


def load(
    connection: Connection, read: Read, *, replace: bool, append: bool, confirm: Confirm = None
) -> Loaded:
    """Check the input whole, then write it. `confirm` may veto replacing another server's graph."""
    with one_load(connection) as lock:
        state = read_state(connection)
        if replace or not (append or state.unfinished):
            return _load_afresh(lock, read, state, replace, confirm)
        return _add(lock, read, state)


def rehearse(connection: Connection, read: Read, *, replace: bool, append: bool) -> Loaded:
    """Check the input as `load` would, and write nothing."""
    state = read_state(connection)
    tables = read(read_keys(connection).keys() - read_journal(connection) if append else ())
    check_constraints(connection, tables)
    blocked = state.occupied and not (replace or append or holds_untouched_demo(connection))
    return Loaded(tables, (occupied_message(connection),) if blocked else ())


def occupied_message(connection: Connection) -> str:
    return (
        f"The database already holds {holdings(connection)}. "
        "Give --replace to delete them first, or --append to add to them."
    )


def _load_afresh(
    lock: LoadLock, read: Read, state: State, replace: bool, confirm: Confirm
) -> Loaded:
    connection = lock.connection
    demo = state.occupied and holds_untouched_demo(connection)
    precious = state.occupied and not demo
    if precious and not replace:
        raise InputError(occupied_message(connection))
    tables = read(())
    if state.occupied and not len(tables.keys):
        raise InputError("The new graph is empty, so the old one was kept. Give one with nodes.")
    check_constraints(connection, tables)
    if precious and connection.local is None and confirm is not None:
        question = f"Delete all {holdings(connection)} at {connection.uri or 'this server'}?"
        if not confirm(question):
            raise InputError(
                "Nothing was changed: on a server other than the local one, --replace must be "
                "confirmed at a terminal, or with --yes."
            )
    if not state.occupied:
        connection.write(cypher.query("write/load_forget"))
    _write_afresh(lock, tables, replace=replace or demo)
    return Loaded(tables, ("The demo graph was replaced.",) if demo else ())


def _write_afresh(lock: LoadLock, tables: Tables, *, replace: bool) -> None:
    if _went_at_once(lock, tables, {}, replace=replace):
        return
    if local := lock.connection.local:
        load_in_bulk(lock, local, tables)
        return
    if replace:
        try_replacing(lock, tables)
    BatchedLoad(lock, tables, {}).run(replace=replace)


def _add(lock: LoadLock, read: Read, state: State) -> Loaded:
    """Append, or continue the unfinished load."""
    connection, marker = lock.connection, state.unfinished
    if marker and marker["replace"]:
        raise InputError(unfinished_message(marker))
    known = read_keys(connection)
    tables = read(known.keys() - read_journal(connection))
    check_constraints(connection, tables)
    if marker:
        batched = BatchedLoad(lock, tables, known)
        batched.skip_what_arrived(marker)
        batched.run(replace=False)
        return Loaded(tables, (f"Continued an unfinished load after row {marker['done']:,}.",))
    if not _went_at_once(lock, tables, known, replace=False):
        BatchedLoad(lock, tables, known).run(replace=False)
    return Loaded(tables, ())


def _went_at_once(lock: LoadLock, tables: Tables, known: dict[str, int], *, replace: bool) -> bool:
    """Try one transaction, unless the work is too large for it. False means nothing changed."""
    if not is_small(lock.connection, rows.weight(tables), replace=replace):
        return False
    try:
        load_at_once(lock, tables, known, replace=replace)
    except TransactionTooLargeError:
        return False
    return True


def is_small(connection: Connection, weight: int, *, replace: bool) -> bool:
    """Whether writing `weight` rows, and any deleting, is work for one transaction."""
    deleted = sum(connection.counts()) if replace else 0
    return weight + deleted <= (AT_ONCE_LOCALLY if connection.local else AT_ONCE_ELSEWHERE).value


def holdings(connection: Connection) -> str:
    """How much a replacement would delete, in words."""
    nodes, relationships = connection.counts()
    nodes -= connection.read(cypher.query("write/load_records"))[0]["count"]
    return f"{counted(nodes, 'node')} and {counted(relationships, 'relationship')}"
