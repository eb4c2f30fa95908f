"""`outliers`."""

import numpy as np

from neoanalytics.analyses.outliers.method.checks import FEWEST_PEERS
from neoanalytics.analyses.outliers.method.ranking import checked
from neoanalytics.analyses.outliers.method.ties import ties_of
from neoanalytics.analyses.outliers.options import OutliersOptions
from neoanalytics.analyses.outliers.result import Outliers
from neoanalytics.analyses.shared.base import first, lens_of
from neoanalytics.graph.encoding import Encoding, Values
from neoanalytics.graph.lens import Lens, several
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.source import Source
from neoanalytics.language.words import listing
from neoanalytics.methods.projection import choice, matrix
from neoanalytics.methods.projection.whole import population_of
from neoanalytics.model.joins import doubts_of, main_labels


def outliers(source: Source, asked: OutliersOptions) -> Outliers:
    listed, through = first(asked.top), lens_of(asked)
    graph = source.typed_graph(through, several(asked.about))
    nodes, doubted = graph.nodes, list(doubts_of(graph))
    wanted = np.ones(len(nodes), bool) if asked.about is None else nodes.with_label(asked.about)
    labels, ties = ties_of(graph, *main_labels(graph), {*graph.symmetric, *doubted})
    groups = []
    for label, members in labels.items():
        if len(kept := np.flatnonzero(wanted[members])):
            own = nodes.take(members[kept])
            properties = _comparable(source, own, through) if len(kept) >= FEWEST_PEERS else []
            groups.append(checked(label, members, kept, ties, own.label_set, properties))
    notes = list(graph.notes)
    if doubted:
        notes.append(f"The direction of {listing(doubted)} looks arbitrary, and is ignored.")
    if through.filters:
        notes.append("Ties are counted, and peers compared, only in what the filters leave.")
    parameters = asked.parameters() | through.parameters()
    return Outliers.of(graph, groups, listed, parameters, notes)


def _comparable(source: Source, nodes: Nodes, lens: Lens) -> list[tuple[Encoding, Values]]:
    """The properties by which the nodes of one type compare: no keys, names or free text."""
    reader, population = source.properties(), population_of(nodes)
    names = [
        name
        for name in nodes.model.property_names
        if name not in lens.without
        and (known := population.usable(name))
        and known.kind not in ("identifier", "text", "other")
    ]
    if not names:
        return []
    survey = reader.survey(nodes, names)
    encodings, _ = choice.choose(
        Projection(lens=lens), (), lambda *_: survey, reader.reserved(), population
    )
    matrix.check_memory(len(nodes), encodings)
    return list(zip(encodings, reader.values(nodes, encodings), strict=True))
