"""The options of `centrality`."""

from dataclasses import KW_ONLY
from typing import Annotated

from neoanalytics.options.option import Option
from neoanalytics.options.shared import (
    OR_ALL,
    Scheduler,
    Seed,
    Steps,
    Symmetric,
    Top,
    Types,
    WithFindings,
    WithLens,
)

_SIX = ("contribution", "diversity", "similarity", "degree", "betweenness", "eigenvector")


class CentralityOptions(WithLens, WithFindings, command="centrality"):
    """The most central nodes, and the relation sequences that make them so."""

    measure: Annotated[
        str,
        Option(
            f"{', '.join(_SIX)}, all of these six, or pagerank.",
            "MEASURE",
            choices=(*_SIX, "pagerank", "all"),
        ),
    ] = "contribution"
    _: KW_ONLY
    label: Annotated[
        str | None, Option("Rank only nodes with this label.", "LABEL", recorded="always")
    ] = None
    top: Top = 10
    steps: Steps = 2
    radius: Annotated[int, Option("How far similarity looks.", least=1)] = 2
    samples: Annotated[
        int | None,
        Option(
            "Sources for betweenness; 0 is all. Default: by the graph's size.",
            least=0,
            remedy=OR_ALL,
            recorded="always",
        ),
    ] = None
    symmetric: Symmetric = None
    types: Types = None
    seed: Seed = 0
    about: Annotated[
        str | None, Option("Rank one label, by the links between its own nodes.", "LABEL")
    ] = None
    weight: Annotated[
        str | None, Option("Weigh degree or pagerank by a measure, or a property.", "MEASURE")
    ] = None
    scheduler: Scheduler = None
