"""The options of `focus`."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY
from functools import partial
from typing import Annotated

from neoanalytics.options.option import Option
from neoanalytics.options.shared import (
    OR_ALL,
    Names,
    Scheduler,
    Seed,
    Top,
    WithFindings,
    WithProjection,
)

_always = partial(Option, recorded="always")
Nodes = str | Iterable[str] | None


class FocusOptions(WithProjection, WithFindings, command="focus"):
    """Find more nodes and groups like these, and who belongs in them but does not fit."""

    exemplar: Annotated[
        Nodes, _always("A node of the kind you seek. Give two or more.", "NODE", repeatable=True)
    ] = None
    _: KW_ONLY
    dissimilar: Annotated[Nodes, _always("A node unlike them.", "NODE", repeatable=True)] = None
    weights: Annotated[
        Mapping[str, float] | Names,
        _always(
            "Weights instead of learning, as price=2,tags=metal=1.", "ATTRIBUTE=W", repeatable=True
        ),
    ] = None
    gamma: Annotated[float, Option("Smaller keeps fewer focus attributes.", above=0)] = 1.0
    keep_exemplars: Annotated[bool, _always("Put every exemplar in a cluster.")] = False
    local: Annotated[bool, _always("Grow only from the exemplars; read only around them.")] = False
    as_published: Annotated[bool, _always("Run FocusCO as its paper prints it.")] = False
    min_size: Annotated[int, Option("The fewest members of a cluster.", least=2)] = 3
    top: Top = 0
    ranking: Annotated[
        int, Option("How many nodes like these to list; 0 is all.", "N", least=0, remedy=OR_ALL)
    ] = 100
    seed: Seed = 0
    scheduler: Scheduler = None
