"""The records that a summary is made of."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from neoanalytics.graph.arrays import Floats, Ints, Objects
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.attributes import Attributes
from neoanalytics.results.traits import Trait

if TYPE_CHECKING:
    from neoanalytics.methods.traits import Found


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
    """Its `traits` in short, as `town=west, high age`; empty if it has none."""
    size: int
    members: tuple[str, ...]
    """The best-connected first."""
    centroid: Mapping[str, float]
    """The mean of each numeric attribute, and the share of members with each binary one."""
    traits: tuple[Trait, ...] = ()
    """What is common among its members and rare among comparable nodes, the most telling first."""
    evidence: Sequence["Found"] = field(default=(), repr=False, compare=False)
    """The counts behind `traits`, and not in JSON."""

    @classmethod
    def of(
        cls, graph: AttributedGraph, rows: Ints, centroid: Centroid, found: Sequence["Found"]
    ) -> "Supernode":
        attributes, keys = graph.attributes, graph.nodes.keys_at(rows)
        traits = tuple(Trait.of(attributes, trait) for trait in found)
        label = _label(attributes, found)
        return cls(graph.caption(rows), label, len(rows), keys, centroid, traits, found)


@dataclass(frozen=True)
class Unmerged:
    """A node that stays alone among unlike neighbours."""

    id: str
    name: str
    contrast: float
    """Its mean squared distance to its neighbours, where that of all edges is 1."""
    attributes: tuple[str, ...]
    """How it differs from them."""
    label: str | None = None
    phrases: tuple[str, ...] = field(default=(), repr=False)
    """`attributes` in words, and not in JSON."""
    columns: tuple[int, ...] = field(default=(), repr=False, compare=False)
    """The places of `attributes` among those of the graph, and not in JSON."""

    @classmethod
    def of(
        cls,
        graph: AttributedGraph,
        node: int,
        contrast: float,
        differences: Sequence[tuple[int, bool]],
    ) -> "Unmerged":
        nodes, attributes = graph.nodes, graph.attributes
        signed = [(_sign(attributes, at, more), at) for at, more in differences]
        names = tuple(sign + attributes.names[at] for sign, at in signed)
        phrases = tuple(sign + attributes.phrase(at) for sign, at in signed)
        label, columns = nodes.label_of(node), tuple(at for at, _ in differences)
        return cls(nodes.keys[node], nodes.names[node], contrast, names, label, phrases, columns)


def _label(attributes: Attributes, found: Sequence["Found"]) -> str:
    words = []
    for trait in sorted(found, key=lambda trait: trait.attribute < attributes.numeric_count):
        at, sign = trait.attribute, ""
        if at < attributes.numeric_count:
            middle = (trait.low + trait.high) / 2  # infinite if the range is open
            sign = _sign(attributes, at, middle > attributes.mean[at])
            if (
                np.isfinite(middle)
                and abs(middle - attributes.mean[at]) < attributes.deviation[at] / 4
            ):
                sign = "middling "
        words.append(sign + attributes.names[at])
    return ", ".join(words)


def _sign(attributes: Attributes, attribute: int, more: bool) -> str:
    if attribute < attributes.numeric_count:
        return "high " if more else "low "
    return "" if more else "no "
