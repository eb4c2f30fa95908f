"""Projecting a whole graph, from any source."""

from dataclasses import replace

import numpy as np

from neoanalytics.graph.arrays import Ints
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
from neoanalytics.methods.projection import about, choice, edges, matrix
from neoanalytics.methods.projection.derived import gather, signature_tokens
from neoanalytics.methods.projection.embedding import as_category
from neoanalytics.methods.projection.notes import projection_notes
from neoanalytics.methods.projection.paths import can_end, reach
from neoanalytics.methods.weights import weigh


def project(source: Source, projection: Projection) -> AttributedGraph:
    """The attributed graph that `projection` makes of `source`."""
    lens, weights, weighing = projection.lens, None, None
    graph = source.typed_graph(lens, projection.label)
    subject = None if projection.about is None else source.subject(projection.about, lens)
    scope = scope_of(graph, projection, subject)
    if projection.weight is not None:
        types = edges.followed_types(scope)
        graph, (column,) = source.relationship_columns([projection.weight], lens, types)
        weights, weighing = weigh(column, "largest", graph.of_types(types))
    kept = edges.members(graph, scope)
    links = edges.edges_of(graph, scope, kept, weights)
    rows = np.flatnonzero(kept)
    edges.require_edges(len(rows), int(np.count_nonzero(links.start != links.end)))
    if projection.largest_component:
        largest = edges.largest_component(links, len(rows))
        scope = replace(scope, dropped=graph.nodes.take(rows[~largest]))
        kept[rows] = largest
        links, rows = links.among(largest), rows[largest]
    census, values = read_attributes(graph, rows, source.properties(), projection, subject)
    nodes = KeptNodes.split(graph.nodes, kept).unpacked()
    attributes = matrix.assemble(census, values, nodes)
    whole = AttributedGraph.from_edges(nodes, links.start, links.end, attributes, links.weights)
    opening = about.about_notes(subject, scope, census, whole.edge_count) if subject else ()
    notes = graph.notes + projection_notes(scope, whole.edge_count, weighing, census, *opening)
    return replace(whole, projection=projection, notes=notes, scope=scope)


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
