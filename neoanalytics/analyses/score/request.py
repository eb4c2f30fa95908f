"""Reading the communities that `score` and `anomalies` are asked about."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from neoanalytics.analyses.score.method.batches import Scoring
from neoanalytics.analyses.score.options import WithGroups
from neoanalytics.analyses.shared.base import projection_of, require
from neoanalytics.analyses.shared.groups import Groups, Listing, as_parameter
from neoanalytics.errors import LimitError
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.source import Source, Surroundings
from neoanalytics.methods.groups.parts import Part, Parts, Reader
from neoanalytics.methods.projection.parts import HeldSurroundings

_FEW_NODES = 2_000
"""Up to this many members, only they and their boundary are read."""
_SMALL_GRAPH = 200_000
"""Up to this many nodes and edges, the rest is read too, to draw random groups from."""


@dataclass(frozen=True, eq=False)
class Request:
    """The options that both commands share, and the least reading that they allow."""

    source: Source
    asked: WithGroups
    scheduler: str | None = None

    def __post_init__(self) -> None:
        require(self.named <= 1, "Give only one of --communities, --by and --ego.")

    @cached_property
    def projection(self) -> Projection:
        return projection_of(self.asked, counts_links=True)

    @property
    def named(self) -> int:
        """In how many ways communities were given."""
        return (self.asked.communities is not None) + (self.asked.by is not None) + bool(self.egos)

    @cached_property
    def egos(self) -> list[str]:
        if isinstance(self.asked.ego, str) or not isinstance(self.asked.ego, Iterable):
            return [] if self.asked.ego is None else [str(self.asked.ego)]
        return [str(ego) for ego in self.asked.ego]

    @property
    def ignored(self) -> str | None:
        return None if self.asked.by in self.projection.attribute else self.asked.by

    @cached_property
    def graph(self) -> AttributedGraph:
        return self.source.attributed_graph(self.projection)

    @cached_property
    def surroundings(self) -> Surroundings:
        return self.source.surroundings(self.projection)

    @cached_property
    def in_parts(self) -> bool:
        """Whether a cluster's workers must each read their own part from the database."""
        return self.scheduler is not None and not self.source.spreads_whole(self.projection)

    @cached_property
    def nodes(self) -> Nodes:
        return self.surroundings.nodes() if self.in_parts else self.graph.nodes

    def prepare(self, whole: bool = False) -> tuple[Groups, Scoring]:
        """The communities, and what scores them."""
        listing = None if self.asked.communities is None else Listing.read(self.asked.communities)
        groups = None if whole or self.scheduler is not None else self._few(listing)
        if groups is not None:
            return groups, self.scoring(Parts(self.surroundings), groups).held(groups.keys)
        groups = self._many(listing)
        if not self.in_parts:
            return groups, self.scoring(Part(self.graph, self.ignored), groups)
        return groups, self.scoring(Parts(self.surroundings, self.ignored), groups)

    def scoring(self, reader: Reader, groups: Groups) -> Scoring:
        return Scoring(reader, groups.egonets, self.asked.norm, self.asked.k, self.scheduler)

    def whole(self, part: Part) -> Part | None:
        """The whole graph, if it is at hand or quickly read."""
        if part.is_whole:
            return part
        surroundings = self.surroundings
        if isinstance(surroundings, HeldSurroundings):
            return Part(surroundings.graph)
        if part.graph.node_count + part.graph.edge_count > _SMALL_GRAPH:
            return None
        try:
            return Parts(surroundings).around(surroundings.nodes().keys.tolist(), 1)
        except LimitError:
            return None

    def _few(self, listing: Listing | None) -> Groups | None:
        if self.egos:
            return Groups.of_egos(self.surroundings.locate(self.egos))
        if listing is None or len(listing.nodes) > _FEW_NODES:
            return None
        keys = listing.located(listing.nodes, self.surroundings)
        return Groups.of_pairs(zip(listing.ids(), keys, strict=True), listing.notes)

    def _many(self, listing: Listing | None) -> Groups:
        nodes = self.nodes
        if listing is not None:
            keys = listing.keys(listing.nodes, nodes)
            return Groups.of_pairs(zip(listing.ids(), keys, strict=True), listing.notes)
        if self.asked.by is not None:
            return Groups.by_property(self.source, nodes, self.asked.by)
        return Groups.of_egos(nodes.keys_at(nodes.find_all(self.egos)) or nodes.keys)

    def names(self, groups: Groups, nodes: Nodes) -> Sequence[str]:
        return [nodes.name_of(key) for key in groups.ids] if groups.egonets else groups.ids

    def labels(self, groups: Groups, nodes: Nodes) -> Sequence[str | None]:
        return [nodes.label_of(nodes.find(key)) if groups.egonets else None for key in groups.ids]

    def notes(self, groups: Groups, graph: AttributedGraph) -> tuple[str, ...]:
        own = []
        if self.ignored is not None:
            own.append(
                f"{self.asked.by} defines the communities, so it is not one of their attributes."
            )
        return (*graph.notes, *groups.notes, *own)

    def parameters(self, **settled: Any) -> dict[str, Any]:
        communities = as_parameter(self.asked.communities)
        own = self.asked.parameters(communities=communities, ego=self.egos, **settled)
        return own | self.projection.parameters()
