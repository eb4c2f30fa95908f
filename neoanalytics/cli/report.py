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
    'report --label Movie --via "~ACTED_IN,ACTED_IN" --html films.html',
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
    """One page on an unknown graph: schema, central nodes, roles, groups, anomalies, summary."""
    return db.report(symmetric=symmetric, seed=seed, **projection)
