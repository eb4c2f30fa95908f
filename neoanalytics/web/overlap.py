"""The nodes that reach most nearly the same others as one node: the same products, say."""

from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from neoanalytics import cypher
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.routes import Route, spell_path
from neoanalytics.graph.source import Source
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, noun_of, percent, plural_of
from neoanalytics.methods.projection.paths import arrivals
from neoanalytics.results.base import Result
from neoanalytics.results.claims import Claim
from neoanalytics.results.node_words import some
from neoanalytics.store.proofs import Seen, collect, how_many
from neoanalytics.views.blocks import Block, Table, Text
from neoanalytics.views.text import command_line

_LISTED, _EXAMPLES = 8, 3
_ARROWS = {True: "-[:{}]->", False: "<-[:{}]-", None: "-[:{}]-"}


@dataclass(frozen=True)
class Sharer:
    id: str
    name: str
    shared: int
    theirs: int
    overlap: float
    """Jaccard's index: `shared`, over all that either of the two reaches."""
    examples: str


@dataclass(frozen=True, kw_only=True, eq=False)
class Overlap(Result):
    command = "overlap"

    nodes: tuple[Sharer, ...]
    route: Route | None
    """Of those that link its label's nodes, the one by which it shares the most with others."""
    own: int
    """How many it reaches by that."""
    _table: Nodes = field(repr=False)
    _node: int = field(repr=False)
    _seen: Seen = field(repr=False)

    @property
    def title(self) -> str:
        return f"Who shares most with {self._table.shown([self._node])[0]}"

    @property
    def cypher(self) -> str | None:
        if self.route is None:
            return None
        steps = (_ARROWS[way].format(cypher.name(kind)) for kind, way in self.route.path)
        return cypher.query(
            "explore/overlap",
            named=cypher.is_one_of("n", self._table, [self._node]),
            steps="()".join(steps),
            label=cypher.name(str(self._table.label_of(self._node))),
            end=cypher.name(self.route.end),
            most=str(_LISTED),
        )

    def found(self) -> list[Finding]:
        nodes, claim = self._table, Claim("overlap", self._table)
        name, noun = claim.name(self._node), nodes.noun(np.array([self._node]))
        parameters = dict(self.parameters)
        command = command_line("profile", {"like": parameters.pop("ego")} | parameters)
        if self.route is None:
            said = f"No other {noun} was found to compare with {name} by shared neighbours."
            return [claim.said(said, command=command)]
        best, path, end = nodes.find(self.nodes[0].id), self.route.path, self.route.end

        def reached(start: str) -> str:
            return collect(
                self._seen.paths(start, path, "m", self._seen.labelled("m", end)), "DISTINCT m"
            )

        own = claim.let("reached", reached(claim.node("ego", self._node)))
        theirs = claim.let("theirs", reached(claim.node("other", best)))
        count = counted(claim.figure("neighbours", self.own, f"size({own})"), noun_of(end))
        shared = claim.figure("shared", self.nodes[0].shared, how_many(own, f"n IN {theirs}"))
        said = f"{name} is tied to {count}, and shares {shared:,} with {claim.name(best)}."
        return [claim.said(said, command=command)]

    def fields(self) -> dict[str, Any]:
        return {"route": self.route and str(self.route), "own": self.own, "nodes": self.nodes}

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame(map(asdict, self.nodes), columns=list(Sharer.__annotations__))

    def blocks(self) -> list[Block]:
        if self.route is None:
            return []
        rows = [
            (own.name, f"{own.shared:,} of {own.theirs:,}", percent(own.overlap), own.examples)
            for own in self.nodes
        ]
        nouns, path = plural_of(noun_of(self.route.end)), spell_path(self.route.path)
        return [
            Table(("Node", "Shares", "Overlap", "The rarest that they share"), rows),
            Text(
                f"Overlap: of the {nouns} that either reaches by {path}, those that both do.", True
            ),
        ]


def overlap(source: Source, ego: str, **lens: Any) -> Overlap:
    through = Lens.of(**lens)
    graph = source.typed_graph(through)
    nodes, node = graph.nodes, graph.nodes.find(ego)
    label = nodes.label_of(node)
    peers = np.flatnonzero(nodes.carrying([label or ""]))
    routes = source.subject(label, through).links if label else ()
    telling = {route: _shared_ends(graph, route, node, peers) for route in routes}
    route = max((own for own in routes if telling[own]), key=telling.__getitem__, default=None)
    own, sharers = _sharers(graph, route, node, peers) if route else (0, ())
    return Overlap(
        nodes=sharers,
        route=route,
        own=own,
        parameters={"ego": ego} | through.parameters(),
        notes=("The Cypher leaves the filter out.",) if through.filters else (),
        _table=nodes,
        _node=node,
        _seen=Seen.of(graph),
    )


def _shared_ends(graph: TypedGraph, route: Route, node: int, peers: Ints) -> int:
    """How many of the nodes that `node` reaches are reached by another too."""
    ends = arrivals(graph, route, np.array([node])).indices
    if not len(ends):
        return 0
    return int(np.isin(ends, arrivals(graph, route, peers[peers != node]).indices).sum())


def _sharers(
    graph: TypedGraph, route: Route, node: int, peers: Ints
) -> tuple[int, tuple[Sharer, ...]]:
    reached, nodes, row = arrivals(graph, route, peers), graph.nodes, peers.searchsorted(node)
    ends = np.sort(reached[[row]].indices)
    common = reached[:, ends]
    shared, sizes = np.diff(common.indptr), np.diff(reached.indptr)
    shared[row] = 0
    jaccard = shared / (len(ends) + sizes - shared)
    best = np.lexsort((-shared, -jaccard))[: min(_LISTED, np.count_nonzero(shared))]
    popularity = np.bincount(common.indices, minlength=len(ends))

    def sharer(at: int, name: str) -> Sharer:
        both = np.sort(common[[at]].indices)
        rarest = ends[both[np.argsort(popularity[both], kind="stable")]]
        examples = some(nodes, rarest, len(rarest), _EXAMPLES)
        counts = int(shared[at]), int(sizes[at])
        return Sharer(nodes.keys[peers[at]], name, *counts, float(jaccard[at]), examples)

    return len(ends), tuple(map(sharer, best, nodes.shown(peers[best], labelled=False)))
