"""The options of `anomalies`."""

from dataclasses import KW_ONLY
from typing import Annotated

from neoanalytics.analyses.score.options import WithGroups
from neoanalytics.options.option import Option
from neoanalytics.options.shared import Scheduler, Top, WithFindings

_RANKS = (
    *("normality", "combined", "conductance", "link-error", "community-score", "density"),
    *("average-degree", "cut-ratio", "flake-odf", "oddball", "weighted-cut", "coherence"),
)


class AnomaliesOptions(WithGroups, WithFindings, command="anomalies"):
    """The worst of all egonets, or of given communities, each with the reason."""

    _: KW_ONLY
    rank: Annotated[str, Option(f"One of {', '.join(_RANKS)}.", "SCORE", choices=_RANKS)] = (
        "combined"
    )
    top: Top = 20
    min_size: Annotated[
        int | None, Option("Leave out smaller ones. Default: 3 when ranking every egonet.", least=0)
    ] = None
    scheduler: Scheduler = None
