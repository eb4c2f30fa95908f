"""`communities`."""

from dataclasses import replace

import numpy as np

from neoanalytics.analyses.communities.method.profiles import profiles_of
from neoanalytics.analyses.communities.method.search import find_communities
from neoanalytics.analyses.communities.method.sources import circular, relations_of
from neoanalytics.analyses.communities.options import CommunitiesOptions
from neoanalytics.analyses.communities.result import Communities
from neoanalytics.analyses.shared.base import projection_of, require
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.source import Source
from neoanalytics.language.words import counted, listing, noun_of, plural_of
from neoanalytics.methods.projection import matrix
from neoanalytics.methods.projection.notes import value_notes
from neoanalytics.methods.projection.whole import read_attributes


def communities(source: Source, asked: CommunitiesOptions) -> Communities:
    given = projection_of(asked)
    chosen, notes = _with_subject(source, given)
    graph = _projected(source, chosen)
    require(
        (asked.count or 1) <= len(graph.nodes),
        f"--count is {asked.count}, for {counted(len(graph.nodes), graph.nodes.noun())}. Lower it.",
    )
    if chosen.weight:
        require(graph.edge_count > 0, "Nothing links two of these nodes. Leave out --weight.")
        notes += ("The search follows links by their weight. The figures count each link once.",)
    typed = source.typed_graph(chosen.lens)
    relations = relations_of(typed, graph) if graph.edge_count else {}
    found = find_communities(
        graph.adjacency,
        list(relations.values()),
        profiles_of(graph.attributes),
        circular(graph),
        asked.count,
        asked.seed,
    )
    parameters = asked.parameters() | chosen.parameters()
    return Communities.of(graph, found, list(relations), parameters, (*notes, *graph.notes))


def _with_subject(source: Source, given: Projection) -> tuple[Projection, tuple[str, ...]]:
    """The projection about the best subject, if there is one and no option chose the nodes."""
    if given.about or given.relationship or given.via or len(given.label) > 1:
        return given, ()
    if given.label:
        graph = source.typed_graph(given.lens, given.label)
        inside = graph.nodes.with_label(given.label[0])
        tied = np.any(inside[graph.start] & inside[graph.end] & (graph.start != graph.end))
        return (given if tied else replace(given, about=given.label[0])), ()
    graph = source.typed_graph(given.lens)
    require(len(graph.nodes) > 0, "The graph has no nodes. Load some, or loosen the filters.")
    present = graph.nodes.label_counts()
    subjects = [label for label in source.structure(given.lens).subjects if label in present]
    if not subjects and not len(graph.start):
        subjects = list(present)
    if not subjects:
        return given, ("No label stands out as a subject, so all nodes are grouped together.",)
    label, *others = subjects
    note = f"It chose the {plural_of(noun_of(label))}, as the graph's best subject."
    note += f" --about also takes {listing(others)}." * bool(others)
    return replace(given, about=label, label=(label,)), (note,)


def _projected(source: Source, projection: Projection) -> AttributedGraph:
    """The attributed graph. A subject that nothing links gets one without edges."""
    if projection.about is None or projection.relationship or projection.via:
        return source.attributed_graph(projection)
    subject = source.subject(projection.about, projection.lens)
    if subject.links:
        return source.attributed_graph(projection)
    typed = source.typed_graph(projection.lens, projection.label)
    rows = np.flatnonzero(typed.nodes.with_label(subject.label))
    census, values = read_attributes(typed, rows, source.properties(), projection, subject)
    nodes, none = typed.nodes.take(rows), np.empty(0, np.int32)
    graph = AttributedGraph.from_edges(nodes, none, none, matrix.assemble(census, values, nodes))
    note = f"Nothing links two {plural_of(noun_of(subject.label))}, so only attributes count."
    return replace(graph, projection=projection, notes=(*typed.notes, note, *value_notes(census)))
