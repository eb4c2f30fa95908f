"""The result of `summarize`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from neoanalytics import limits
from neoanalytics.graph.arrays import Floats, Ints, Objects
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.run import Column, Group, Run
from neoanalytics.results.base import Result
from neoanalytics.views.blocks import Block, Figure, Heading, Table, Text, more
from neoanalytics.words import counted, listing

_LISTED = 30
_STORED_NAMES = 10
_DRAWN_MEMBERS = 200
_DRAWN_EDGES = 6_000
_DRAWN_VALUES = 400_000


@dataclass(frozen=True, eq=False)
class Centroids:
    """The attributes of k supernodes."""

    names: Objects
    means: Floats
    """(k, q) numeric attributes in their own units, NaN where no member has a value."""
    shares: sparse.csr_array
    """(k, b) the share of members with each binary attribute."""


class Centroid(Mapping[str, float]):
    """One row of `Centroids` by name, without NaN and zero shares. It is built on first use."""

    def __init__(self, centroids: Centroids, row: int) -> None:
        self._centroids, self._row = centroids, row

    @cached_property
    def _values(self) -> dict[str, float]:
        means, shares = self._centroids.means[self._row], self._centroids.shares
        known, tags = np.flatnonzero(~np.isnan(means)), slice(*shares.indptr[self._row :][:2])
        names = self._centroids.names[np.concatenate([known, len(means) + shares.indices[tags]])]
        return dict(zip(names, [*means[known].tolist(), *shares.data[tags].tolist()], strict=True))

    def __getitem__(self, name: str) -> float:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return repr(self._values)


@dataclass(frozen=True)
class Supernode:
    """A connected group of nodes that the summary treats as one."""

    name: str
    """Its best-connected member, and how many others it has."""
    label: str
    """The attributes that set it apart from the whole graph; empty if none does."""
    size: int
    members: tuple[str, ...]
    """The best-connected first."""
    centroid: Mapping[str, float]
    """The mean of each numeric attribute, and the share of members with each binary one."""


@dataclass(frozen=True)
class Unmerged:
    """A node that stays alone among unlike neighbours."""

    id: str
    name: str
    contrast: float
    """Its mean squared distance to its neighbours, where that of all edges is 1."""
    attributes: tuple[str, ...]
    """How it differs from them."""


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

    @property
    def title(self) -> str:
        size = counted(len(self._graph.nodes), "node")
        return f"Summary of {size} in {counted(len(self.supernodes), 'supernode')}"

    def fields(self) -> dict[str, Any]:
        names = [name for name in Summary.__annotations__ if not name.startswith("_")]
        return {name: getattr(self, name) for name in names}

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

    def findings(self) -> list[Block]:
        rows = [
            (number, found.size, found.label, listing(self._names(number), 3))
            for number, found in enumerate(self.supernodes[:_LISTED])
        ]
        blocks: list[Block] = [
            Text(self._verdict()),
            Table(("Supernode", "Size", "Stands out by", "Members"), rows),
            *more(len(self.supernodes) - _LISTED),
        ]
        if self.unmerged:
            odd = [(n.name, n.contrast, ", ".join(n.attributes)) for n in self.unmerged]
            blocks.append(Heading("Unmerged among unlike neighbours"))
            blocks.append(Table(("Node", "Contrast", "Differs by"), odd))
        return blocks

    def figures(self) -> list[Block]:
        drawn = self.supernodes[: limits.DRAWN_NODES.value]
        edges, attributes = self._drawn_edges(len(drawn)), self._drawn_attributes(len(drawn))
        odd = {int(self._supernode[self._graph.nodes.find(node.id)]) for node in self.unmerged}
        nodes = [
            {"name": found.name, "label": found.label, "size": found.size, "odd": number in odd}
            | {"members": self._graph.nodes.names[self._members[number][:_DRAWN_MEMBERS]]}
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
        data = {"nodes": nodes, "edges": edges[:_DRAWN_EDGES], "attributes": attributes}
        return [Figure("summary", data | {"directed": self.directed}, caption)]

    def to_run(self) -> Run:
        groups = [
            Group(
                self._members[number],
                {"name": found.name, "label": found.label or None}
                | {"examples": self._names(number)[:_STORED_NAMES]},
            )
            for number, found in enumerate(self.supernodes)
        ]
        column = Column("", np.arange(len(self._supernode)), self._supernode)
        nodes = self._graph.nodes
        return Run("supernode", nodes, [column], "summary", groups, "NA_Supernode", self.superedges)

    def _names(self, number: int) -> list[str]:
        return list(self._graph.nodes.names[self._members[number]])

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
