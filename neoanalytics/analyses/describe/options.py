"""The options of `describe`."""

from collections.abc import Iterable
from dataclasses import KW_ONLY
from functools import partial
from typing import Annotated

from neoanalytics.options.declaration import require
from neoanalytics.options.option import Option
from neoanalytics.options.shared import (
    OR_ALL,
    By,
    Communities,
    Scheduler,
    Seed,
    Top,
    WithFindings,
    WithProjection,
)

_MOST_ATTRIBUTES = 5
_tuning = partial(Option, group="Search", recorded="if changed")
Starts = str | Iterable[str | Iterable[str]] | None


class DescribeOptions(WithProjection, WithFindings, command="describe"):
    """Cohesive groups, each with a description that says exactly who is in it."""

    _: KW_ONLY
    start: Annotated[
        Starts, Option("Start at a node, or at a set such as A,B,C.", "NODE", repeatable=True)
    ] = None
    communities: Communities = None
    by: By = None
    from_run: Annotated[str | None, Option("Start at the communities of a written run.", "RUN")] = (
        None
    )
    query: Annotated[
        str | None,
        Option("Start at a description, such as 'tags=metal AND NOT tags=pop'.", "QUERY"),
    ] = None
    top: Top = 10
    max_attributes: Annotated[
        int,
        Option(
            "The most attributes in a description; 0 is any.", "N", least=0, recorded="if changed"
        ),
    ] = _MOST_ATTRIBUTES
    as_published: Annotated[bool, Option("Fit descriptions of any length, as DCM does.")] = False
    min_size: Annotated[int, _tuning("The fewest members of a community.", least=2)] = 3
    overlap: Annotated[
        float, _tuning("The largest Jaccard index between communities.", least=0, most=1)
    ] = 0.25
    distance: Annotated[
        int, _tuning("Without a start, begin at nodes this far apart.", least=1)
    ] = 2
    candidates: Annotated[
        int, _tuning("How many of their groups to describe; 0 is all.", least=0, remedy=OR_ALL)
    ] = 500
    rounds: Annotated[
        int, _tuning("The most alternations. 0 scores --query as it stands.", least=0, most=100)
    ] = 5
    beam: Annotated[
        int, _tuning("How many itemsets the search keeps at each length.", least=1, most=100)
    ] = 6
    itemset_size: Annotated[
        int, _tuning("The most conditions in one itemset.", least=1, most=10)
    ] = 4
    recursions: Annotated[
        int, _tuning("How often the cells are split again.", least=1, most=10)
    ] = 4
    seed: Seed = 0
    scheduler: Scheduler = None

    def check(self) -> None:
        require(
            not self.as_published or self.max_attributes in (0, _MOST_ATTRIBUTES),
            "--as-published puts no limit on attributes. Leave out either it or --max-attributes.",
        )
        require(self.rounds > 0 or self.query is not None, "--rounds 0 scores a --query. Give one.")
