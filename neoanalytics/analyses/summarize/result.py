"""The result of `summarize`."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from neoanalytics import limits
from neoanalytics.analyses.summarize.findings import Teller
from neoanalytics.analyses.summarize.parts import Centroid, Centroids, Supernode, Unmerged
from neoanalytics.errors import InputError
from neoanalytics.findings import Finding
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.run import Column, Group, Run
from neoanalytics.language.words import counted
from neoanalytics.results.base import Result
from neoanalytics.results.node_words import some
from neoanalytics.results.traits import in_cell
from neoanalytics.views.blocks import Block, Figure, Heading, Table, Text, more

__all__ = ["Centroid", "Centroids", "Summary", "Supernode", "Unmerged"]

_LISTED = 15
_STORED_NAMES = 10
_DRAWN_MEMBERS = 200
_DRAWN_EDGES = 6_000
_DRAWN_VALUES = 400_000


@dataclass(frozen=True, kw_only=True, eq=False)
class Summary(Result):
    """A smaller graph of supernodes with the diffusion and the attributes of the original."""

    command = "summarize"

    distance: float
    """D, the mean of the next two. 0 is perfect."""
    structural_distance: float
    attribute_distance: float
    eigenvalue: float
    summary_eigenvalue: float
    entropy: float
    """The mean entropy of a supernode's attributes, in bits."""
    history: tuple[float, ...]
    """D after the initial merging, and after each improvement."""
    directed: bool
    supernodes: tuple[Supernode, ...]
    """The largest first."""
    superedges: tuple[tuple[int, int, float], ...]
    """From and to as places in `supernodes`, and the weight. Each direction stands alone."""
    merges: tuple[tuple[str, str], ...]
    """Edges of the graph. Merging their ends' supernodes in this order gives `superedges`."""
    unmerged: tuple[Unmerged, ...]
    _graph: AttributedGraph = field(repr=False)
    _members: Sequence[Ints] = field(repr=False)
    _supernode: Ints = field(repr=False)
    _centroids: Centroids = field(repr=False)
    _rates: sparse.csr_array = field(repr=False)
    _tied: int = field(repr=False)
    """How many other unmerged nodes, listed or not, have the contrast of the first."""

    @cached_property
    def rates(self) -> tuple[tuple[int, int, float], ...]:
        """From and to as in `superedges`, and the sum of the probabilities between their members.

        A supernode also has a rate to itself. Simulate on these: the weights fade at each merge.
        """
        arcs = self._rates.tocoo()
        return tuple(zip(arcs.row.tolist(), arcs.col.tolist(), arcs.data.tolist(), strict=True))

    def spread(self, start: str | Sequence[str], simulations: int = 2_000, seed: int = 0) -> float:
        """How many nodes a cascade from the nodes `start` reaches, themselves included.

        It is the mean of `simulations` cascades on the summary's `rates` alone.

        >>> import networkx as nx, neoanalytics as na
        >>> karate = na.from_networkx(nx.karate_club_graph())
        >>> summary = karate.summarize(supernodes=20, probability=0.1, sweeps=5)
        >>> summary.spread("33") > summary.spread("11")  # of 17 friends, and of one
        True
        """
        from neoanalytics.analyses.summarize.method.rates import spreads

        if simulations < 1:
            raise InputError(f"simulations is {simulations}. Give 1 or more.")
        nodes = np.unique(self._graph.nodes.find_all([start] if isinstance(start, str) else start))
        sizes, starts = np.bincount(self._supernode), self._supernode[nodes][None]
        return float(spreads(self._rates, sizes, starts, simulations, seed)[0])

    @property
    def title(self) -> str:
        size = counted(len(self._graph.nodes), self._graph.nodes.noun())
        return f"Summary of {size} in {counted(len(self.supernodes), 'supernode')}"

    def fields(self) -> dict[str, Any]:
        names = [name for name in Summary.__annotations__ if not name.startswith("_")]
        return {name: getattr(self, name) for name in [*names, "rates"]}

    def to_frame(self) -> pd.DataFrame:
        """One row for each node, with its supernode."""
        rows = np.concatenate(self._members)
        numbers, nodes = self._supernode[rows], self._graph.nodes
        return pd.DataFrame(
            {
                "id": nodes.keys[rows],
                "name": nodes.names[rows],
                "supernode": numbers,
                "size": np.bincount(numbers)[numbers],
                "label": [self.supernodes[number].label for number in numbers.tolist()],
            }
        )

    def found(self) -> list[Finding]:
        teller = Teller(self._graph, self.supernodes, self._members, self._supernode)
        return teller.findings(1 - self.attribute_distance, self.unmerged, self._tied)

    def blocks(self) -> list[Block]:
        nodes = self._graph.nodes
        rows = [
            (
                number,
                found.size,
                some(nodes, self._members[number], found.size, 2),
                self._marks(number),
            )
            for number, found in enumerate(self.supernodes[:_LISTED])
        ]
        blocks: list[Block] = [
            Table(("Supernode", "Size", "Members", "Stands out by"), rows),
            *more(len(self.supernodes) - _LISTED),
        ]
        if self.unmerged:
            names = nodes.shown(nodes.find_all(node.id for node in self.unmerged))
            odd = [
                (name, n.contrast, "; ".join(n.phrases))
                for name, n in zip(names, self.unmerged, strict=True)
            ]
            blocks.append(Heading("Unmerged among unlike neighbours"))
            blocks.append(Table(("Node", "Contrast", "Differs by"), odd))
        return [*blocks, Text(self._verdict(), faint=True)]

    def figures(self) -> list[Block]:
        drawn = self.supernodes[: limits.DRAWN_NODES.value]
        edges, attributes = self._drawn_edges(len(drawn)), self._drawn_attributes(len(drawn))
        odd = {int(self._supernode[self._graph.nodes.find(node.id)]) for node in self.unmerged}
        nodes = [
            {
                "name": found.name,
                "label": self._marks(number),
                "size": found.size,
                "odd": number in odd,
            }
            | {"members": self._graph.nodes.shown(self._members[number][:_DRAWN_MEMBERS])}
            for number, found in enumerate(drawn)
        ]
        caption = "Area shows members, and width the edges between two supernodes."
        if odd:
            caption += " A ring marks a node that stays unmerged among unlike neighbours."
        if len(drawn) < len(self.supernodes):
            caption += f" Only the {len(drawn):,} largest are drawn: ask for fewer --supernodes."
        if len(edges) > _DRAWN_EDGES:
            caption += f" Only the {_DRAWN_EDGES:,} widest superedges are drawn."
        if len(attributes) < len(self._centroids.names):
            caption += f" Colours offer the {len(attributes):,} commonest attributes."
        colour = self._telling([attribute["name"] for attribute in attributes])
        data = {"nodes": nodes, "edges": edges[:_DRAWN_EDGES], "attributes": attributes}
        return [Figure("summary", data | {"directed": self.directed, "colour": colour}, caption)]

    def to_run(self) -> Run:
        nodes, inner = self._graph.nodes, self._rates.diagonal().tolist()
        groups = [
            Group(
                rows,
                {"name": found.name, "label": found.label or None, "inner_rate": rate}
                | {"examples": list(nodes.names[rows[:_STORED_NAMES]])},
            )
            for found, rows, rate in zip(self.supernodes, self._members, inner, strict=True)
        ]
        column = Column("", np.arange(len(self._supernode)), self._supernode)
        rates = [rate for start, end, rate in self.rates if start != end]
        return Run(
            "supernode", nodes, [column], "summary", groups, "NA_Supernode", self.superedges, rates
        )

    def _marks(self, number: int) -> str:
        traits = self.supernodes[number].traits
        return in_cell(traits) if traits else ""

    def _telling(self, offered: list[str]) -> int:
        """The place in `offered` of the attribute that marks the largest supernodes most often."""
        marks = Counter(
            self._centroids.names[trait.attribute]
            for found in self.supernodes[:_LISTED]
            for trait in found.evidence
        )
        return next((offered.index(name) for name, _ in marks.most_common() if name in offered), 0)

    def _verdict(self) -> str:
        text = (
            f"Distance {self.distance:.3f}. The leading eigenvalue goes from {self.eigenvalue:.3g} "
            f"to {self.summary_eigenvalue:.3g} (structural distance {self.structural_distance:.3f})"
        )
        if not len(self._centroids.names):
            return text + "."
        return (
            f"{text}, and supernodes keep {1 - self.attribute_distance:.0%} of the attributes' "
            f"variance (attribute distance {self.attribute_distance:.3f})."
        )

    def _drawn_edges(self, count: int) -> list[tuple[int, int, float, int]]:
        """Superedges among the first supernodes with their number of edges, the most first."""
        arcs = (self._graph.arcs if self.directed else self._graph.adjacency).tocoo()
        places = self._supernode[arcs.row], self._supernode[arcs.col]
        between = sparse.csr_array((np.ones(arcs.nnz, np.int64), places)).todok()
        edges = [
            (start, end, weight, int(between[start, end]))
            for start, end, weight in self.superedges
            if max(start, end) < count and (self.directed or start < end)
        ]
        return sorted(edges, key=lambda edge: -edge[3])

    def _drawn_attributes(self, count: int) -> list[dict[str, Any]]:
        """Each attribute's values in the first supernodes: numbers, then tags by frequency."""
        names, means = self._centroids.names, self._centroids.means[:count]
        shares, numbers = self._centroids.shares[:count].tocsc(), means.shape[1]
        order = np.argsort(-self._graph.attributes.frequency, kind="stable")
        cost = np.concatenate([np.full(numbers, count), np.diff(shares.indptr)[order] + 10])
        room = int(np.searchsorted(np.cumsum(cost), _DRAWN_VALUES, side="right"))
        drawn: list[dict[str, Any]] = [
            {"name": names[at], "values": means[:, at], "kind": self._graph.attributes.kind_of(at)}
            for at in range(min(numbers, room))
        ]
        for tag in order[: max(room - numbers, 0)].tolist():
            entries = slice(*shares.indptr[tag : tag + 2])
            values = {"holders": shares.indices[entries], "values": shares.data[entries].round(4)}
            drawn.append({"name": names[numbers + tag]} | values)
        return drawn
