"""Replacing the local database's graph with a store that Neo4j's bulk importer builds."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import neo4j

from neoanalytics.errors import StoreError
from neoanalytics.loading.tables import Tables
from neoanalytics.store.connection import Connection
from neoanalytics.store.load import importer_files, rows
from neoanalytics.store.load.bolt import BatchedLoad, record_symmetric
from neoanalytics.store.load.constraints import schema_statements
from neoanalytics.store.load.keys import read_keys
from neoanalytics.store.load.lock import LoadLock
from neoanalytics.store.local import LocalDatabase, Status


def load_in_bulk(lock: LoadLock, local: LocalDatabase, tables: Tables) -> None:
    """Import `tables`, with the old graph's constraints and indexes, and restart on the result."""
    plain, rest = importer_files.split(replace(tables, symmetric=()))
    schema = schema_statements(lock.connection)
    complete = partial(_complete, tables=tables, rest=rest, schema=schema)
    replace_store(lock, local, partial(importer_files.write_files, plain), complete)


def replace_store(
    lock: LoadLock,
    local: LocalDatabase,
    write_files: Callable[[Path], Sequence[str]] | None,
    complete: Callable[[LoadLock], None],
) -> None:
    """Restart on an imported or empty store, and keep it only if `complete` succeeds on it."""

    def verify(status: Status) -> None:
        auth = (status.user, local.password())
        with (
            neo4j.GraphDatabase.driver(str(status.uri), auth=auth) as driver,
            LoadLock(Connection(driver=driver)) as fresh,
        ):
            complete(fresh)

    def reconnect() -> None:
        lock.release()
        lock.connection.reconnect()

    try:
        local.import_graph(write_files, verify)
    except StoreError as error:
        reconnect()
        raise StoreError(f"{error} The old graph was kept.") from error
    reconnect()


def _complete(lock: LoadLock, tables: Tables, rest: Tables, schema: list[str]) -> None:
    """Add what the importer was not given, and check the new store, which is not yet ours."""
    fresh = lock.connection
    if rows.weight(rest):
        BatchedLoad(lock, rest, read_keys(fresh) if rest.existing else {}).run(replace=False)
    for statement in schema:
        fresh.write(statement)
    found = fresh.counts()
    if found != (len(tables.keys), len(tables.start)):
        raise StoreError(
            f"The bulk importer stored {found.nodes:,} of {len(tables.keys):,} nodes and "
            f"{found.relationships:,} of {len(tables.start):,} relationships. "
            "Use --append on an empty database, which loads without the importer."
        )
    fresh.transact(partial(record_symmetric, tables=tables))
