"""The connection of a process that was handed a reader, and no credentials."""

import os
import threading
from dataclasses import dataclass
from functools import cache

from neoanalytics.errors import StoreError
from neoanalytics.store.connection import Connection
from neoanalytics.store.local import LocalDatabase

_CONNECTING = threading.Lock()


@dataclass(frozen=True)
class Whereabouts:
    """Where a database is. The receiver's own `NEO4J_*` variables take precedence."""

    uri: str | None
    name: str | None
    local: bool
    identity: str

    def connect(self) -> Connection:
        """This process's one connection to the database."""
        with _CONNECTING:
            return _connected(self)


@cache
def _connected(where: Whereabouts) -> Connection:
    uri = os.environ.get("NEO4J_URI")
    if not uri and not (where.local and LocalDatabase().status().running):
        if where.local or where.uri is None:
            raise StoreError(
                "A worker does not know where Neo4j is. Start the workers with NEO4J_URI, "
                "NEO4J_USERNAME and NEO4J_PASSWORD in their environment."
            )
        uri = where.uri
    try:
        connection = Connection(uri, database=os.environ.get("NEO4J_DATABASE") or where.name)
    except StoreError as error:
        raise StoreError(f"On a worker, which logs in from its own environment: {error}") from None
    if connection.state()[0] != where.identity:
        connection.close()
        raise StoreError(
            f"A worker reached another database than this command did, at {connection.uri}. "
            "Check NEO4J_URI and NEO4J_DATABASE in the workers' environment."
        )
    return connection
