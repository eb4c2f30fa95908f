"""The communities of a partition, each with what explains it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from neoanalytics.analyses.communities.method.search import Found
from neoanalytics.graph.arrays import Floats, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.methods.traits import find_traits
from neoanalytics.results.node_words import some
from neoanalytics.results.traits import Trait, group_name, named
from neoanalytics.stats.groups import membership

_TYPICAL, _TOUCHED = 5, 5
REST = "the rest"


@dataclass(frozen=True)
class Touch:
    """Another community, and the links to it."""

    id: int
    links: int


@dataclass(frozen=True)
class Part:
    """One community. Its `id` is its place, from the largest."""

    id: int
    name: str
    size: int
    members: tuple[str, ...]
    """The most typical first."""
    typical: tuple[dict[str, str | None], ...]
    """The `id`, `name` and `label` of the first members."""
    traits: tuple[Trait, ...]
    normality: float | None
    inside: float | None
    """The share of its members' links that stay in it."""
    touches: tuple[Touch, ...]
    """The communities that it has most links to."""
    rows: Ints = field(repr=False, compare=False)


def links_between(graph: AttributedGraph, labels: Ints) -> sparse.csr_array:
    """(communities, communities) the links between two. Those inside one count twice."""
    members = membership(labels)
    return sparse.csr_array(members @ graph.adjacency.sign() @ members.T)


def parts_of(graph: AttributedGraph, found: Found, between: sparse.csr_array) -> tuple[Part, ...]:
    nodes, labels = graph.nodes, found.labels
    standing = found.typicality * (1 - 1 / (graph.degrees + 2))
    order = np.lexsort((-graph.degrees, -standing.round(5), labels))
    groups = np.split(order, np.cumsum(np.bincount(labels))[:-1])
    traits = named(graph.attributes, find_traits(graph.attributes, membership(labels)))
    normality, volumes, inner = _normality(graph, groups), between.sum(axis=1), between.diagonal()
    parts, taken = [], set()
    for place, rows in enumerate(groups):
        people = some(nodes, rows, len(rows), 2)
        categories = [trait for trait in traits[place] if trait.span is None]
        name = group_name(categories, group_name(traits[place], people))
        name = REST if place == found.rest else name
        if name in taken:
            name = f"{name} ({nodes.shown(rows[:1])[0]})"
        taken.add(name)
        typical = tuple(
            {"id": nodes.keys[row], "name": nodes.names[row], "label": nodes.label_of(row)}
            for row in rows[: _TYPICAL * (place != found.rest)]
        )
        parts.append(
            Part(
                place,
                name,
                len(rows),
                nodes.keys_at(rows),
                typical,
                traits[place],
                None if np.isnan(normality[place]) else float(normality[place]),
                float(inner[place] / volumes[place]) if volumes[place] else None,
                _touches(between, place),
                rows,
            )
        )
    return tuple(parts)


def _touches(between: sparse.csr_array, place: int) -> tuple[Touch, ...]:
    span = slice(between.indptr[place], between.indptr[place + 1])
    pairs = sorted(zip(-between.data[span], between.indices[span], strict=True))
    return tuple(Touch(int(other), int(-less)) for less, other in pairs if other != place)[
        :_TOUCHED
    ]


def _normality(graph: AttributedGraph, groups: Sequence[Ints]) -> Floats:
    """As `score` gives it. It needs both links and attributes."""
    if not len(graph.attributes) or not graph.edge_count:
        return np.full(len(groups), np.nan)
    from neoanalytics.analyses.score.method.scores import score
    from neoanalytics.methods.groups.arrays import Communities, GraphArrays

    members = Communities.of([np.sort(rows) for rows in groups])
    return score(GraphArrays.of(graph), members)[0]["normality"]
