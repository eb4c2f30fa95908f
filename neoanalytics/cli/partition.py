"""`communities`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from neoanalytics.cli.analysis import analysis
from neoanalytics.cli.options import Seed

if TYPE_CHECKING:
    from neoanalytics import Database, Result


@analysis("communities", "communities --about Movie --count 6 --html map.html", projection=True)
def communities(
    db: "Database",
    count: Annotated[
        int | None, typer.Option(min=1, help="How many. Default: chosen from the data.")
    ] = None,
    seed: Seed = 0,
    **projection: Any,
) -> "Result":
    """What groups there are, by ties, shared neighbours and attributes together."""
    return db.communities(count=count, seed=seed, **projection)
