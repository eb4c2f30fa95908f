"""`focus`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from neoanalytics.cli.analysis import analysis
from neoanalytics.cli.options import Scheduler, Seed, Top

if TYPE_CHECKING:
    from neoanalytics import Database, Result


@analysis(
    'focus --via "~ACTED_IN,ACTED_IN" --exemplar "Sleepless in Seattle" --exemplar "French Kiss" '
    '--exemplar "Kate & Leopold"',
    'focus --via "~ACTED_IN,ACTED_IN" --weights year=1',
    projection=True,
)
def focus(
    db: "Database",
    exemplar: Annotated[
        list[str] | None,
        typer.Option(metavar="NODE", help="A node of the kind you seek. Give two or more."),
    ] = None,
    dissimilar: Annotated[
        list[str] | None, typer.Option(metavar="NODE", help="A node unlike them. Repeatable.")
    ] = None,
    weights: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ATTRIBUTE=W", help="Weights instead of learning, as price=2,tags=metal=1."
        ),
    ] = None,
    gamma: Annotated[float, typer.Option(help="Smaller keeps fewer focus attributes.")] = 1.0,
    keep_exemplars: Annotated[
        bool, typer.Option("--keep-exemplars", help="Put every exemplar in a cluster.")
    ] = False,
    local: Annotated[
        bool, typer.Option("--local", help="Grow only from the exemplars; read only around them.")
    ] = False,
    as_published: Annotated[
        bool, typer.Option("--as-published", help="Run FocusCO as its paper prints it.")
    ] = False,
    min_size: Annotated[int, typer.Option(min=2, help="The fewest members of a cluster.")] = 3,
    top: Top = 0,
    ranking: Annotated[
        int, typer.Option(min=0, metavar="N", help="How many nodes like these to list; 0 is all.")
    ] = 100,
    seed: Seed = 0,
    scheduler: Scheduler = None,
    **projection: Any,
) -> "Result":
    """Find more nodes and groups like these, and who belongs in them but does not fit."""
    return db.focus(
        exemplar,
        dissimilar=dissimilar,
        weights=weights,
        gamma=gamma,
        keep_exemplars=keep_exemplars,
        local=local,
        as_published=as_published,
        min_size=min_size,
        top=top,
        ranking=ranking,
        seed=seed,
        scheduler=scheduler,
        **projection,
    )
