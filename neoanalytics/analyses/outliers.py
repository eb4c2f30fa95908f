"""`outliers`."""

from typing import TYPE_CHECKING, Unpack

import numpy as np

from neoanalytics.analyses.base import Analyses, first
from neoanalytics.graph.encoding import Encoding, Values
from neoanalytics.graph.lens import Lens, LensOptions, several
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.methods.outliers.checks import FEWEST_PEERS
from neoanalytics.model.joins import doubts_of, main_labels
from neoanalytics.words import listing

if TYPE_CHECKING:
    from neoanalytics.results.outliers import Outliers


class OutlierAnalyses(Analyses):
    def outliers(
        self, about: str | None = None, *, top: int = 10, **lens: Unpack[LensOptions]
    ) -> "Outliers":
        """The `top` nodes that fit least among the nodes of their own type, each with reasons.

        A reason is a value that is extreme or rare given the node's neighbours, a count of ties far
        from its peers', a missing tie that nearly all peers have, or dense surroundings. All types
        are ranked together, unless `about` names one label.
        """
        from neoanalytics.methods.outliers.ranking import checked
        from neoanalytics.methods.outliers.ties import ties_of
        from neoanalytics.results.outliers import Outliers

        listed, through = first(top), Lens.of(**lens)
        graph = self._source.typed_graph(through, several(about))
        nodes, doubted = graph.nodes, list(doubts_of(graph))
        wanted = np.ones(len(nodes), bool) if about is None else nodes.with_label(about)
        labels, ties = ties_of(graph, *main_labels(graph), {*graph.symmetric, *doubted})
        groups = []
        for label, members in labels.items():
            if len(kept := np.flatnonzero(wanted[members])):
                own = nodes.take(members[kept])
                properties = self._comparable(own, through) if len(kept) >= FEWEST_PEERS else []
                groups.append(checked(label, members, kept, ties, own.label_set, properties))
        notes = list(graph.notes)
        if doubted:
            notes.append(f"The direction of {listing(doubted)} looks arbitrary, and is ignored.")
        if through.filters:
            notes.append("Ties are counted, and peers compared, only in what the filters leave.")
        parameters = ({"about": about} if about else {}) | {"top": top} | through.parameters()
        return Outliers.of(nodes, groups, listed, parameters, notes)

    def _comparable(self, nodes: Nodes, lens: Lens) -> list[tuple[Encoding, Values]]:
        """The properties by which the nodes of one type compare: no keys, names or free text."""
        from neoanalytics.methods.projection import choice, matrix
        from neoanalytics.methods.projection.whole import population_of

        reader, population = self._source.properties(), population_of(nodes)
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
