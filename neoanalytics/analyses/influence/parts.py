"""The records that an `influence` result is made of."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Seed:
    """One chosen node."""

    id: str
    name: str
    label: str | None
    gain: float
    """What it adds to the spread of the seeds before it."""
    successors: int
    """The nodes that it can pass something on to directly."""
    ties: int
    """The nodes that would have added as much in its place, within the error of sampling."""
    tied_with: tuple[str, ...]
    """The first five of them. They may be later seeds."""


@dataclass(frozen=True)
class Baseline:
    """What as many nodes reach that were chosen in a plain way."""

    spread: float
    standard_error: float
