"""The arcs along which `influence` simulates, as Cypher for the queries of its findings."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from neoanalytics import cypher
from neoanalytics.analyses.influence.reading import Channels
from neoanalytics.graph.arrays import Floats
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.attributes import Attributes
from neoanalytics.store import conditions, expressions
from neoanalytics.store.proofs import Links, Seen


@dataclass(frozen=True, eq=False)
class Arcs(Links):
    """A projection without attributes, whose `arcs` are the chances of passing something on."""

    both_ways: bool
    symmetric: tuple[str, ...]
    doubted: tuple[str, ...]
    topics: str | None
    shared: tuple[int, ...]
    """The topics that the content has a share of."""
    others_pass: bool
    """Whether a relationship without `topics` passes anything on."""

    @classmethod
    def of(
        cls,
        channels: Channels,
        chances: sparse.csr_array,
        both_ways: bool,
        topics: str | None,
        mix: Floats,
        others_pass: bool,
    ) -> "Arcs":
        nodes, size = channels.nodes, len(channels.nodes)
        attributes, degrees = Attributes.of([], np.empty((size, 0))), np.diff(chances.indptr)
        graph = AttributedGraph(
            nodes, chances, chances, attributes, degrees, chances.nnz, size, scope=channels.scope
        )
        types, shared = (channels.symmetric, channels.doubted), np.flatnonzero(mix).tolist()
        return cls(graph, both_ways, *types, topics, tuple(shared), others_pass)

    def neighbours(self, start: str) -> str:
        """The list of the nodes that `start` can pass something on to. It needs `provable`."""
        if self.both_ways and self.topics is None:
            return super().neighbours(start)
        scope, seen, end, tie = self.graph.scope, Seen.of(self.graph), f"{start}_to", f"{start}_tie"
        tests = [f"{end} <> {start}", conditions.in_scope(scope, end)]
        branches = [seen.paths(start, route.path, end, *tests) for route in scope.routes]
        if scope.types != ():
            kinds = f"{tie}{expressions.types_of(scope.types)}" if scope.types else None
            own = kinds, self._passes(tie), self._leads(start, tie, end)
            branches.append(seen.ties(start, end, *own, *tests, relationship=tie))
        return f"COLLECT {{ {' UNION '.join(f'{own} RETURN DISTINCT {end}' for own in branches)} }}"

    def _passes(self, tie: str) -> str | None:
        if self.topics is None:
            return None
        chances = f"([] + {tie}.{cypher.name(self.topics)})"
        above = " OR ".join(f"{chances}[{topic}] > 0" for topic in self.shared)
        return f"coalesce({above}, {cypher.literal(self.others_pass)})"

    def _leads(self, start: str, tie: str, end: str) -> str | None:
        """A symmetric type also leads backwards, unless that way is stored with its own chances."""
        forwards = f"startNode({tie}) = {start}"
        if self.both_ways or not self.symmetric:
            return None if self.both_ways else forwards
        backwards = f"{tie}{expressions.types_of(self.symmetric)}"
        if self.topics is not None:
            answer = f"MATCH ({start})-[r_back]->({end}) WHERE type(r_back) = type({tie})"
            if kept := conditions.keeps(self.graph.scope.sieve, "r_back"):
                answer += f" AND {kept}"
            if not self.others_pass:
                answer += f" AND r_back.{cypher.name(self.topics)} IS NOT NULL"
            backwards += f" AND NOT EXISTS {{ {answer} }}"
        return f"({forwards} OR ({backwards}))"
