"""Counts and lists in a sentence."""

from collections.abc import Sequence


def listing(names: Sequence[str], most: int = 5) -> str:
    """The first few names, and how many more there are.

    >>> listing(["a", "b", "c", "d"], most=2)
    'a, b and 2 more'
    """
    shown = ", ".join(names[:most])
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun.

    >>> counted(1, "node"), counted(1200, "community", "communities")
    ('1 node', '1,200 communities')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
