"""Which nodes and relationships a projection keeps, with its options checked against a graph."""

from dataclasses import dataclass, field, fields

import numpy as np

from neoanalytics.errors import NodeLookupError
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.finding import candidates
from neoanalytics.graph.lens import Sieve
from neoanalytics.graph.measures import Weight
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.routes import Path, Route, reverse, spell_path

__all__ = ["KeptNodes", "Path", "Scope", "reverse", "spell_path"]

_PROJECTING = "--about, --label, --via or --largest-component"


@dataclass(frozen=True, eq=False)
class Scope:
    """Nodes have any of `labels`. Without labels, they are all those that can end `via`, or all."""

    labels: tuple[str, ...] = ()
    types: tuple[str, ...] | None = None
    """The relationships that are edges themselves. None is all."""
    via: Path = ()
    routes: tuple[Route, ...] = ()
    """With `--about`: the links that are no single relationship."""
    dropped: Nodes | None = None
    """The nodes outside the largest component, if only that is kept."""
    sieve: Sieve = field(default_factory=Sieve)
    """What was left out of the stored graph beforehand."""
    weight: Weight | None = None
    thinned: bool = False
    """Whether some links were dropped for being weak."""


@dataclass(frozen=True, eq=False)
class KeptNodes(Nodes):
    """The nodes of a projection, which can tell a node that was left out from an unknown one."""

    outside: tuple[tuple[Nodes, str], ...] = ()
    """The nodes that were left out, with the options that did it."""

    @classmethod
    def of(cls, inside: Nodes, *outside: tuple[Nodes, str]) -> "KeptNodes":
        columns = {own.name: getattr(inside, own.name) for own in fields(Nodes)}
        return cls(**columns, outside=outside)

    @classmethod
    def split(cls, nodes: Nodes, kept: Bools, options: str = _PROJECTING) -> "KeptNodes":
        """The `kept` ones of `nodes`, which remember the others."""
        earlier = nodes.outside if isinstance(nodes, KeptNodes) else ()
        others = nodes.take(np.flatnonzero(~kept))
        return cls.of(nodes.take(np.flatnonzero(kept)), (others, options), *earlier)

    def take(self, indices: Ints) -> Nodes:
        return Nodes.take(KeptNodes.of(self), indices)

    def find(self, text: object) -> int:
        try:
            return super().find(text)
        except NodeLookupError:
            for nodes, options in () if candidates(self, str(text)) else self.outside:
                if candidates(nodes, str(text)):
                    raise NodeLookupError(
                        f"The node {str(text)!r} is not in the projection. "
                        f"Change {options}, or choose another node."
                    ) from None
            raise
