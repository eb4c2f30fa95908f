"""`db start`, `db stop` and `db status`."""

import inspect
import os
from typing import Any

import typer

from neoanalytics.cli.app import app, example
from neoanalytics.cli.delivery import emit
from neoanalytics.cli.options import OutputOptions

db = typer.Typer(no_args_is_help=True, help="Start, stop or find the local database.")
app.add_typer(db, name="db", rich_help_panel="Data", epilog=example("db status"))

_ACTIONS = {
    "start": "Start the local database, fetching Neo4j the first time. It stays up.",
    "stop": "Shut the local database down. Its graph stays on disk.",
    "status": "Show whether the local database is up, its addresses and its password file.",
}


def _register(action: str) -> None:
    """Register the command that calls the `LocalDatabase` method named `action`."""

    def run(**output: Any) -> None:
        from neoanalytics.results.loading import DatabaseStatus
        from neoanalytics.store.local import LocalDatabase

        local = LocalDatabase()
        status = getattr(local, action)()
        elsewhere = "NEO4J_URI is set, so other commands use that server and not this one."
        notes = (elsewhere,) if os.environ.get("NEO4J_URI") else ()
        result = DatabaseStatus(status=status, home=str(local.home), notes=notes)
        emit(result, OutputOptions(**output))

    run.__signature__ = inspect.signature(OutputOptions)  # type: ignore[attr-defined]
    run.__annotations__ = OutputOptions.__annotations__
    db.command(action, help=_ACTIONS[action], epilog=example(f"db {action}"))(run)


for _action in _ACTIONS:
    _register(_action)
