"""Options that several analyses share."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY
from datetime import date
from typing import TYPE_CHECKING, Annotated, Any, Union

from neoanalytics.options.declaration import GRAPH, PROJECTION, Options
from neoanalytics.options.option import Option

if TYPE_CHECKING:
    import pandas as pd

Names = str | Sequence[str] | None
File = str | os.PathLike[str] | None
When = str | date | None
Given = Union[str, os.PathLike[str], Mapping[Any, Iterable[Any]], "pd.DataFrame"]
"""A file or DataFrame with the columns `community` and `node`, or members by community."""

OR_ALL = "Give a positive number, or 0 for all."

Top = Annotated[int, Option("How many to list; 0 is all.", least=0, remedy=OR_ALL)]
Seed = Annotated[int, Option("Seed for the random choices.", least=0)]
Scheduler = Annotated[
    str | None,
    Option("Run on the Dask cluster at this address.", "ADDRESS", kind="address", recorded="never"),
]
Steps = Annotated[int, Option("The length of the longest paths.", least=1)]
Symmetric = Annotated[
    Names, Option("A type whose direction means nothing.", "TYPE", repeatable=True)
]
Types = Annotated[Names, Option("Labels that decide a node's type, as Actor,Director.", "LABELS")]
Communities = Annotated[
    Given | None, Option("A table with the columns community and node.", "FILE", kind="file")
]
By = Annotated[str | None, Option("A community for each value of this property.", "PROP")]
Model = Annotated[
    File,
    Option("Overrule the inferred model. Default: NEOANALYTICS_MODEL.", "FILE", GRAPH, kind="file"),
]
About = Annotated[
    str | None, Option("One label, linked and described by the model.", "LABEL", PROJECTION)
]
Labels = Annotated[
    Names, Option("Keep nodes with this label.", "LABEL", PROJECTION, repeatable=True)
]
Relationships = Annotated[Names, Option("Keep this type.", "TYPE", PROJECTION, repeatable=True)]
LargestComponent = Annotated[bool, Option("Keep only the largest component.", group=PROJECTION)]


class WithFindings(Options):
    """What every analysis takes that has findings."""

    _: KW_ONLY
    verify: Annotated[
        bool,
        Option("Run each finding's query, and say if it agrees.", group="Output", recorded="never"),
    ] = False


class WithLens(Options):
    """How any analysis looks at a graph: at which part of it, and through which model."""

    _: KW_ONLY
    where: Annotated[
        str | None, Option("Keep only such as country=France, or RATED.rating < 0.", "QUERY", GRAPH)
    ] = None
    since: Annotated[
        When, Option("Keep events from this year, month, day or instant on.", "DATE", GRAPH)
    ] = None
    until: Annotated[When, Option("Keep events up to the end of this one.", "DATE", GRAPH)] = None
    time: Annotated[
        str | None, Option("The event time, if not the model's.", "OWNER.PROP", GRAPH)
    ] = None
    without: Annotated[
        Names, Option("Leave out a label, type or property.", "NAME", GRAPH, repeatable=True)
    ] = None
    model: Model = None


FILTERS = tuple(name for name in WithLens.declared() if name != "model")
"""The options that choose a part of the graph. Whatever must know them all takes them from here."""


class WithProjection(WithLens, command="project"):
    """How a typed graph becomes the attributed one that a method works on."""

    _: KW_ONLY
    about: About = None
    label: Labels = None
    relationship: Relationships = None
    via: Annotated[
        str | None, Option("Link by paths such as ACTED_IN,~ACTED_IN.", "STEPS", PROJECTION)
    ] = None
    attribute: Annotated[
        Names,
        Option("A property to use. Default: all usable.", "PROP", PROJECTION, repeatable=True),
    ] = None
    attribute_via: Annotated[
        Names,
        Option(
            "Attributes from neighbours, such as ACTED_IN.genres.",
            "STEPS.PROP",
            PROJECTION,
            repeatable=True,
        ),
    ] = None
    signatures: Annotated[
        bool, Option("Use each node's profile as attributes.", group=PROJECTION)
    ] = False
    weight: Annotated[
        str | None,
        Option("Weigh links by a measure such as sum(fee), or a property.", "MEASURE", PROJECTION),
    ] = None
    largest_component: LargestComponent = False
