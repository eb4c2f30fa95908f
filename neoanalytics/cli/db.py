"""`db start`, `db stop`, `db status` and `db clear-snapshots`."""

import os
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import typer

from neoanalytics.cli.analysis import with_options
from neoanalytics.cli.app import app, example
from neoanalytics.cli.delivery import emit
from neoanalytics.cli.options import OutputOptions

if TYPE_CHECKING:
    from neoanalytics.results.base import Result

db = typer.Typer(
    no_args_is_help=True, help="Start, stop or find the local database, or delete snapshots."
)
app.add_typer(db, name="db", rich_help_panel="Data", epilog=example("db status"))

_ACTIONS = {
    "start": "Start the local database, fetching Neo4j the first time. It stays up.",
    "stop": "Shut the local database down. Its graph stays on disk.",
    "status": "Show whether the local database is up, how to log in, and the snapshots' size.",
}
_CLEAR = "Delete this machine's snapshots of graphs. No database is changed."


def _act(action: str) -> "Result":
    """Call the `LocalDatabase` method named `action`."""
    from neoanalytics.results.db import DatabaseStatus
    from neoanalytics.store import cache
    from neoanalytics.store.local import LocalDatabase

    local, snapshots = LocalDatabase(), cache.summary()
    status = getattr(local, action)()
    elsewhere = "NEO4J_URI is set, so other commands use that server and not this one."
    notes = (elsewhere,) if os.environ.get("NEO4J_URI") else ()
    return DatabaseStatus(status=status, home=str(local.home), snapshots=snapshots, notes=notes)


def _clear_snapshots() -> "Result":
    from neoanalytics.results.db import ClearedSnapshots
    from neoanalytics.store import cache

    return ClearedSnapshots(freed=cache.clear(), left=cache.summary())


def _register(name: str, description: str, work: Callable[[], "Result"]) -> None:
    @db.command(name, help=description, epilog=example(f"db {name}"))
    @with_options(OutputOptions)
    def run(**output: Any) -> None:
        emit(work(), OutputOptions(**output))


for _action, _description in _ACTIONS.items():
    _register(_action, _description, partial(_act, _action))
_register("clear-snapshots", _CLEAR, _clear_snapshots)
