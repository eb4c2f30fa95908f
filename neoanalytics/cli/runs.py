"""`runs list`, `runs show` and `runs drop`."""

from typing import TYPE_CHECKING, Annotated

import typer

from neoanalytics.cli.analysis import command
from neoanalytics.cli.app import app, example

if TYPE_CHECKING:
    from neoanalytics.api import Database, Result

runs = typer.Typer(no_args_is_help=True, help="List, show or drop what --write has stored.")
app.add_typer(runs, name="runs", rich_help_panel="Data", epilog=example("runs list"))

RunName = Annotated[str, typer.Argument(metavar="NAME", help="The run's name.")]


@command("runs list", on=runs, panel=None, name="list")
def list_runs(db: "Database") -> "Result":
    """List the written runs."""
    return db.runs("list")


@command("runs show contribution", on=runs, panel=None)
def show(db: "Database", run: RunName) -> "Result":
    """Show a run's parameters, its properties and the query that draws it."""
    return db.runs("show", run)


@command("runs drop contribution", on=runs, panel=None)
def drop(db: "Database", run: RunName) -> "Result":
    """Remove everything that a run wrote."""
    return db.runs("drop", run)
