"""`centrality`."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
from scipy import sparse

from neoanalytics.analyses.centrality.method.measures import (
    LINKED,
    MEASURES,
    WEIGHTED,
    Centralities,
)
from neoanalytics.analyses.centrality.method.weights import Weights, arcs_of, summed
from neoanalytics.analyses.centrality.options import CentralityOptions
from neoanalytics.analyses.centrality.result import Centrality
from neoanalytics.analyses.shared.base import first, lens_of, require
from neoanalytics.analyses.shared.typing import Typing
from neoanalytics.graph.arrays import Floats
from neoanalytics.graph.lens import Lens, several
from neoanalytics.graph.projection import chosen_label
from neoanalytics.graph.scope import Scope
from neoanalytics.graph.source import Source
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, noun_of
from neoanalytics.methods.signatures import Steps
from neoanalytics.methods.signatures.counting import check_length
from neoanalytics.methods.simple_graph import adjacency_of
from neoanalytics.methods.weights import weigh

_MOST_LABELS = 4
_TYPE_BY_TYPE = ("contribution", "diversity", "degree")
"""These hold the relationships of one type at a time, so the rest may stay on disk."""
_ONLY_FOR = {"radius": "similarity", "samples": "betweenness", "seed": "betweenness"}


def centrality(source: Source, asked: CentralityOptions) -> Centrality:
    check_length(asked.steps)
    chosen = MEASURES if asked.measure == "all" else (asked.measure,)
    subject = asked.label if asked.about is None else chosen_label(asked.about, asked.label)
    lens = lens_of(asked)
    by_type = asked.measure in _TYPE_BY_TYPE and asked.about is None and asked.weight is None
    read = source.mapped_graph if by_type else source.typed_graph
    graph, weighed = read(lens, several(subject)), None
    if asked.weight is not None:
        graph, weighed = _weighed(source, asked.weight, asked.measure, lens)
    weights = weighed.values if weighed else None
    typing = Typing.of(graph, asked.symmetric, asked.types)
    graph, members, links = typing.graph, typing.members(subject), None
    apart = _labels_apart(source, graph, lens) if subject is None else []
    if asked.about is not None:
        links, notes = _links(source, typing, asked.about, lens, chosen, weights)
        graph = replace(graph, notes=graph.notes + notes)
    measures = Centralities(
        typing.steps,
        asked.steps,
        typing.type_of,
        members,
        radius=asked.radius,
        samples=asked.samples,
        seed=asked.seed,
        links=links,
        weights=weights,
        scheduler=asked.scheduler,
    )
    measured = {name: getattr(measures, name)() for name in chosen}
    unused = [name for name, user in _ONLY_FOR.items() if user not in chosen]
    parameters = asked.parameters(*unused, **typing.parameters()) | lens.parameters()
    steps = Steps(graph, typing.steps.all)
    return Centrality.of(steps, members, measured, first(asked.top), parameters, apart, weighed)


def _labels_apart(source: Source, graph: TypedGraph, lens: Lens) -> list[str]:
    """Of several main labels, the few to rank each by itself: subjects, then the largest."""
    nodes = graph.nodes
    sizes = {label: int(nodes.of_main(label).sum()) for label in nodes.main_labels}
    if sum(map(bool, sizes.values())) < 2:
        return []
    largest = sorted(sizes, key=lambda label: -sizes[label])
    order = dict.fromkeys([*source.structure(lens).subjects, *largest])
    return [label for label in order if sizes.get(label, 0) > 1][:_MOST_LABELS]


def _links(
    source: Source,
    typing: Typing,
    about: str,
    lens: Lens,
    measures: Collection[str],
    weights: Floats | None,
) -> tuple[sparse.csr_array | None, tuple[str, ...]]:
    """The links between a subject's nodes if any of `measures` follows them, and notes."""
    from neoanalytics.methods.projection import edges
    from neoanalytics.methods.projection.about import change_note, link_words, linked

    graph, following = typing.graph, [name for name in LINKED if name in measures]
    subject, kept = source.subject(about, lens), graph.nodes.with_label(about)
    size = int(kept.sum())
    opening = f"About {counted(size, noun_of(about))}:"
    described = "one is described by its paths through the whole graph, which --steps changes."
    if not following and not subject.links:
        return None, (f"{opening} nothing links two, and {described}",)
    scope, links = linked(Scope((about,)), subject), None
    if "pagerank" in following:
        rows = np.flatnonzero(kept)
        ties = [kind in (scope.types or ()) for kind in graph.types]
        direct = np.repeat(ties, np.diff(graph.offsets)) * (1.0 if weights is None else weights)
        found = edges.edges_of(graph, replace(scope, types=()), kept, weights)
        values = np.ones(len(found.start)) if found.weights is None else found.weights
        tied: sparse.csr_array = arcs_of(typing.steps, direct)[rows][:, rows]
        links = sparse.csr_array(tied + summed(found.start, found.end, values, size))
    elif following:
        found = edges.edges_of(graph, scope, kept, None)
        links = adjacency_of(found.start, found.end, size)
    which = "PageRank" if "pagerank" in following else "betweenness and eigenvector"
    words = f"for {which}, two are linked {link_words(scope)}"
    return links, (f"{opening} {words}; {described}", change_note(subject, links_only=True))


def _weighed(source: Source, name: str, measure: str, lens: Lens) -> tuple[TypedGraph, Weights]:
    """The graph, with a note on missing weights, and the weight of each relationship."""
    require(
        measure in WEIGHTED,
        f"--weight does not apply to {measure}. Give --measure degree or --measure pagerank.",
    )
    require(name not in lens.without, f"{name!r} is both --weight and in --without. Drop one.")
    graph, (column,) = source.relationship_columns([name], lens)
    weights, weighing = weigh(column, "sum")
    negative = np.count_nonzero(weights < 0)
    require(
        measure != "pagerank" or not negative,
        f"{name!r} is negative on {negative:,} of the relationships, and PageRank cannot "
        "follow a negative weight. Change --weight, or use --measure degree.",
    )
    if weighing.missing:
        note = (
            f"{weighing.missing:,} of the {len(weights):,} relationships have no number in "
            f"{name}, and weigh 1."
        )
        graph = replace(graph, notes=(*graph.notes, note))
    missing = np.isnan(column.numbers(spelled=True)) if weighing.missing else None
    return graph, Weights(name, weights, missing)
