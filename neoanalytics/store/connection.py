"""A connection to one Neo4j database, with transactions that outlast outages, and our errors."""

import logging
import re
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import neo4j
from neo4j.exceptions import ConfigurationError, Neo4jError, NotALeader

from neoanalytics import cypher
from neoanalytics.errors import InputError, StoreError
from neoanalytics.parallel import Outcome
from neoanalytics.store import failures, login, outages, surprises
from neoanalytics.store.failures import FAILURES
from neoanalytics.store.version import Server, read_server

if TYPE_CHECKING:
    from neoanalytics.store.local import LocalDatabase

SESSIONS = 4
"""How many transactions a long read or write keeps open, so that the server never waits for us."""

_CONNECT_SECONDS = 4
_NOTIFICATIONS = logging.getLogger("neo4j.notifications")
_LISTING = re.compile(r"(CYPHER \d+\s+)?SHOW\b")


class Counts(NamedTuple):
    """All that a database holds, our own runs included."""

    nodes: int
    relationships: int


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
    `NEO4J_DATABASE`, in `env_file` or else in the environment. One connection may be used by
    several threads.
    """

    local: "LocalDatabase | None" = None
    browser_url: str | None = None
    _server: Server | None

    def __init__(
        self,
        uri: str | None = None,
        *,
        auth: Any = None,
        user: str | None = None,
        database: str | None = None,
        driver: neo4j.Driver | None = None,
        env_file: str | Path | None = None,
    ) -> None:
        if driver is not None and (uri or auth or user or env_file):
            raise InputError("Give either a driver or a URI with credentials, not both.")
        given = login.variables(env_file, uri)
        self.database = database or given.get("NEO4J_DATABASE")
        self.uri = None if driver else uri or given.get("NEO4J_URI")
        self.user = user or given.get("NEO4J_USERNAME") or "neo4j"
        self._owns_driver, self._env_file = driver is None, env_file
        if driver is not None:
            self._adopt(driver)
        elif self.uri is None:
            from neoanalytics.store.local import LocalDatabase

            self.local = LocalDatabase()
            self._open_local(self.local)
            surprises.note_local(self.read, logging_in=bool(user or auth))
        else:
            if auth is not None:
                self.user = auth[0] if isinstance(auth, tuple) else getattr(auth, "principal", "")
            elif password := given.get("NEO4J_PASSWORD"):
                auth = (self.user, password)
            # A server that accepts connections and says nothing must not use up all patience.
            limit = 3 * _CONNECT_SECONDS
            self._open(login.checked(self.uri), auth, connection_acquisition_timeout=limit)
            if uri is None:
                surprises.note_server(self.uri, env_file)
        self.browser_url = given.get("NEOANALYTICS_BROWSER_URL") or self.browser_url

    @property
    def server(self) -> Server:
        """Its version and edition, asked once. A server that is too old is refused."""
        if self._server is None:
            self._server = self._patiently(self._meet)
        return self._server

    def close(self) -> None:
        """Close the driver, unless it is the user's. The local database stays up."""
        if self._owns_driver:
            self._outages.end()
            self._driver.close()

    def reconnect(self) -> None:
        """Connect to the local database afresh, starting it if need be."""
        if self.local is not None:
            self.close()
            self._open_local(self.local)

    def read(self, query: str, /, **parameters: Any) -> list[neo4j.Record]:
        """The records of one query in its own read transaction."""
        return self._read(query, unspelt(parameters))[0]

    def read_if_allowed(self, query: str, /, **parameters: Any) -> list[neo4j.Record]:
        """`read` for what a user may lack the privilege to ask. A failure gives no records."""
        try:
            return self.read(query, **parameters)
        except StoreError:
            return []

    def table(
        self, query: str, parameters: Mapping[str, Any]
    ) -> tuple[list[str], list[neo4j.Record]]:
        """`read`, with the names of the columns, which no record gives if there is none."""

        def attempt() -> tuple[list[str], list[neo4j.Record]]:
            with self._session(neo4j.READ_ACCESS, chained=False) as session:
                result = session.run(query, dict(parameters))
                return list(result.keys()), list(result)

        return self._patiently(attempt)

    def warnings(self, query: str) -> set[str]:
        """The GQL statuses of the server's warnings about a read, which the driver does not log."""
        thread = threading.get_ident()

        def attempt() -> neo4j.ResultSummary:
            with self._session(neo4j.READ_ACCESS, notifications="WARNING") as session:
                return session.run(query).consume()

        def of_others(record: logging.LogRecord) -> bool:
            return record.thread != thread

        _NOTIFICATIONS.addFilter(of_others)
        try:
            statuses = self._patiently(attempt).gql_status_objects
        finally:
            _NOTIFICATIONS.removeFilter(of_others)
        return {status.gql_status for status in statuses if status.is_notification}

    def write(self, query: str, /, **parameters: Any) -> list[neo4j.Record]:
        """The records of one query in its own write transaction."""
        return self.transact(lambda tx: list(tx.run(query, unspelt(parameters))))

    def transact(self, work: Callable[[neo4j.ManagedTransaction], Outcome]) -> Outcome:
        """Run `work` in one write transaction, which rolls back if it raises.

        It is run again only after a try that surely left nothing. If the server is lost during
        the commit, that is not known, and `UnknownOutcomeError` leaves the choice to the caller.
        """

        marked = neo4j.unit_of_work(getattr(work, "metadata", None), getattr(work, "timeout", None))

        def attempt() -> Outcome:
            outcomes: list[Outcome] = []
            try:
                with self._session(neo4j.WRITE_ACCESS) as session:
                    session.execute_write(marked(lambda tx: outcomes.append(work(tx))))
            except FAILURES as error:
                self._check_failed_write(error, committing=bool(outcomes))
                raise
            return outcomes[-1]

        return self._patiently(attempt)

    def write_alone(self, query: str, parameters: Mapping[str, Any]) -> None:
        """Run a query that may commit by itself, as `CALL … IN TRANSACTIONS` does. No retry."""
        try:
            with self._session(neo4j.WRITE_ACCESS) as session:
                session.run(query, dict(parameters)).consume()
        except FAILURES as error:
            self._check_failed_write(error, committing=not failures.lacks_writer(error))
            raise self._ours(error) from error

    @contextmanager
    def open_transaction(self, metadata: dict[str, Any]) -> Iterator[neo4j.Transaction]:
        """A write transaction that lasts for the block and is then rolled back. No retry."""
        try:
            with self._session(neo4j.WRITE_ACCESS) as session:
                transaction = session.begin_transaction(metadata)
                try:
                    yield transaction
                finally:
                    with suppress(*FAILURES):  # a lost server has rolled it back already
                        transaction.close()
        except FAILURES as error:
            self._check_failed_write(error, committing=False)
            raise self._ours(error) from error

    def state(self) -> tuple[str, str]:
        """The database's id, and a stamp that changes with every committed write."""
        (row,), bookmarks = self._read(cypher.query("extract/database"), {})
        return row["id"], ",".join(sorted(bookmarks.raw_values))

    def counts(self) -> Counts:
        """From the count store, without a scan."""
        return Counts(*self.read(cypher.query("extract/counts"))[0])

    def _open_local(self, local: "LocalDatabase") -> None:
        status = local.start()
        self.uri, self.user, self.browser_url = status.uri, status.user, status.browser_url
        self._open(str(status.uri), (status.user, local.password()))

    def _open(self, uri: str, auth: Any, **settings: Any) -> None:
        settings |= {"connection_timeout": _CONNECT_SECONDS, "telemetry_disabled": True}
        try:
            driver = neo4j.GraphDatabase.driver(uri, auth=auth, **settings)
        except (ConfigurationError, ValueError) as error:
            raise InputError(f"Cannot connect with this URI and login: {error}") from None
        self._adopt(driver)
        try:
            self._server = self._patiently(self._meet)
        except BaseException:
            driver.close()
            raise

    def _adopt(self, driver: neo4j.Driver) -> None:
        self._driver, self._outages = driver, outages.Outages()
        self._server = None
        # On a cluster, bookmarks make each read wait for all that we have written or seen.
        self._routed = isinstance(driver, neo4j.Neo4jDriver)
        self._bookmarks = neo4j.GraphDatabase.bookmark_manager() if self._routed else None

    def _meet(self) -> Server:
        """The first query. It gives up on a silent port, and uses nothing that 4.4 lacks."""
        settings: dict[str, Any] = {"default_access_mode": neo4j.READ_ACCESS}
        if self._owns_driver and self.local is None:
            settings["connection_acquisition_timeout"] = _CONNECT_SECONDS + 1
        with self._driver.session(database=self.database, **settings) as session:
            return read_server(session, self._where)

    def _read(
        self, query: str, values: dict[str, Any]
    ) -> tuple[list[neo4j.Record], neo4j.Bookmarks]:
        # A listing may run on `system`, whose bookmark would stay in every later stamp.
        chained = not _LISTING.match(query)

        def attempt() -> tuple[list[neo4j.Record], neo4j.Bookmarks]:
            with self._session(neo4j.READ_ACCESS, chained=chained) as session:
                # An implicit transaction takes one round trip, where a managed one takes three.
                return list(session.run(query, values)), session.last_bookmarks()

        return self._patiently(attempt)

    def _session(
        self, mode: str, *, chained: bool = True, notifications: Literal["OFF", "WARNING"] = "OFF"
    ) -> neo4j.Session:
        """A session that never retries. Unless `chained`, later ones do not wait for it."""
        server, seen = self.server, self._bookmarks
        earlier = () if chained or seen is None else seen.get_bookmarks()
        return self._driver.session(
            # Without a name, each routed session would first ask for the user's home database.
            database=self.database or server.database,
            bookmarks=neo4j.Bookmarks.from_raw_values(earlier),
            bookmark_manager=seen if chained else None,
            notifications_min_severity=notifications,
            max_transaction_retry_time=-1,
            default_access_mode=mode,
        )

    def _patiently(self, attempt: Callable[[], Outcome]) -> Outcome:
        try:
            return self._outages.outlast(attempt, self._patience, self._where)
        except FAILURES as error:
            raise self._ours(error) from error

    def _patience(self, error: Exception) -> float:
        """For how many seconds a transaction that failed so is worth repeating."""
        if not failures.may_pass(error, routed=self._routed):
            return 0
        if self._server is None and not isinstance(error, Neo4jError):  # it has never answered
            return 0 if self._owns_driver else outages.BRIEFLY
        # Nothing but our next command would restart the local database.
        return outages.BRIEFLY if self.local and failures.is_outage(error) else outages.PATIENCE

    def _check_failed_write(self, error: Exception, *, committing: bool) -> None:
        """Raise if the write must not be repeated, although `error` looks like an outage."""
        if committing and failures.is_outage(error) and not isinstance(error, NotALeader):
            raise failures.unknown_outcome(self._where) from error
        if failures.lacks_writer(error) and self._is_read_only():
            raise failures.read_only(self._where, "no server takes its writes") from error

    def _is_read_only(self) -> bool:
        rows = self.read_if_allowed(cypher.query("extract/access"), name=self.server.database)
        return {row["access"] for row in rows} == {"read-only"}

    @property
    def _where(self) -> str:
        return self.uri or "the driver's address"

    def _ours(self, error: Exception) -> StoreError:
        home = self.local.home if self.local else None
        return failures.translate(error, self._where, home, self._env_file)
