"""`centrality`."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from neoanalytics.cli.analysis import analysis
from neoanalytics.cli.options import About, Seed, Steps, Symmetric, Top, Types

if TYPE_CHECKING:
    from neoanalytics import Database, Result

Measure = Literal[
    "contribution",
    "diversity",
    "similarity",
    "degree",
    "betweenness",
    "eigenvector",
    "pagerank",
    "all",
]


@analysis("centrality --measure contribution --label Person", "centrality --measure all")
def centrality(
    db: "Database",
    measure: Annotated[
        Measure,
        typer.Option(
            metavar="MEASURE",
            help="contribution, diversity, similarity, degree, betweenness, eigenvector, "
            "all of these six, or pagerank.",
        ),
    ] = "contribution",
    label: Annotated[str | None, typer.Option(help="Rank only nodes with this label.")] = None,
    top: Top = 10,
    steps: Steps = 2,
    radius: Annotated[int, typer.Option(min=1, help="How far similarity looks.")] = 2,
    samples: Annotated[
        int | None,
        typer.Option(
            min=0, help="Sources for betweenness; 0 is all. Default: by the graph's size."
        ),
    ] = None,
    symmetric: Symmetric = None,
    types: Types = None,
    seed: Seed = 0,
    about: About = None,
    weight: Annotated[
        str | None,
        typer.Option(
            metavar="PROP", help="A relationship property that weighs degree or pagerank."
        ),
    ] = None,
    **lens: Any,
) -> "Result":
    """The most central nodes, and the relation sequences that make them so."""
    return db.centrality(
        measure,
        label=label,
        top=top,
        steps=steps,
        radius=radius,
        samples=samples,
        symmetric=symmetric,
        types=types,
        seed=seed,
        about=about,
        weight=weight,
        **lens,
    )
