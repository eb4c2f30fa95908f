"""`faults`."""

from typing import Unpack

from neoanalytics.analyses.base import Analyses
from neoanalytics.graph.lens import Lens, LensOptions
from neoanalytics.model.faults import faults_of
from neoanalytics.results.faults import Faults


class FaultAnalyses(Analyses):
    def faults(self, **lens: Unpack[LensOptions]) -> Faults:
        """The data's own faults: likely duplicates, mixed types, isolated nodes, missing values."""
        through = Lens.of(**lens)
        graph = self._source.typed_graph(through)
        return Faults.of(graph, faults_of(graph, self._source.properties()), through.parameters())
