"""Which nodes and relationships a projection keeps, with its options checked against a graph."""

from dataclasses import dataclass, fields

from neoanalytics.errors import NodeLookupError
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.lookup import fold
from neoanalytics.graph.nodes import Nodes

Path = tuple[tuple[str, bool], ...]
"""A relation sequence: each step's type, and whether it goes forwards."""


def reverse(path: Path) -> Path:
    """The same path, walked from its other end."""
    return tuple((kind, not forwards) for kind, forwards in path[::-1])


def spell_path(path: Path) -> str:
    """A path as users write it.

    >>> spell_path((("ACTED_IN", True), ("DIRECTED", False)))
    'ACTED_IN,~DIRECTED'
    """
    return ",".join(kind if forwards else f"~{kind}" for kind, forwards in path)


@dataclass(frozen=True, eq=False)
class Scope:
    """Nodes have any of `labels`. Without labels, they are all those that can end `via`, or all."""

    labels: tuple[str, ...] = ()
    types: tuple[str, ...] | None = None
    """The relationships that are edges themselves. None is all."""
    via: Path = ()
    dropped: Nodes | None = None
    """The nodes outside the largest component, if only that is kept."""


@dataclass(frozen=True, eq=False)
class KeptNodes(Nodes):
    """The nodes of a projection, which can tell a node that was left out from an unknown one."""

    outside: Nodes | None = None

    @classmethod
    def of(cls, inside: Nodes, outside: Nodes | None) -> "KeptNodes":
        columns = {field.name: getattr(inside, field.name) for field in fields(Nodes)}
        return cls(**columns, outside=outside)

    def take(self, indices: Ints) -> Nodes:
        return Nodes.take(KeptNodes.of(self, None), indices)

    def find(self, text: object) -> int:
        try:
            return super().find(text)
        except NodeLookupError:
            if self.outside is None or _matches(self, text) or not _matches(self.outside, text):
                raise
        raise NodeLookupError(
            f"The node {str(text)!r} is not in the projection. "
            "Change --label, --via or --largest-component, or choose another node."
        )


def _matches(nodes: Nodes, text: object) -> bool:
    wanted = fold(str(text))
    return any(fold(name) == wanted for names in (nodes.names, nodes.keys) for name in names)
