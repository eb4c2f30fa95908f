"""`roles`."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from neoanalytics.cli.analysis import analysis
from neoanalytics.cli.options import About, Seed, Steps, Symmetric, Types

if TYPE_CHECKING:
    from neoanalytics import Database, Result


@analysis("roles --label Actor", "roles --label Person --count 8 --method hierarchical")
def roles(
    db: "Database",
    label: Annotated[
        str | None, typer.Option(help="The nodes to group. Default: the commonest type.")
    ] = None,
    count: Annotated[
        int | None, typer.Option(min=1, help="How many roles. Default: chosen from the data.")
    ] = None,
    method: Annotated[
        Literal["kmeans", "hierarchical"], typer.Option(help="k-means, or Ward's linkage.")
    ] = "kmeans",
    scaling: Annotated[
        Literal["shape", "size"], typer.Option(help="Compare what nodes do, or also how much.")
    ] = "shape",
    steps: Steps = 2,
    symmetric: Symmetric = None,
    types: Types = None,
    seed: Seed = 0,
    about: About = None,
    **lens: Any,
) -> "Result":
    """Group nodes by what they do, wherever they are in the graph."""
    return db.roles(
        label,
        count=count,
        method=method,
        scaling=scaling,
        steps=steps,
        symmetric=symmetric,
        types=types,
        seed=seed,
        about=about,
        **lens,
    )
