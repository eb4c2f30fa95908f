"""Opening a database so that nothing in it or beside it changes, and saying why that fails."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from neoanalytics.errors import InputError
from neoanalytics.loading.archives import File
from neoanalytics.loading.contents import damaged

_SECONDS_WAITED = 2
"""Long enough for another program's commit, which is the usual reason for a lock."""
_VERSIONS = slice(18, 20)
_LOGGING, _JOURNALLING = b"\2\2", b"\1\1"
"""The header's two versions of the format, with and without a write-ahead log."""
_BROKEN_PAGES = "*** in database"
"""How `quick_check` opens a report on the file itself, as opposed to one on a constraint."""


@contextmanager
def opened(file: File) -> Iterator[sqlite3.Connection]:
    """The database at one moment. Any failure of SQLite's becomes an `InputError`."""
    idle = _idle_since(file)
    try:
        with closing(_connect(file, idle=idle is not None)) as connection:
            for setting in ("query_only = ON", "trusted_schema = OFF", "cell_size_check = ON"):
                connection.execute(f"PRAGMA {setting}")
            connection.execute("BEGIN")
            _check_pages(connection, file)
            yield connection
    except (sqlite3.Error, UnicodeDecodeError) as error:
        raise _refusal(file.origin, error) from error
    if idle is not None and idle != _idle_since(file):
        raise InputError(f"{file.origin} was written to while it was read. Load it again.")


def _connect(file: File, *, idle: bool) -> sqlite3.Connection:
    if file.path:
        address = f"{file.path.resolve().as_uri()}?{'immutable=1' if idle else 'mode=ro'}"
        return sqlite3.connect(address, _SECONDS_WAITED, isolation_level=None, uri=True)
    data = bytearray(file.data)
    data[_VERSIONS] = _JOURNALLING  # memory has no log
    connection = sqlite3.connect(":memory:", isolation_level=None)
    connection.deserialize(data)
    return connection


def _idle_since(file: File) -> int | None:
    """When a database that keeps a log was last changed, if no program has it open.

    Even a reader would create the log and leave it behind, so such a file is read as a fixed one.
    """
    if not file.path or file.data[_VERSIONS] != _LOGGING:
        return None
    path = file.path.resolve()
    return None if Path(f"{path}-wal").exists() else path.stat().st_mtime_ns


def _check_pages(connection: sqlite3.Connection, file: File) -> None:
    """SQLite reads the missing end of a page as zeros, and trusts each page's count of rows."""
    connection.execute("SELECT count(*) FROM sqlite_master").fetchall()
    size = file.path.stat().st_size if file.path else len(file.data)
    if size % connection.execute("PRAGMA page_size").fetchone()[0]:
        raise sqlite3.DatabaseError("it ends in the middle of a page")
    connection.execute("PRAGMA ignore_check_constraints = ON")
    with suppress(sqlite3.OperationalError):  # it may want a collation that only its program has
        report = connection.execute("PRAGMA quick_check(1)").fetchone()[0]
        if report.startswith(_BROKEN_PAGES):
            raise sqlite3.DatabaseError(report.splitlines()[-1])


def _refusal(origin: str, error: Exception) -> InputError:
    code = getattr(error, "sqlite_errorname", None) or ""
    if code.startswith(("SQLITE_BUSY", "SQLITE_LOCKED", "SQLITE_PROTOCOL")):
        return InputError(
            f"{origin} is locked by a program that is writing to it. "
            "Wait until that has finished, or close it, and load the file again."
        )
    if code.startswith("SQLITE_READONLY_ROLLBACK"):
        return InputError(
            f"{origin} holds a change that was broken off, and undoing that would write to it. "
            "Open it once with the program that made it, or with sqlite3, and load it again."
        )
    if code.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")):
        return InputError(
            f"{origin} cannot be opened where it is ({str(error)!r}). "
            "Copy it, with its -wal file, to a folder that you may write to."
        )
    if code == "SQLITE_ERROR":
        return InputError(
            f"{origin} cannot be read by SQLite {sqlite3.sqlite_version} ({str(error)[:200]!r}). "
            "Export its tables as CSV with the program that made it."
        )
    return damaged(origin, error)
