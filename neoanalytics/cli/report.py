"""`report`."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from neoanalytics.cli import options
from neoanalytics.cli.analysis import command

if TYPE_CHECKING:
    from neoanalytics import Database, Result


@dataclass(frozen=True)
class ReportPage(options.PageOptions):
    html: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Where to save the page.", rich_help_panel="Output"),
    ] = Path("neoanalytics-report.html")


@command(
    "report",
    'report --about Movie --where "year >= 1990" --html films.html',
    groups=(
        options.ProjectionOptions,
        options.LensOptions,
        options.OutputOptions,
        ReportPage,
        options.ConnectionOptions,
        options.NamingOptions,
    ),
    panel="Analyses",
)
def report(
    db: "Database", symmetric: options.Symmetric = None, seed: options.Seed = 0, **projection: Any
) -> "Result":
    """One page on an unknown graph: what it is, its best findings, and the data's faults."""
    return db.report(symmetric=symmetric, seed=seed, **projection)


@command(
    "faults",
    "faults --without Order --format csv",
    groups=(
        options.LensOptions,
        options.OutputOptions,
        options.PageOptions,
        options.ConnectionOptions,
        options.NamingOptions,
    ),
)
def faults(db: "Database", **lens: Any) -> "Result":
    """The data's own faults: likely duplicates, mixed types, isolated nodes, missing values."""
    return db.faults(**lens)
