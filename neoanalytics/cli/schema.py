"""`schema`."""

from typing import TYPE_CHECKING, Annotated

import typer

from neoanalytics.cli.analysis import command
from neoanalytics.cli.options import ConnectionOptions, NamingOptions, OutputOptions, PageOptions

if TYPE_CHECKING:
    from neoanalytics import Database, Result


@command(
    "schema",
    "schema --label Movie --format json",
    groups=(OutputOptions, PageOptions, ConnectionOptions, NamingOptions),
)
def schema(
    db: "Database",
    label: Annotated[
        list[str] | None, typer.Option(help="Only the properties of these nodes. Repeatable.")
    ] = None,
) -> "Result":
    """What the graph holds, and which properties can serve as attributes."""
    return db.schema(label=label)
