"""Comparing what a user typed with known names, and suggesting what they may have meant."""

import difflib
import unicodedata
from collections.abc import Iterable

import numpy as np

from neoanalytics.errors import InputError

_LISTED = 12
_COMPARED = 2_000


def fold(text: str) -> str:
    """`text` without case, accents or surplus spaces.

    >>> fold("  Gérard  DEPARDIEU")
    'gerard depardieu'
    """
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(text.casefold().split())


def unknown(kind: str, given: str, known: Iterable[str]) -> InputError:
    """The error for a label, type or property that the graph lacks, with the nearest ones."""
    return InputError(f"The graph has no {kind} {given!r}. {suggestion(given, known)}")


def suggestion(given: str, known: Iterable[str]) -> str:
    """What to say instead of `given`.

    >>> suggestion("persn", ["Person", "Film"])
    "Did you mean 'Person'?"
    """
    names = list(known)
    by_folded = {fold(name): name for name in names}
    if near := [by_folded[name] for name in nearest(fold(given), list(by_folded))]:
        return f"Did you mean {' or '.join(map(repr, near))}?"
    if not names:
        return "It has none at all."
    more = ", …" if len(names) > _LISTED else ""
    return f"Choose from {', '.join(map(repr, names[:_LISTED]))}{more}."


def nearest(wanted: str, names: list[str]) -> list[str]:
    """Up to three similar names. Shared letter triples shortlist them, as difflib is slow."""
    wanted = wanted[:100]
    if len(names) > _COMPARED:
        shared = np.zeros(len(names), np.int16)
        for triple in list(dict.fromkeys(wanted[at : at + 3] for at in range(len(wanted))))[:16]:
            shared += np.fromiter((triple in name for name in names), bool, len(names))
        names = [names[index] for index in np.argsort(-shared, kind="stable")[:_COMPARED]]
    names = list(dict.fromkeys(names))
    close = difflib.get_close_matches(wanted, names, n=3, cutoff=0.7)
    containing = [name for name in names if len(wanted) > 2 and wanted in name]
    return list(dict.fromkeys(close + containing))[:3]
