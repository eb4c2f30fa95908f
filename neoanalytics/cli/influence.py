"""`influence`."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from neoanalytics.cli.analysis import analysis
from neoanalytics.cli.options import About, Seed

if TYPE_CHECKING:
    from neoanalytics import Database, Result


@analysis(
    "influence --about Person",
    "influence --topics topics --mix 0.7,0.3 --budget 5 --direction both",
    "influence --probability 0.1 --reduction 0.7",
)
def influence(
    db: "Database",
    topics: Annotated[
        str | None,
        typer.Option(metavar="PROP", help="A list on relationships: one probability a topic."),
    ] = None,
    mix: Annotated[
        str | None,
        typer.Option(metavar="SHARES", help="The content's topics, as 0.7,0.3. Default: equal."),
    ] = None,
    budget: Annotated[
        int | None, typer.Option(help="How many seeds to choose. Default: 5.")
    ] = None,
    probability: Annotated[
        float | None,
        typer.Option(help="Of relationships without topics. With neither: 1 over the in-degree."),
    ] = None,
    direction: Annotated[
        Literal["stored", "both"] | None,
        typer.Option(help="How influence travels. Default: stored with --topics, else both."),
    ] = None,
    reduction: Annotated[
        float | None, typer.Option(help="Choose on a summary that is smaller by this share.")
    ] = None,
    pull_back: Annotated[
        Literal["best", "random"] | None,
        typer.Option(help="Which member stands for a chosen supernode. Default: best."),
    ] = None,
    simulations: Annotated[int, typer.Option(help="Cascades that measure the spread.")] = 2_000,
    label: Annotated[
        list[str] | None, typer.Option(help="Keep nodes with this label. Repeatable.")
    ] = None,
    relationship: Annotated[
        list[str] | None, typer.Option(metavar="TYPE", help="Keep this type. Repeatable.")
    ] = None,
    largest_component: Annotated[
        bool, typer.Option("--largest-component", help="Keep only the largest component.")
    ] = False,
    seed: Seed = 0,
    about: About = None,
    **lens: Any,
) -> "Result":
    """The few nodes from which content of a given topic mix spreads furthest."""
    return db.influence(
        topics=topics,
        mix=mix,
        budget=budget,
        probability=probability,
        direction=direction,
        reduction=reduction,
        pull_back=pull_back,
        simulations=simulations,
        label=label,
        relationship=relationship,
        largest_component=largest_component,
        seed=seed,
        about=about,
        **lens,
    )
