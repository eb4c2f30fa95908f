"""`centrality`."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
from scipy import sparse

from neoanalytics.analyses.centrality import weighing
from neoanalytics.analyses.centrality.method.measures import LINKED, MEASURES, Centralities
from neoanalytics.analyses.centrality.method.weights import arcs_of, summed
from neoanalytics.analyses.centrality.options import CentralityOptions
from neoanalytics.analyses.centrality.result import Centrality
from neoanalytics.analyses.shared.base import first, lens_of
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
from neoanalytics.methods.weights import ByMeasure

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
    graph = read(lens, several(subject))
    by = None if asked.weight is None else weighing.read(source, asked, asked.weight, lens)
    typing = Typing.of(by.graph if by else graph, asked.symmetric, asked.types)
    graph, members, links, weighed = typing.graph, typing.members(subject), None, None
    if by is not None:
        weighed, said = weighing.of_relationships(by, typing, asked, members)
        graph = replace(graph, notes=graph.notes + said)
    weights = weighed.values if weighed else None
    apart = _labels_apart(source, graph, lens) if subject is None else []
    if asked.about is not None:
        links, notes = _links(
            source, typing, asked.about, lens, chosen, by if isinstance(by, ByMeasure) else weights
        )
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
    weights: ByMeasure | Floats | None,
) -> tuple[sparse.csr_array | None, tuple[str, ...]]:
    """The links between a subject's nodes if any of `measures` follows them, and notes."""
    from neoanalytics.methods.projection import edges, weighted
    from neoanalytics.methods.projection.about import change_note, link_words, linked

    graph, following = typing.graph, [name for name in LINKED if name in measures]
    subject, kept = source.subject(about, lens), graph.nodes.with_label(about)
    size = int(kept.sum())
    opening = f"About {counted(size, noun_of(about))}:"
    described = "one is described by its paths through the whole graph, which --steps changes."
    if not following and not subject.links:
        return None, (f"{opening} nothing links two, and {described}",)
    scope, links = linked(Scope((about,)), subject), None
    if "pagerank" in following and isinstance(weights, ByMeasure):
        found = edges.edges_of(graph, scope, kept, None)
        found = weighted.measured(weights, scope, kept, found, typing.symmetric)
        assert found.weights is not None
        links = summed(found.start, found.end, found.weights, size)
    elif "pagerank" in following and not isinstance(weights, ByMeasure):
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
