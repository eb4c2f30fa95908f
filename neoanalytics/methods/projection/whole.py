"""Projecting a whole graph, from any source."""

from dataclasses import replace
from functools import partial

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.encoding import Encoding, Numbers, Survey, Values
from neoanalytics.graph.inventory import Census
from neoanalytics.graph.model import Subject
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.routes import Path
from neoanalytics.graph.scope import KeptNodes, Scope
from neoanalytics.graph.source import Properties, Source
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.projection import about, choice, edges, matrix, weighted
from neoanalytics.methods.projection.derived import gather, signature_tokens
from neoanalytics.methods.projection.embedding import as_category
from neoanalytics.methods.projection.notes import (
    measure_note,
    projection_notes,
    property_note,
    strong_note,
)
from neoanalytics.methods.projection.paths import can_end, reach
from neoanalytics.methods.weights import ByMeasure, ByProperty, weigh


def project(source: Source, projection: Projection) -> AttributedGraph:
    """The attributed graph that `projection` makes of `source`."""
    lens, weights = projection.lens, None
    graph = source.typed_graph(lens, projection.label)
    subject = None if projection.about is None else source.subject(projection.about, lens)
    scope = scope_of(graph, projection, subject)
    if projection.weight is not None:
        types, steps = edges.followed_types(scope), edges.shared_steps(scope)
        weights = weigh(source, projection.weight, lens, "largest", types, steps=steps)
        graph, scope = weights.graph, replace(scope, weight=weights.weight)
    kept = edges.members(graph, scope)
    links, weighed = _links(graph, scope, kept, weights)
    rows = np.flatnonzero(kept)
    if projection.largest_component:
        largest = edges.largest_component(links, len(rows))
        scope = replace(scope, dropped=graph.nodes.take(rows[~largest]))
        kept[rows] = largest
        links, rows = links.among(largest), rows[largest]
    census, values = read_attributes(graph, rows, source.properties(), projection, subject)
    nodes = KeptNodes.split(graph.nodes, kept).unpacked()
    made = partial(AttributedGraph.from_edges, nodes, links.start, links.end)
    whole = replace(made(matrix.assemble(census, values, nodes), links.weights), scope=scope)
    if links.totals is not None:
        whole = replace(whole, adjacency=made(whole.attributes, links.totals).adjacency)
    if projection.strong_links:
        whole, before = weighted.strong_links(whole), whole.edge_count
        weighed += strong_note(whole.edge_count, before)
    opening = about.about_notes(subject, scope, census, whole.edge_count) if subject else ()
    notes = graph.notes + projection_notes(scope, whole.edge_count, weighed, census, *opening)
    return replace(whole, projection=projection, notes=notes)


def _links(
    graph: TypedGraph, scope: Scope, kept: Bools, weights: ByProperty | ByMeasure | None
) -> tuple[edges.Edges, str]:
    """The edges, and a note on their weights. Raises `InputError` if there is no edge."""
    values, size = weights.values if isinstance(weights, ByProperty) else None, int(kept.sum())
    links = edges.edges_of(graph, scope, kept, values)
    edges.require_edges(size, int(np.count_nonzero(links.start != links.end)))
    if not isinstance(weights, ByMeasure):
        return links, property_note(weights.weighing, scope) if weights else ""
    heavy = weighted.measured(weights, scope, kept, links).positive()
    if not (left := heavy.count(size)):
        raise InputError(f"No link weighs more than zero by {weights.measure}. Change --weight.")
    return heavy, measure_note(weights, links.count(size) - left)


def scope_of(graph: TypedGraph, projection: Projection, subject: Subject | None) -> Scope:
    """The nodes and links of a projection. Options that name links replace the subject's."""
    scope = edges.resolve(projection, graph.nodes.label_counts(), graph.types, graph.symmetric)
    if subject is not None and not (projection.relationship or projection.via):
        scope = about.linked(scope, subject)
    return replace(scope, sieve=graph.sieve)


def read_attributes(
    graph: TypedGraph,
    rows: Ints,
    properties: Properties,
    projection: Projection,
    subject: Subject | None = None,
) -> tuple[Census, list[Values]]:
    """The census of the nodes `rows`, and the values of each of its encodings."""
    nodes = graph.nodes.take(rows)

    def holders(path: Path) -> Ints:
        return np.flatnonzero(can_end(graph, path))

    def survey(path: Path, names: tuple[str, ...]) -> Survey:
        return properties.survey(graph.nodes.take(holders(path)) if path else nodes, names)

    population = population_of(nodes)
    encodings, left_out = choice.choose(
        projection, graph.types, survey, properties.reserved(), population
    )
    matrix.check_memory(len(rows), encodings)
    own = [encoding for encoding in encodings if not encoding.path]
    values = properties.values(nodes, own)
    for place, (encoding, numbers) in enumerate(zip(own, values, strict=True)):
        if encoding.kind == "embedding" and isinstance(numbers, Numbers):
            encodings[place], values[place] = as_category(encoding, numbers, nodes)
    for encoding in encodings[len(own) :]:
        ends = holders(encoding.path)
        (theirs,) = properties.values(graph.nodes.take(ends), [encoding])
        values.append(gather(encoding.name, reach(graph, encoding.path, rows)[:, ends], theirs))
    derived: list[tuple[Encoding, Values]] = []
    if projection.signatures:
        derived.append(signature_tokens(graph, rows))
    elif subject is not None and choice.uses_default(projection):
        derived += about.descriptions(graph, rows, properties, subject)
    for encoding, column in derived:
        encodings.append(encoding)
        values.append(column)
    tallies = [matrix.tally(column, len(rows)) for column in values]
    census = choice.take_census(projection, population, encodings, tallies, left_out)
    used = {id(encoding) for encoding in census.encodings}
    return census, [column for e, column in zip(encodings, values, strict=True) if id(e) in used]


def census_of(nodes: Nodes, properties: Properties) -> Census:
    """The default attributes of `nodes`, for `schema`. An embedding is not read."""
    default, population, survey = Projection(), population_of(nodes), properties.survey(nodes)
    encodings, left_out = choice.choose(
        default, (), lambda *_: survey, properties.reserved(), population
    )
    tallies = [
        matrix.unread_tally(encoding)
        if encoding.kind == "embedding"
        else matrix.tally(properties.values(nodes, [encoding])[0], len(nodes))
        for encoding in encodings
    ]
    return choice.take_census(default, population, encodings, tallies, left_out)


def population_of(nodes: Nodes) -> choice.Population:
    sizes = np.bincount(nodes.label_set, minlength=len(nodes.label_sets)).tolist()
    counts = {labels: size for labels, size in zip(nodes.label_sets, sizes, strict=True) if size}
    return choice.Population(nodes.model, counts)
