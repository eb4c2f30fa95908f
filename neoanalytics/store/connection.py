"""A connection to one Neo4j database, with managed transactions and our errors."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar
from urllib.parse import urlsplit

import neo4j
from neo4j.exceptions import ConfigurationError, DriverError, Neo4jError

from neoanalytics import cypher
from neoanalytics.errors import InputError
from neoanalytics.store.failures import is_out_of_memory, translate

if TYPE_CHECKING:
    from neoanalytics.store.local import LocalDatabase

Outcome = TypeVar("Outcome")

SESSIONS = 4
"""How many transactions a long read or write keeps open, so that the server never waits for us."""

_SCHEMES = {scheme + tls for scheme in ("bolt", "neo4j") for tls in ("", "+s", "+ssc")}
_CONNECT_SECONDS = 4
_RETRY_SECONDS = 2


class _Unspelt(list[Any]):
    def __repr__(self) -> str:
        return f"<{len(self)} values>"


def unspelt(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """The same parameters, with lists that do not print their values.

    The driver spells each query's parameters for its log even when that is off, which takes
    several times as long as sending them.
    """
    return {
        name: _Unspelt(value) if isinstance(value, list) else value
        for name, value in parameters.items()
    }


class Connection:
    """The user's server by URI, a driver of theirs, or else the local database.

    What is not given comes from `NEO4J_URI`, `NEO4J_USERNAME`, `NEO4J_PASSWORD` and
    `NEO4J_DATABASE`. One connection may be used by several threads.
    """

    local: "LocalDatabase | None" = None
    browser_url: str | None = None

    def __init__(
        self,
        uri: str | None = None,
        *,
        auth: Any = None,
        user: str | None = None,
        database: str | None = None,
        driver: neo4j.Driver | None = None,
    ) -> None:
        if driver is not None and (uri or auth or user):
            raise InputError("Give either a driver or a URI with credentials, not both.")
        self.database = database or os.environ.get("NEO4J_DATABASE") or None
        self.uri = None if driver else uri or os.environ.get("NEO4J_URI") or None
        self.user = user or os.environ.get("NEO4J_USERNAME") or "neo4j"
        self._owns_driver = driver is None
        if driver is not None:
            self._adopt(driver)
        elif self.uri is None:
            from neoanalytics.store.local import LocalDatabase

            self.local = LocalDatabase()
            self._open_local(self.local)
        else:
            if auth is not None:
                self.user = auth[0] if isinstance(auth, tuple) else getattr(auth, "principal", "")
            elif password := os.environ.get("NEO4J_PASSWORD"):
                auth = (self.user, password)
            self._open(_checked(self.uri), auth)
        self.browser_url = os.environ.get("NEOANALYTICS_BROWSER_URL") or self.browser_url

    def close(self) -> None:
        """Close the driver, unless it is the user's. The local database stays up."""
        if self._owns_driver:
            self._driver.close()

    def reconnect(self) -> None:
        """Connect to the local database afresh, starting it if need be."""
        if self.local is not None:
            self.close()
            self._open_local(self.local)

    def read(self, query: str, /, **parameters: Any) -> list[neo4j.Record]:
        """The records of one query in its own read transaction."""
        values = unspelt(parameters)
        with self._session() as session:
            return session.execute_read(self._unretried, lambda tx: list(tx.run(query, values)))

    def write(self, query: str, /, **parameters: Any) -> list[neo4j.Record]:
        """The records of one query in its own write transaction."""
        return self.transact(lambda tx: list(tx.run(query, unspelt(parameters))))

    def transact(self, work: Callable[[neo4j.ManagedTransaction], Outcome]) -> Outcome:
        """Run `work` in one write transaction, which rolls back if it raises."""
        with self._session() as session:
            return session.execute_write(self._unretried, work)

    def write_alone(self, query: str, parameters: Mapping[str, Any]) -> None:
        """Run a query that may commit by itself, as `CALL … IN TRANSACTIONS` does. No retry."""
        with self._session(neo4j.WRITE_ACCESS) as session:
            session.run(query, dict(parameters)).consume()

    def state(self) -> tuple[str, str]:
        """The database's id, and a stamp that changes with every committed write."""
        with self._session() as session:
            query = cypher.query("extract/database")
            database = session.execute_read(lambda tx: tx.run(query).single(strict=True)["id"])
            return database, ",".join(sorted(session.last_bookmarks().raw_values))

    def _open_local(self, local: "LocalDatabase") -> None:
        status = local.start()
        self.uri, self.user, self.browser_url = status.uri, status.user, status.browser_url
        self._open(str(status.uri), (status.user, local.password()))

    def _open(self, uri: str, auth: Any) -> None:
        try:
            driver = neo4j.GraphDatabase.driver(
                uri, auth=auth, connection_timeout=_CONNECT_SECONDS, telemetry_disabled=True
            )
        except (ConfigurationError, ValueError) as error:
            raise InputError(f"Cannot connect with this URI and login: {error}") from None
        self._adopt(driver)
        try:
            # Unlike a managed transaction, this is not retried, and gives up on a silent port.
            with self._session(connection_acquisition_timeout=_CONNECT_SECONDS + 1) as session:
                session.run(cypher.query("extract/database")).consume()
        except BaseException:
            driver.close()
            raise

    def _adopt(self, driver: neo4j.Driver) -> None:
        self._driver = driver
        # On a cluster, bookmarks make our reads wait for our own writes.
        routed = isinstance(driver, neo4j.Neo4jDriver)
        self._bookmarks = neo4j.GraphDatabase.bookmark_manager() if routed else None

    @contextmanager
    def _session(self, mode: str = neo4j.READ_ACCESS, **settings: Any) -> Iterator[neo4j.Session]:
        with (
            self._translated(),
            self._driver.session(
                database=self.database,
                bookmark_manager=self._bookmarks,
                notifications_min_severity="OFF",
                max_transaction_retry_time=_RETRY_SECONDS,
                initial_retry_delay=0.2,
                default_access_mode=mode,
                **settings,
            ) as session,
        ):
            yield session

    @contextmanager
    def _translated(self) -> Iterator[None]:
        try:
            yield
        except (Neo4jError, DriverError, ConnectionError, TimeoutError) as error:
            raise self._ours(error) from error

    def _unretried(
        self, tx: neo4j.ManagedTransaction, work: Callable[[neo4j.ManagedTransaction], Outcome]
    ) -> Outcome:
        """Run `work`. The driver would retry running out of memory, in vain."""
        try:
            return work(tx)
        except Neo4jError as error:
            if is_out_of_memory(error):
                raise self._ours(error) from error
            raise

    def _ours(self, error: Exception) -> Exception:
        return translate(error, self.uri or "the driver's address", local=self.local is not None)


def _checked(uri: str) -> str:
    """`uri`, unless it is malformed. The messages never repeat it, as it may hold a password."""
    if "@" in uri:
        raise InputError(
            "The URI holds a login. Remove it, and use --user and NEO4J_PASSWORD instead."
        )
    try:
        parts = urlsplit(uri)
        valid = parts.scheme in _SCHEMES and bool(parts.hostname) and parts.port != 0
    except ValueError:
        valid = False
    if not valid:
        raise InputError(
            "The URI is not a Bolt address. Give one like bolt://localhost:7687 or neo4j+s://HOST."
        )
    return uri
