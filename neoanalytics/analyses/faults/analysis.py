"""`faults`."""

from neoanalytics.analyses.faults.options import FaultsOptions
from neoanalytics.analyses.faults.result import Faults
from neoanalytics.analyses.shared.base import lens_of
from neoanalytics.graph.source import Source
from neoanalytics.model.faults import faults_of, relationship_faults


def faults(source: Source, asked: FaultsOptions) -> Faults:
    through = lens_of(asked)
    graph = source.typed_graph(through)
    on_relationships, unread = relationship_faults(source, through)
    found = [*faults_of(graph, source.properties()), *on_relationships]
    return Faults.of(graph, found, unread, through.parameters())
