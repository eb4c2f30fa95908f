"""`score` and `anomalies`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Unpack

import numpy as np

from neoanalytics.analyses.base import Analyses, first, require
from neoanalytics.analyses.groups import Given, Groups, Listing, as_parameter
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection, ProjectionOptions
from neoanalytics.graph.source import Source, Surroundings
from neoanalytics.methods.communities import ranking
from neoanalytics.methods.communities.parts import Part, Parts, Reader
from neoanalytics.results.anomalies import Anomalies, Standing
from neoanalytics.results.communities import Community, Partition, Scores
from neoanalytics.results.community_figure import MOST_DRAWN
from neoanalytics.words import counted

if TYPE_CHECKING:
    from neoanalytics.methods.communities.batches import Scoring

Norm = Literal["l1", "l2", "top-k"]
Egos = str | Sequence[str] | None

_FEW_NODES = 2_000
"""Up to this many members, only they and their boundary are read."""
_SMALLEST_EGONET = 3


class CommunityAnalyses(Analyses):
    def score(
        self,
        *,
        communities: "Given | None" = None,
        by: str | None = None,
        ego: Egos = None,
        norm: Norm = "l2",
        k: int = 3,
        peers: bool = False,
        **projection: Unpack[ProjectionOptions],
    ) -> Scores:
        """How good some communities are, and which attributes make them so.

        Give `communities` (a file or DataFrame with the columns `community` and `node`, or a
        mapping from names to members), a node property to group `by`, or one or more `ego`.
        `norm` shapes the focus: one attribute (`l1`), all that help (`l2`) or the best `k`.
        With `peers`, OddBall compares with every egonet instead of with the other communities.
        """
        from neoanalytics.methods.communities.scores import modularity

        request = _Request(self._source, Projection.of(**projection), communities, by, ego, norm, k)
        require(
            request.named > 0, "Say what to score: --communities FILE, --by PROP or --ego NODE."
        )
        groups, scoring = request.prepare(whole=peers)
        columns, explanations = scoring.explained(groups.keys)
        part = scoring.part(groups.keys)
        graph, law = part.graph, columns
        if peers:
            everyone = Groups.of_egos(graph.nodes.keys)
            law = request.scoring(part, everyone).scores(everyone.keys)
        expected = ranking.expected_edges(columns["size"], law)
        columns["oddball"] = ranking.oddball(columns["edges"], expected)
        partition = None
        if groups.partition(graph.node_count):
            link_error = float(columns["link_error"].sum())
            partition = Partition(link_error, modularity(columns, graph.edge_count))
        unfitted = "OddBall needs five communities to compare. --peers compares with all egonets."
        return Scores(
            communities=Community.many(
                groups.ids, request.names(groups, graph.nodes), columns, explanations
            ),
            partition=partition,
            parameters=request.parameters() | ({"peers": True} if peers else {}),
            notes=request.notes(groups, graph) + (unfitted,) * bool(np.isnan(expected).all()),
            _egonets=groups.egonets,
            _graph=graph,
        )

    def anomalies(
        self,
        *,
        communities: "Given | None" = None,
        by: str | None = None,
        ego: Egos = None,
        rank: str = "normality",
        top: int = 20,
        min_size: int | None = None,
        norm: Norm = "l2",
        k: int = 3,
        scheduler: str | None = None,
        **projection: Unpack[ProjectionOptions],
    ) -> Anomalies:
        """The `top` worst egonets, or communities given as for `score`, each with its reason.

        `rank` is `normality`, `combined` or any other score. Communities below `min_size` are
        left out: by default, egonets of fewer than 3 nodes. With `scheduler`, the workers of that
        Dask cluster read and score the communities, and this process never holds the graph.
        """
        measure, shown = _measure(rank), first(top)
        request = _Request(
            self._source, Projection.of(**projection), communities, by, ego, norm, k, scheduler
        )
        groups, scoring = request.prepare()
        smallest = min_size if min_size is not None else 1 if request.named else _SMALLEST_EGONET
        columns = scoring.scores(groups.keys)
        kept = np.flatnonzero(columns["size"] >= smallest)
        require(len(kept) > 0, f"No community has {smallest:,} members. Lower --min-size.")
        standing = Standing.of({name: values[kept] for name, values in columns.items()}, measure)
        ranked = [groups.keys[place] for place in kept[standing.order]]
        ids = [groups.ids[place] for place in kept[standing.order]]
        _, explanations = scoring.explained(ranked[shown])
        graph = scoring.part(ranked[shown][:MOST_DRAWN]).graph
        nodes = graph.nodes if scheduler is None else request.nodes
        listed = Groups(ids[shown], ranked[shown], groups.egonets)
        small = f"Left out for having fewer than {smallest:,} members: "
        small += f"{counted(len(groups.ids) - len(kept), 'community', 'communities')}."
        options = {"rank": measure.replace("_", "-"), "top": top, "min_size": smallest}
        return Anomalies(
            communities=standing.anomalies(listed.ids, request.names(listed, nodes), explanations),
            rank=measure,
            ranked=len(kept),
            parameters=request.parameters() | options,
            notes=request.notes(groups, graph) + (small,) * (len(kept) < len(groups.ids)),
            _egonets=groups.egonets,
            _graph=graph,
            _nodes=nodes,
            _ids=ids,
            _keys=ranked,
            _standing=standing,
        )


@dataclass(frozen=True, eq=False)
class _Request:
    """The options that both commands share, and the least reading that they allow."""

    source: Source
    projection: Projection
    communities: "Given | None"
    by: str | None
    ego: Egos
    norm: Norm
    k: int
    scheduler: str | None = None

    def __post_init__(self) -> None:
        require(self.named <= 1, "Give only one of --communities, --by and --ego.")
        norms = ("l1", "l2", "top-k")
        require(self.norm in norms, f"--norm is {self.norm!r}. Choose {', '.join(norms)}.")
        require(self.k >= 1, f"--k is {self.k}. Give the number of attributes, at least 1.")

    @property
    def named(self) -> int:
        """In how many ways communities were given."""
        return (self.communities is not None) + (self.by is not None) + bool(self.egos)

    @cached_property
    def egos(self) -> list[str]:
        if isinstance(self.ego, str) or not isinstance(self.ego, Iterable):
            return [] if self.ego is None else [str(self.ego)]
        return [str(ego) for ego in self.ego]

    @property
    def ignored(self) -> str | None:
        return None if self.by in self.projection.attribute else self.by

    @cached_property
    def graph(self) -> AttributedGraph:
        return self.source.attributed_graph(self.projection)

    @cached_property
    def surroundings(self) -> Surroundings:
        return self.source.surroundings(self.projection)

    @cached_property
    def nodes(self) -> Nodes:
        return self.graph.nodes if self.scheduler is None else self.surroundings.nodes()

    def prepare(self, whole: bool = False) -> tuple[Groups, "Scoring"]:
        """The communities, and what scores them."""
        listing = None if self.communities is None else Listing.read(self.communities)
        groups = None if whole or self.scheduler is not None else self._few(listing)
        if groups is not None:
            return groups, self.scoring(Parts(self.surroundings), groups).held(groups.keys)
        groups = self._many(listing)
        if self.scheduler is None:
            return groups, self.scoring(Part(self.graph, self.ignored), groups)
        return groups, self.scoring(Parts(self.surroundings, self.ignored), groups)

    def scoring(self, reader: Reader, groups: Groups) -> "Scoring":
        from neoanalytics.methods.communities.batches import Scoring

        return Scoring(reader, groups.egonets, self.norm, self.k, self.scheduler)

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
        if self.by is not None:
            return Groups.by_property(self.source, nodes, self.by)
        return Groups.of_egos(nodes.keys_at(nodes.find_all(self.egos)) or nodes.keys)

    def names(self, groups: Groups, nodes: Nodes) -> Sequence[str]:
        return [nodes.name_of(key) for key in groups.ids] if groups.egonets else groups.ids

    def notes(self, groups: Groups, graph: AttributedGraph) -> tuple[str, ...]:
        own = []
        if self.ignored is not None:
            own.append(f"{self.by} defines the communities, so it is not one of their attributes.")
        if self.projection.weight:
            own.append("These scores count edges, so they ignore --weight.")
        return (*graph.notes, *groups.notes, *own)

    def parameters(self) -> dict[str, Any]:
        given = {"communities": as_parameter(self.communities), "by": self.by, "ego": self.egos}
        named = {name: value for name, value in given.items() if value}
        return named | {"norm": self.norm, "k": self.k} | self.projection.parameters()


def _measure(rank: str) -> str:
    measure = rank.lower().replace("-", "_")
    known = ", ".join(ranking.WORSE_IF_LARGER).replace("_", "-")
    require(measure in ranking.WORSE_IF_LARGER, f"There is no --rank {rank!r}. Choose {known}.")
    return measure
