"""`report` and `faults`, with their examples."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from neoanalytics.analyses.faults.options import FaultsOptions
from neoanalytics.analyses.report.options import ReportOptions
from neoanalytics.cli.analysis import analysis
from neoanalytics.cli.options import PageOptions


@dataclass(frozen=True)
class ReportPage(PageOptions):
    html: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Where to save the page.", rich_help_panel="Output"),
    ] = Path("neoanalytics-report.html")


analysis(
    ReportOptions,
    "report",
    'report --about Movie --where "year >= 1990" --html films.html',
    delivery=(ReportPage,),
)
analysis(
    FaultsOptions,
    "faults",
    "faults --without Order --format csv",
    delivery=(PageOptions,),
    panel="Data",
)
