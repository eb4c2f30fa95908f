"""`load`."""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from neoanalytics.cli.analysis import command
from neoanalytics.cli.options import ConnectionOptions, OutputOptions
from neoanalytics.loading.advice import advising_in

if TYPE_CHECKING:
    from neoanalytics.api import Database, Result


def _text(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Reading files")


def _flag(flag: str, text: str) -> Any:
    return typer.Option(flag, help=text, rich_help_panel="Reading files")


@dataclass(frozen=True)
class _FileOptions:
    id_column: Annotated[str | None, _text("--id-column", "NAME", "Holds the nodes' keys.")] = None
    label_column: Annotated[str | None, _text("--label-column", "NAME", "Holds labels.")] = None
    source_column: Annotated[
        str | None, _text("--source-column", "NAME", "Holds where relationships start.")
    ] = None
    target_column: Annotated[
        str | None, _text("--target-column", "NAME", "Holds where relationships end.")
    ] = None
    type_column: Annotated[
        str | None, _text("--type-column", "NAME", "Holds relationships' types.")
    ] = None
    label: Annotated[str | None, _text("--label", "LABEL", "For nodes that have none.")] = None
    type: Annotated[str | None, _text("--type", "TYPE", "For relationships with none.")] = None
    encoding: Annotated[
        str | None, _text("--encoding", "NAME", "Such as cp1252. Default: detected.")
    ] = None
    delimiter: Annotated[
        str | None, _text("--delimiter", "MARK", "Between fields: a mark, tab or space.")
    ] = None
    array_delimiter: Annotated[
        str | None, _text("--array-delimiter", "MARK", "Between a list's items. Default: ;")
    ] = None
    decimal: Annotated[str | None, _text("--decimal", "MARK", "In numbers: . or ,")] = None
    date_order: Annotated[str | None, _text("--date-order", "ORDER", "dmy, mdy or ymd.")] = None
    no_header: Annotated[bool, _flag("--no-header", "An edge list's first row is data.")] = False
    keep_case: Annotated[bool, _flag("--keep-case", "Leave capitalised headers so.")] = False
    create_nodes: Annotated[
        bool, _flag("--create-nodes", "Create the nodes that only relationships name.")
    ] = False
    foreign_key: Annotated[
        list[str] | None,
        _text("--foreign-key", "TABLE.COLUMN=TABLE", "What a column refers to; or =new, or =none."),
    ] = None
    columns: Annotated[
        str | None, _text("--columns", "NAME,NAME,…", "For a table without a header.")
    ] = None
    thing_column: Annotated[
        list[str] | None,
        _text("--thing-column", "NAME[=LABEL]", "In a flat table, its values become nodes."),
    ] = None
    value_column: Annotated[
        list[str] | None,
        _text("--value-column", "NAME", "In a flat table, it stays a value of the rows."),
    ] = None
    multiline: Annotated[
        bool, _flag("--multiline", "Quoted values may hold lines that look like rows.")
    ] = False


@command(
    "load nodes.csv relationships.csv",
    "load tables/ --dry-run",
    "load --demo --replace",
    groups=(_FileOptions, OutputOptions, ConnectionOptions),
)
def load(
    db: "Database",
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            help="Nodes and relationships, in any order: tables, folders and archives of them, "
            "other tools' exports, or Cypher scripts. "
            "Movie=films.csv gives one file a label or a type."
        ),
    ] = None,
    demo: Annotated[bool, typer.Option("--demo", help="Load the demo graph of films.")] = False,
    replace: Annotated[bool, typer.Option("--replace", help="Delete the present graph.")] = False,
    append: Annotated[bool, typer.Option("--append", help="Add to the present graph.")] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print the plan, and write nothing.")
    ] = False,
    yes: Annotated[
        bool,
        typer.Option("--yes", "-y", help="On another server, replace or run scripts unasked."),
    ] = False,
    **options: Any,
) -> "Result":
    """Load a graph from files, which are checked whole before anything is written."""
    given = {name: value for name, value in options.items() if value not in (None, False, [])}
    confirm = None if yes else _ask
    with advising_in("flags"):
        return db.load(
            *files or (),
            demo=demo,
            replace=replace,
            append=append,
            dry_run=dry_run,
            confirm=confirm,
            **given,
        )


def _ask(question: str) -> bool:
    """A script's input is never taken for an answer."""
    if not sys.stdin.isatty():
        return False
    print(f"{question} [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")
