"""`project`."""

from neoanalytics.analyses.shared.base import projection_of
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.source import Source
from neoanalytics.options import WithProjection


def project(source: Source, asked: WithProjection) -> AttributedGraph:
    return source.attributed_graph(projection_of(asked))
