"""The options of `circles`."""

from collections.abc import Sequence
from dataclasses import KW_ONLY
from typing import Annotated, Literal

from neoanalytics.options.declaration import require
from neoanalytics.options.option import Option
from neoanalytics.options.shared import OR_ALL, Given, Scheduler, Seed, WithFindings, WithProjection


class CirclesOptions(WithProjection, WithFindings, command="circles"):
    """The overlapping circles around a node, each with what its members share."""

    ego: Annotated[str | None, Option("The node's key or name.", "NODE")] = None
    _: KW_ONLY
    all: Annotated[bool, Option("Find the circles of every node.")] = False
    count: Annotated[
        int | None, Option("How many circles. Default: chosen from the data.", least=1)
    ] = None
    summary: Annotated[
        int | None, Option("Also pick K circles that stand for all.", "K", least=1)
    ] = None
    summary_weights: Annotated[
        str | Sequence[float], Option("How much normality, coverage and diversity count.", "N,C,D")
    ] = (1, 1, 1)
    communities: Annotated[
        Given | None,
        Option(
            "Improve these circles: a table with community, node and perhaps ego.",
            "FILE",
            kind="file",
        ),
    ] = None
    starts: Annotated[
        Literal["both", "structural", "grown"],
        Option("Start from groups of linked friends, or grow from single ones."),
    ] = "both"
    norm: Annotated[Literal["l1", "l2"], Option("The focus: one attribute, or all that help.")] = (
        "l1"
    )
    top: Annotated[
        int, Option("How many the table shows; 0 is all.", least=0, remedy=OR_ALL, recorded="never")
    ] = 40
    seed: Seed = 0
    scheduler: Scheduler = None

    def check(self) -> None:
        require((self.ego is not None) != self.all, "Give either --ego NODE or --all.")
        require(
            self.all or self.scheduler is None,
            "--scheduler shares out the egos of --all. Leave it out.",
        )
        require(
            self.communities is None or (self.count is None and self.starts == "both"),
            "--communities gives the circles to start from. Leave out --count and --starts.",
        )
