"""`describe`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from neoanalytics.cli.analysis import analysis
from neoanalytics.cli.options import By, CommunityFile, Scheduler, Seed, Top

if TYPE_CHECKING:
    from neoanalytics import Database, Result


def _tuning(text: str) -> Any:
    return typer.Option(help=text, rich_help_panel="Search")


Start = Annotated[
    list[str] | None,
    typer.Option(metavar="NODE", help="Start at a node, or at a set such as A,B,C. Repeatable."),
]
FromRun = Annotated[
    str | None, typer.Option(metavar="RUN", help="Start at the communities of a written run.")
]
Query = Annotated[
    str | None,
    typer.Option(help="Start at a description, such as 'tags=metal AND NOT tags=pop'."),
]


@analysis(
    "describe --html described.html",
    'describe --start "Meg Ryan" --via "ACTED_IN,~ACTED_IN" --attribute-via ACTED_IN.genres',
    "describe --query 'genres=Romance AND year > 1990' --via '~ACTED_IN,ACTED_IN'",
    projection=True,
)
def describe(
    db: "Database",
    start: Start = None,
    communities: CommunityFile = None,
    by: By = None,
    from_run: FromRun = None,
    query: Query = None,
    top: Top = 10,
    max_attributes: Annotated[
        int, typer.Option(metavar="N", help="The most attributes in a description; 0 is any.")
    ] = 5,
    as_published: Annotated[
        bool, typer.Option("--as-published", help="Fit descriptions of any length, as DCM does.")
    ] = False,
    min_size: Annotated[int, _tuning("The fewest members of a community.")] = 3,
    overlap: Annotated[float, _tuning("The largest Jaccard index between communities.")] = 0.25,
    distance: Annotated[int, _tuning("Without a start, begin at nodes this far apart.")] = 2,
    candidates: Annotated[int, _tuning("How many of their groups to describe; 0 is all.")] = 500,
    rounds: Annotated[int, _tuning("The most alternations. 0 scores --query as it stands.")] = 5,
    beam: Annotated[int, _tuning("How many itemsets the search keeps at each length.")] = 6,
    itemset_size: Annotated[int, _tuning("The most conditions in one itemset.")] = 4,
    recursions: Annotated[int, _tuning("How often the cells are split again.")] = 4,
    seed: Seed = 0,
    scheduler: Scheduler = None,
    **projection: Any,
) -> "Result":
    """Cohesive groups, each with a description that says exactly who is in it."""
    return db.describe(
        start=start,
        communities=communities,
        by=by,
        from_run=from_run,
        query=query,
        top=top,
        max_attributes=max_attributes,
        as_published=as_published,
        min_size=min_size,
        overlap=overlap,
        distance=distance,
        candidates=candidates,
        rounds=rounds,
        beam=beam,
        itemset_size=itemset_size,
        recursions=recursions,
        seed=seed,
        scheduler=scheduler,
        **projection,
    )
