"""The record of one ranked community."""

from dataclasses import dataclass

from neoanalytics.analyses.score.community import Community


@dataclass(frozen=True, kw_only=True)
class Anomaly(Community):
    """A community with its place in a ranking."""

    rank: int
    """Among all that were ranked. 1 is the worst."""
    combined: float
    reason: str = ""
    unlike: tuple[str, ...] = ()
    """The members whose attributes fit their neighbours' worse than a random node's would."""
    similar: tuple[str, ...] = ()
    """The ids of its near-duplicates further down the ranking, which are not listed."""
    unusual: bool = False
    """Whether one of its faults is more than chance would give any of so many communities."""
