"""A claim about one scored community, for `score` and `anomalies`."""

from string import Formatter

from neoanalytics.analyses.score.community import Community
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes
from neoanalytics.language.words import counted
from neoanalytics.results.claims import Claim
from neoanalytics.results.phrases import marked_by
from neoanalytics.store.proofs import Links, rows


class GroupClaim(Claim):
    """`graph` may be a part, if it holds the community. Names come from `nodes`."""

    def __init__(
        self, kind: str, graph: AttributedGraph, nodes: Nodes, community: Community, egonet: bool
    ) -> None:
        super().__init__(kind, nodes)
        self.graph, self.nodes, self.community, self.egonet = graph, nodes, community, egonet
        self.links, places = Links(graph), nodes.find_all(community.members)
        self.members, self.noun = self.group("members", places), nodes.noun(places)
        self._counts: dict[str, str] = {"size": f"size({self.members.variable})"}

    def subject(self) -> str:
        """How a sentence about it starts."""
        size = self._counts["size"]
        if self.egonet:
            ego = self.nodes.find(self.community.id)
            start = f"The group around {self.name(ego)}"
            if self.links.provable:
                size = f"size({self.links.neighbours(self.node('ego', ego))}) + 1"
        else:
            start = f"The community {self.quote(self.community.id)}"
        return f"{start} ({counted(self.figure('size', self.community.size, size), self.noun)})"

    def formula(self, text: str) -> str | None:
        """Cypher for a formula of `{size}`, `{edges}`, `{cut}` and `{outsiders}`.

        Outsiders are the members most of whose links lead out. None if no query gives the links.
        """
        for _, name, _, _ in Formatter().parse(text):
            if name and name not in self._counts:
                if not self.links.provable:
                    return None
                self._counts[name] = self.let(f"all_{name}", self._counting(name))
        return text.format_map(self._counts)

    def _counting(self, name: str) -> str:
        members, inner = self.members.variable, self.members.has("m")
        if name == "outsiders":
            tally = f"WITH n, sum(CASE WHEN {inner} THEN -1 ELSE 1 END) AS x WHERE x > 0"
            return rows(f"{self.links.leaving(members)} {tally}")
        if name == "edges":
            return f"({self.links.ends(members, inner)} / 2)"
        return rows(self.links.leaving(members, f"NOT {inner}"))

    def marks(self, most: int = 2) -> str:
        """What follows `marked by`."""
        return marked_by(self, self.graph, self.members, self.community.traits, self.noun, most)
