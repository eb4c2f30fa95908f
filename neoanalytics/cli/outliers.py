"""`outliers`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from neoanalytics.cli.analysis import analysis
from neoanalytics.cli.options import Top

if TYPE_CHECKING:
    from neoanalytics import Database, Result


@analysis("outliers", "outliers --about Person --top 20")
def outliers(
    db: "Database",
    about: Annotated[
        str | None,
        typer.Option(metavar="LABEL", help="Rank only this label. Default: every type."),
    ] = None,
    top: Top = 10,
    **lens: Any,
) -> "Result":
    """Single nodes that do not fit among their own type, and why."""
    return db.outliers(about, top=top, **lens)
