"""The result of `communities`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import sparse

from neoanalytics.analyses.communities.figure import community_map
from neoanalytics.analyses.communities.findings import Teller
from neoanalytics.analyses.communities.method.search import Found
from neoanalytics.analyses.communities.parts import Part, links_between, parts_of
from neoanalytics.findings import Finding
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.run import Column, Group, Run
from neoanalytics.language.words import counted, listing, percent, plural_of
from neoanalytics.on_demand import pd
from neoanalytics.results.base import Result
from neoanalytics.results.traits import in_cell
from neoanalytics.stats.groups import modularity
from neoanalytics.views.blocks import Block, Table, Text, more

_ROWS = 15


@dataclass(frozen=True, kw_only=True, eq=False)
class Communities(Result):
    """A partition of one kind of node."""

    command = "communities"

    communities: tuple[Part, ...]
    """The largest first. Nodes of which nothing is known come last, as `the rest`."""
    modularity: float | None
    """On the projection's links, as `score` has it."""
    significant: bool
    """Whether the graph has more structure than its shuffles."""
    evidence: Mapping[str, Mapping[str, float]]
    """For `links` and `attributes`, each source's weight, from 0 to 1."""
    _graph: AttributedGraph = field(repr=False)
    _found: Found = field(repr=False)
    _between: sparse.csr_array = field(repr=False)

    @classmethod
    def of(
        cls,
        graph: AttributedGraph,
        found: Found,
        relations: list[str],
        parameters: Mapping[str, Any],
        notes: tuple[str, ...],
    ) -> "Communities":
        between, weighed = links_between(graph, found.labels), found.evidence
        properties = [each.words or each.name for each in graph.attributes.encodings]
        if unknown := int(np.count_nonzero(~found.known)):
            where = "the largest community" if found.rest is None else "the rest"
            lost = counted(unknown, graph.nodes.noun())
            notes += (f"With no link and no attribute that counts, and so in {where}: {lost}.",)
        return cls(
            communities=parts_of(graph, found, between),
            modularity=modularity(between.trace(), between.sum(axis=1)) if between.nnz else None,
            significant=(weighed.in_links or weighed.in_properties)
            and len(np.unique(found.labels[found.known])) > 1,
            evidence={
                "links": dict(zip(relations, weighed.relations.tolist(), strict=True)),
                "attributes": dict(zip(properties, weighed.properties.tolist(), strict=True)),
            },
            parameters=parameters,
            notes=notes,
            _graph=graph,
            _found=found,
            _between=between,
        )

    @property
    def title(self) -> str:
        return f"Communities of {counted(len(self._graph.nodes), self._graph.nodes.noun())}"

    def found(self) -> list[Finding]:
        teller = Teller(self._graph, self.communities, self._found, self._between)
        return teller.findings(self.significant, self.modularity or 0)

    def fields(self) -> dict[str, Any]:
        names = ("communities", "modularity", "significant", "evidence")
        return {name: getattr(self, name) for name in names}

    def to_frame(self) -> "pd.DataFrame":
        nodes, rows = self._graph.nodes, np.concatenate([part.rows for part in self.communities])
        labels = self._found.labels[rows]
        names = np.array([part.name for part in self.communities], object)
        columns = {"community": labels, "node": nodes.keys[rows], "name": nodes.names[rows]}
        return pd.DataFrame(columns | {"community_name": names[labels]})

    def blocks(self) -> list[Block]:
        shown, nodes = self.communities[:_ROWS], self._graph.nodes
        columns: dict[str, list[Any]] = {
            "Id": [part.id for part in shown],
            "Size": [part.size for part in shown],
            "Marked by": [
                "no link" if p.id == self._found.rest else in_cell(p.traits) if p.traits else None
                for p in shown
            ],
            "Most typical": [", ".join(nodes.shown(part.rows[:3])) for part in shown],
            "Links inside": [None if p.inside is None else percent(p.inside) for p in shown],
            "Normality": [part.normality for part in shown],
            "Touches": [", ".join(str(t.id) for t in part.touches[:3]) or None for part in shown],
        }
        columns = {k: cells for k, cells in columns.items() if any(c is not None for c in cells)}
        table = Table(list(columns), list(zip(*columns.values(), strict=True)))
        warning: list[Block] = [Text("This split is no better than chance.")]
        blocks = [*warning * (not self.significant), table]
        return [*blocks, *more(len(self.communities) - len(shown)), *self._weights()]

    def figures(self) -> list[Block]:
        return [community_map(self._graph, self.communities, self._between)]

    def to_run(self) -> Run:
        groups = [
            Group(
                part.rows,
                {"name": part.name, "normality": part.normality, "significant": self.significant}
                | {"examples": [each["name"] for each in part.typical]}
                | {"traits": [trait.attribute for trait in part.traits]}
                | {"trait_shares": [trait.share for trait in part.traits]}
                | {"trait_shares_elsewhere": [trait.elsewhere for trait in part.traits]},
            )
            for part in self.communities
        ]
        rows, places = np.arange(len(self._graph.nodes)), np.zeros(len(self._graph.nodes), np.int64)
        for part in self.communities:
            places[part.rows] = np.arange(part.size)
        columns = [Column("", rows, self._found.labels), Column("rank", rows, places + 1)]
        return Run("community", self._graph.nodes, columns, "communities", groups)

    def _weights(self) -> list[Block]:
        weights = {**self.evidence["links"], **self.evidence["attributes"]}
        if len(weights) < 2 or not self.significant:
            return []
        used = [
            listing([name for name in sorted(own, key=lambda name: -own[name]) if own[name]], 4)
            for own in self.evidence.values()
        ]
        text = f"The {plural_of(self._graph.nodes.noun())} are grouped by "
        text += ", and by ".join(filter(None, used)) + "."
        if idle := [name for name, weight in weights.items() if not weight]:
            text += f" Nothing beyond chance comes from {listing(idle, 4)}."
        return [Text(text, faint=True)]
