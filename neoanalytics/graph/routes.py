"""Relation sequences, alone and with the label at which they end."""

from dataclasses import dataclass

Path = tuple[tuple[str, bool | None], ...]
"""A relation sequence: each step's type, and whether it goes forwards. None is either way."""


def reverse(path: Path) -> Path:
    """The same path, walked from its other end."""
    return tuple((kind, None if way is None else not way) for kind, way in path[::-1])


def spell_path(path: Path) -> str:
    """A path as users write it.

    >>> spell_path((("ACTED_IN", True), ("DIRECTED", False)))
    'ACTED_IN,~DIRECTED'
    """
    return ",".join(f"~{kind}" if way is False else kind for kind, way in path)


def pattern_of(path: Path) -> str:
    """A path as a sentence shows it.

    >>> pattern_of((("ACTED_IN", True), ("DIRECTED", False)))
    '–ACTED_IN→ node ←DIRECTED– node'
    """
    arrows = {True: "–{}→", False: "←{}–", None: "–{}–"}
    return " ".join(f"{arrows[way].format(kind)} node" for kind, way in path)


@dataclass(frozen=True)
class Route:
    """A way from a subject to the nodes of one label, or to one property of theirs."""

    path: Path
    end: str
    property: str | None = None

    def __str__(self) -> str:
        """As the model file has it: `PURCHASED,ORDERS:Product`, or `ACTED_IN:Movie.genres`."""
        ending = "" if self.property is None else f".{self.property}"
        return f"{spell_path(self.path)}:{self.end}{ending}"
