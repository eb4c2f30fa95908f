"""Finding a node by the name that a user typed, and suggesting what they may have meant."""

import difflib
import unicodedata
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from neoanalytics.errors import InputError, NodeLookupError

if TYPE_CHECKING:
    from neoanalytics.graph.nodes import Nodes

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


def find_node(nodes: "Nodes", text: str) -> int:
    """The one node named `text`: exactly, else ignoring case and accents, by name and then key."""
    matches = np.flatnonzero(nodes.names == text).tolist()
    if not matches:
        wanted = fold(text)
        folded = [fold(name) for name in nodes.names]
        matches = [index for index, name in enumerate(folded) if name == wanted]
        matches = matches or [index for index, key in enumerate(nodes.keys) if fold(key) == wanted]
        if not matches:
            raise NodeLookupError(_no_such_node(nodes, text, folded))
    if len(matches) > 1:
        listed = "".join(f"\n  {_candidate(nodes, index)}" for index in matches[:_LISTED])
        more = f"\n  … and {len(matches) - _LISTED:,} more" if len(matches) > _LISTED else ""
        raise NodeLookupError(
            f"{len(matches):,} nodes are named {text!r}. Give one of these keys:{listed}{more}"
        )
    return int(matches[0])


def unknown(kind: str, given: str, known: Iterable[str]) -> InputError:
    """The error for a label, type or property that the graph lacks, with the nearest ones."""
    names = list(known)
    by_folded = {fold(name): name for name in names}
    near = [by_folded[name] for name in _nearest(fold(given), list(by_folded))]
    if near:
        remedy = f"Did you mean {' or '.join(map(repr, near))}?"
    elif names:
        more = ", …" if len(names) > _LISTED else ""
        remedy = f"Choose from {', '.join(map(repr, names[:_LISTED]))}{more}."
    else:
        remedy = "It has none at all."
    return InputError(f"The graph has no {kind} {given!r}. {remedy}")


def _candidate(nodes: "Nodes", index: int) -> str:
    labels = "".join(f":{label}" for label in nodes.labels_of(index))
    return f"{nodes.keys[index]}  {nodes.names[index]}  {labels}".rstrip()


def _no_such_node(nodes: "Nodes", text: str, folded: list[str]) -> str:
    near = [repr(nodes.names[folded.index(name)]) for name in _nearest(fold(text), folded)]
    remedy = (
        f"Did you mean {' or '.join(near)}?"
        if near
        else "Check the spelling, or say where names are stored with --key or --name-property."
    )
    return f"No node has the key or name {text!r}. {remedy}"


def _nearest(wanted: str, names: list[str]) -> list[str]:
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
