"""`circles`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from neoanalytics.cli.analysis import analysis
from neoanalytics.cli.options import Scheduler, Seed

if TYPE_CHECKING:
    from neoanalytics import Database, Result

_CO_STARS = '--via "ACTED_IN,~ACTED_IN" --attribute-via ACTED_IN.genres'


@analysis(
    f'circles --ego "Meg Ryan" {_CO_STARS} --summary 4 --html circles.html',
    f"circles --all {_CO_STARS} --write",
    projection=True,
)
def circles(
    db: "Database",
    ego: Annotated[str | None, typer.Option(metavar="NODE", help="The node's key or name.")] = None,
    all: Annotated[bool, typer.Option("--all", help="Find the circles of every node.")] = False,
    count: Annotated[
        int | None, typer.Option(min=1, help="How many circles. Default: chosen from the data.")
    ] = None,
    summary: Annotated[
        int | None, typer.Option(min=1, metavar="K", help="Also pick K circles that stand for all.")
    ] = None,
    summary_weights: Annotated[
        str,
        typer.Option(metavar="N,C,D", help="How much normality, coverage and diversity count."),
    ] = "1,1,1",
    communities: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Improve these circles: a table with community, node and perhaps ego.",
        ),
    ] = None,
    starts: Annotated[
        Literal["both", "structural", "grown"],
        typer.Option(help="Start from groups of linked friends, or grow from single ones."),
    ] = "both",
    norm: Annotated[
        Literal["l1", "l2"],
        typer.Option(case_sensitive=False, help="The focus: one attribute, or all that help."),
    ] = "l1",
    top: Annotated[int, typer.Option(min=0, help="How many the table shows; 0 is all.")] = 40,
    seed: Seed = 0,
    scheduler: Scheduler = None,
    **projection: Any,
) -> "Result":
    """The overlapping circles around a node, each with what its members share."""
    return db.circles(
        ego,
        all=all,
        count=count,
        summary=summary,
        summary_weights=summary_weights,
        communities=communities,
        starts=starts,
        norm=norm,
        top=top,
        seed=seed,
        scheduler=scheduler,
        **projection,
    )
