"""What every family of commands shares."""

from neoanalytics.errors import InputError
from neoanalytics.graph.source import Source


class Analyses:
    """Holds the source that the methods of `Database` and `Graph` read."""

    _source: Source


def require(condition: bool, message: str) -> None:
    """Raise `InputError` with `message` unless `condition` holds."""
    if not condition:
        raise InputError(message)


def first(top: int) -> slice:
    """The part of a ranking that `--top` asks for, where 0 is all."""
    require(top >= 0, f"--top is {top}. Give a positive number, or 0 for all.")
    return slice(top or None)
