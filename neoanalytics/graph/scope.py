"""Which nodes and relationships a projection keeps, with its options checked against a graph."""

from dataclasses import dataclass, fields

from neoanalytics.errors import NodeLookupError
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.finding import candidates
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.routes import Path, reverse, spell_path

__all__ = ["KeptNodes", "Path", "Scope", "reverse", "spell_path"]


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
    remedy: str = "Change --about, --label, --via or --largest-component"

    @classmethod
    def of(cls, inside: Nodes, outside: Nodes | None, remedy: str | None = None) -> "KeptNodes":
        columns = {field.name: getattr(inside, field.name) for field in fields(Nodes)}
        return cls(**columns, outside=outside, remedy=remedy or cls.remedy)

    def take(self, indices: Ints) -> Nodes:
        return Nodes.take(KeptNodes.of(self, None), indices)

    def find(self, text: object) -> int:
        try:
            return super().find(text)
        except NodeLookupError:
            name = str(text)
            if self.outside is None or candidates(self, name) or not candidates(self.outside, name):
                raise
        raise NodeLookupError(
            f"The node {name!r} is not in the projection. {self.remedy}, or choose another node."
        )
