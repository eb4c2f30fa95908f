"""Projecting a whole graph, from any source."""

from dataclasses import replace

import numpy as np

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.encoding import Survey, Values
from neoanalytics.graph.inventory import Census
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.scope import KeptNodes, Path
from neoanalytics.graph.source import Properties, Source
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.projection import choice, edges, matrix
from neoanalytics.methods.projection.derived import gather, signature_tokens
from neoanalytics.methods.projection.notes import projection_notes
from neoanalytics.methods.projection.paths import can_end, reach


def project(source: Source, properties: Properties, projection: Projection) -> AttributedGraph:
    """The attributed graph that `projection` makes of `source`."""
    if projection.weight is None:
        graph, stored = source.typed_graph(), None
    else:
        graph, stored = source.relationship_values(projection.weight)
    scope = edges.resolve(projection, graph.nodes.label_counts(), graph.types)
    weights = weighing = None
    if stored is not None:
        weights, weighing = edges.weigh(graph, scope, str(projection.weight), stored)
    kept = edges.members(graph, scope)
    links = edges.edges_of(graph, scope, kept, weights)
    rows = np.flatnonzero(kept)
    edges.require_edges(len(rows), int(np.count_nonzero(links.start != links.end)))
    if projection.largest_component:
        largest = edges.largest_component(links, len(rows))
        scope = replace(scope, dropped=graph.nodes.take(rows[~largest]))
        kept[rows] = largest
        links, rows = links.among(largest), rows[largest]
    census, values = read_attributes(graph, rows, properties, projection)
    nodes = KeptNodes.of(graph.nodes.take(rows), graph.nodes.take(np.flatnonzero(~kept)))
    attributes = matrix.assemble(census, values, len(rows))
    whole = AttributedGraph.from_edges(nodes, links.start, links.end, attributes, links.weights)
    notes = graph.notes + projection_notes(scope, whole.edge_count, weighing, census)
    return replace(whole, projection=projection, notes=notes, scope=scope)


def read_attributes(
    graph: TypedGraph, rows: Ints, properties: Properties, projection: Projection
) -> tuple[Census, list[Values]]:
    """The census of the nodes `rows`, and the values of each of its encodings."""

    def holders(path: Path) -> Ints:
        return np.flatnonzero(can_end(graph, path)) if path else rows

    def survey(path: Path, names: tuple[str, ...]) -> Survey:
        return properties.survey(graph.nodes.take(holders(path)), names)

    encodings, left_out = choice.choose(projection, graph.types, survey, properties.reserved())
    matrix.check_memory(len(rows), encodings)
    own = [encoding for encoding in encodings if not encoding.path]
    values = properties.values(graph.nodes.take(rows), own)
    for encoding in encodings[len(own) :]:
        ends = holders(encoding.path)
        (theirs,) = properties.values(graph.nodes.take(ends), [encoding])
        values.append(gather(encoding.name, reach(graph, encoding.path, rows)[:, ends], theirs))
    if projection.signatures:
        encoding, tokens = signature_tokens(graph, rows)
        encodings.append(encoding)
        values.append(tokens)
    tallies = [matrix.tally(column, len(rows)) for column in values]
    census = choice.take_census(projection, len(rows), encodings, tallies, left_out)
    used = {id(encoding) for encoding in census.encodings}
    return census, [column for e, column in zip(encodings, values, strict=True) if id(e) in used]
