"""Starting, stopping and finding the local database."""

import json
import os
import secrets
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import platformdirs

from neoanalytics import progress
from neoanalytics.errors import StoreError
from neoanalytics.kernels.ahead import compile_ahead
from neoanalytics.store.local import process
from neoanalytics.store.local.data import DataFolder
from neoanalytics.store.local.files import discard, locked, read_edited, write_private
from neoanalytics.store.local.settings import HOST, USER, seed_password

if TYPE_CHECKING:
    from neoanalytics.store.local.java import Java


@dataclass(frozen=True)
class Status:
    """Whether the local database is up, and how to reach it. The addresses are None if not."""

    running: bool
    uri: str | None
    user: str
    password_file: str
    browser_url: str | None


@dataclass(frozen=True)
class _Server:
    """What `server.json` says about the last server that came up."""

    pid: int = 0
    bolt: int = 0
    http: int = 0


class LocalDatabase:
    """The Neo4j in `home`: by default `NEOANALYTICS_HOME`, else the user's data folder.

    It runs as its own process and outlives this one. Any number of processes may share it.
    """

    def __init__(self, home: Path | None = None) -> None:
        chosen = home or os.environ.get("NEOANALYTICS_HOME")
        self.home = (
            Path(chosen or platformdirs.user_data_dir("neoanalytics")).expanduser().resolve()
        )
        self._data = DataFolder(self.home)
        self._password_file = self.home / "password"
        self._server_file = self.home / "server.json"

    def status(self) -> Status:
        server = self._last_server()
        up = process.belongs(server.pid, self.home) and process.answers(server.bolt)
        return self._status_of(server if up else None)

    def start(self) -> Status:
        """Start it unless it is up, fetching Neo4j the first time."""
        if not self._is_usable():
            with self.exclusive():
                if not self._is_usable():
                    if self.is_new:
                        compile_ahead()
                    java = self._java()
                    process.end_all(self.home)
                    self._launch(java)
        return self._status_of(self._last_server())

    def stop(self) -> Status:
        """Shut it down, if it is up. The graph stays on disk."""
        if self._server_file.exists() or self._data.path.exists():
            with self.exclusive():
                process.end_all(self.home)
        return self._status_of(None)

    def password(self) -> str:
        try:
            return read_edited(self._password_file).strip()
        except FileNotFoundError:
            raise StoreError(
                "The local database has no password yet. Run `neoanalytics db start`."
            ) from None

    @property
    def is_new(self) -> bool:
        """Whether it has never been seen to hold a graph."""
        return not (self.home / "used").exists()

    def mark_used(self) -> None:
        (self.home / "used").touch()

    @contextmanager
    def exclusive(self) -> Iterator[None]:
        """Keep other commands from starting, stopping or loading it."""
        try:
            self._claim_home()
            with locked(self.home / "lock", "Waiting for another command on the local database"):
                yield
        except OSError as error:
            raise StoreError(
                f"The local database cannot use {error.filename or self.home}: "
                f"{error.strerror or error}. Make room or fix the permissions, "
                "or set NEOANALYTICS_HOME to another folder."
            ) from error

    def import_graph(
        self, write_files: Callable[[Path], Sequence[str]] | None, verify: Callable[[Status], None]
    ) -> None:
        """Replace the graph with one built by the bulk importer. Any failure leaves the old one.

        `write_files` fills a folder and returns the importer's arguments for it; without it the
        new graph is empty. `verify` sees the server running on it, and raises to reject it.
        """
        staging = self._data.staging
        with self.exclusive():
            self.start()
            java = self._java()
            process.end_all(self.home, but=self._last_server().pid)
            try:
                discard(staging)
                write_private(staging / "conf" / "neo4j.conf", "db.tx_log.preallocate=false\n")
                if write_files is not None:
                    files = write_files(staging)
                    with progress.task("Building the new store"):
                        java.administer(
                            ["database", "import", "full", *files, "--", "neo4j"], staging
                        )
                process.end_all(self.home)
                self._data.swap()
                verify(self._serve(java))
                self._data.confirm()
            finally:
                if self._data.is_unconfirmed:
                    process.end_all(self.home)
                    self._data.recover()
                discard(staging)

    def _claim_home(self) -> None:
        """Make the home. A folder with someone else's files of our names is refused."""
        self.home.mkdir(parents=True, exist_ok=True, mode=0o700)
        names = ("data", "data.old", "staging", "conf", "logs", "password")
        taken = [name for name in names if (self.home / name).exists()]
        if taken and not (self.home / "release").exists():
            raise StoreError(
                f"{self.home} holds a {taken[0]!r} that is not the local database's. "
                "Set NEOANALYTICS_HOME to a new or empty folder."
            )

    def _is_usable(self) -> bool:
        settled = self._password_file.exists() and not self._data.is_unconfirmed
        return settled and self.status().running

    def _java(self) -> "Java":
        from neoanalytics.store.local.java import Java

        return Java(self.home)

    def _launch(self, java: "Java") -> None:
        progress.note(f"Starting the local database in {self.home}. It stays up until `db stop`.")
        self._data.recover()
        discard(self._data.staging)
        if not self._password_file.exists():
            self._data.forget_logins()
            write_private(self._password_file, secrets.token_hex(16) + "\n")
        seed_password(self._data.path, self.password())
        self._serve(java)
        self._data.confirm()

    def _serve(self, java: "Java") -> Status:
        last = self._last_server()
        with progress.task("Starting Neo4j"):
            server = _Server(*java.serve([last.bolt, last.http]))
        write_private(self._server_file, json.dumps(asdict(server)))
        return self._status_of(server)

    def _last_server(self) -> _Server:
        try:
            stored = json.loads(self._server_file.read_bytes())
            return _Server(int(stored["pid"]), int(stored["bolt"]), int(stored["http"]))
        except (OSError, ValueError, TypeError, KeyError):
            return _Server()

    def _status_of(self, server: _Server | None) -> Status:
        uri = f"bolt://{HOST}:{server.bolt}" if server else None
        browser_url = f"http://{HOST}:{server.http}/browser/" if server else None
        return Status(server is not None, uri, USER, str(self._password_file), browser_url)
