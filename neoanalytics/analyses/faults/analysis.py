"""`faults`."""

from neoanalytics.analyses.faults.options import FaultsOptions
from neoanalytics.analyses.faults.result import Faults
from neoanalytics.analyses.shared.base import lens_of
from neoanalytics.graph.source import Source
from neoanalytics.model.faults import faults_of


def faults(source: Source, asked: FaultsOptions) -> Faults:
    through = lens_of(asked)
    graph = source.typed_graph(through)
    return Faults.of(graph, faults_of(graph, source.properties()), through.parameters())
