"""The options of `influence`."""

from collections.abc import Sequence
from dataclasses import KW_ONLY
from typing import Annotated, Literal

from neoanalytics.analyses.summarize.options import Direction
from neoanalytics.options.declaration import require
from neoanalytics.options.option import Option
from neoanalytics.options.shared import (
    About,
    Labels,
    LargestComponent,
    Relationships,
    Seed,
    WithFindings,
    WithLens,
)


class InfluenceOptions(WithLens, WithFindings, command="influence"):
    """The few nodes from which content of a given topic mix spreads furthest."""

    _: KW_ONLY
    topics: Annotated[
        str | None, Option("A list on relationships: one probability a topic.", "PROP")
    ] = None
    mix: Annotated[
        str | Sequence[float] | None,
        Option("The content's topics, as 0.7,0.3. Default: equal.", "SHARES"),
    ] = None
    budget: Annotated[int | None, Option("How many seeds to choose. Default: 5.", least=1)] = None
    probability: Annotated[
        float | None,
        Option(
            "Of relationships without topics. With neither: 1 over the in-degree.", above=0, most=1
        ),
    ] = None
    direction: Annotated[
        Direction | None, Option("How influence travels. Default: stored with --topics, else both.")
    ] = None
    reduction: Annotated[
        float | None, Option("Choose on a summary that is smaller by this share.", above=0, below=1)
    ] = None
    pull_back: Annotated[
        Literal["best", "random"] | None,
        Option("Which member stands for a chosen supernode. Default: best."),
    ] = None
    simulations: Annotated[int, Option("Cascades that measure the spread.", least=2)] = 2_000
    label: Labels = None
    relationship: Relationships = None
    largest_component: LargestComponent = False
    seed: Seed = 0
    about: About = None

    def check(self) -> None:
        require(self.topics != "", "--topics is empty. Name a list property of relationships.")
        require(
            self.pull_back is None or self.reduction is not None,
            "--pull-back needs a summary. Add --reduction.",
        )
