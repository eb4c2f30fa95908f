"""`summarize`."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from neoanalytics.cli.analysis import analysis
from neoanalytics.cli.options import Seed

if TYPE_CHECKING:
    from neoanalytics import Database, Result


@analysis(
    "summarize --supernodes 30 --largest-component --html summary.html",
    "summarize --reduction 0.7 --probability 0.1 --write",
    projection=True,
)
def summarize(
    db: "Database",
    reduction: Annotated[
        float | None, typer.Option(help="The share of nodes to merge away. Default: 0.7.")
    ] = None,
    supernodes: Annotated[
        int | None, typer.Option(help="The number of supernodes, instead of --reduction.")
    ] = None,
    probability: Annotated[
        float | None, typer.Option(help="Of each edge, without --weight. Default: 0.02.")
    ] = None,
    direction: Annotated[
        Literal["stored", "both"] | None,
        typer.Option(help="How influence travels. Default: stored with --weight, else both."),
    ] = None,
    balance: Annotated[
        float | None,
        typer.Option(
            help="Penalty on uneven sizes. Default: 0.15 past a reduction of 0.9, else near 0."
        ),
    ] = None,
    keep_cascades: Annotated[
        bool,
        typer.Option("--keep-cascades", help="Give up some distance so that cascades match."),
    ] = False,
    sweeps: Annotated[
        int | None, typer.Option(help="Sweeps of refinement. Default: 8 to 250, by graph size.")
    ] = None,
    top: Annotated[
        int, typer.Option(min=0, help="How many unmerged nodes to list; 0 is all.")
    ] = 10,
    seed: Seed = 0,
    by: Annotated[
        str | None,
        typer.Option(metavar="PROP", help="Merge linked nodes with one value, as of na_community."),
    ] = None,
    **projection: Any,
) -> "Result":
    """The graph at a fraction of its size, in supernodes that keep diffusion and attributes."""
    return db.summarize(
        reduction=reduction,
        supernodes=supernodes,
        probability=probability,
        direction=direction,
        balance=balance,
        keep_cascades=keep_cascades,
        sweeps=sweeps,
        top=top,
        seed=seed,
        by=by,
        **projection,
    )
