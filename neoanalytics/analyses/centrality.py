"""`centrality`."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, Unpack

from scipy import sparse

from neoanalytics.analyses.base import Analyses, first, require
from neoanalytics.analyses.typing import Names, Typing
from neoanalytics.graph.lens import Lens, LensOptions, several
from neoanalytics.graph.projection import chosen_label
from neoanalytics.graph.scope import Scope
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.centrality.measures import MEASURES, Centralities
from neoanalytics.methods.centrality.simple_graph import adjacency_of
from neoanalytics.methods.signatures import Steps
from neoanalytics.methods.signatures.counting import check_length
from neoanalytics.results.centrality import Centrality
from neoanalytics.words import counted, noun_of

_MOST_LABELS = 4


class CentralityAnalyses(Analyses):
    def centrality(
        self,
        measure: str = "contribution",
        *,
        label: str | None = None,
        top: int = 10,
        steps: int = 2,
        radius: int = 2,
        samples: int | None = None,
        symmetric: Names = None,
        types: Names = None,
        seed: int = 0,
        about: str | None = None,
        **lens: Unpack[LensOptions],
    ) -> Centrality:
        """The `top` nodes, of `label` or of all, by one measure or by `all` six.

        Contribution, diversity and similarity (within `radius`) use profiles of `steps` steps.
        Degree, betweenness and eigenvector ignore types. Betweenness follows shortest paths from
        `samples` sources: 0 is all, and the default is all that take a few seconds. With `about`,
        betweenness and eigenvector follow only the model's links between that label's nodes.
        """
        choices = (*MEASURES, "all")
        require(measure in choices, f"There is no measure {measure!r}. Use {', '.join(choices)}.")
        require(radius >= 1, f"--radius is {radius}. Give 1 or more.")
        require((samples or 0) >= 0, f"--samples is {samples}. Give a count, or 0 for all nodes.")
        check_length(steps)
        listed, chosen = first(top), MEASURES if measure == "all" else (measure,)
        through, subject = Lens.of(**lens), label if about is None else chosen_label(about, label)
        typing = Typing.of(self._source.typed_graph(through, several(subject)), symmetric, types)
        graph, members, links = typing.graph, typing.members(subject), None
        apart = self._labels_apart(graph, through) if subject is None else []
        if about is not None:
            links, notes = self._links(graph, about, through, chosen)
            graph = replace(graph, notes=graph.notes + notes)
        measures = Centralities(
            typing.steps, steps, typing.type_of, members, radius, samples, seed, links
        )
        parameters: dict[str, Any] = {
            "measure": measure,
            "label": label,
            "top": top,
            "steps": steps,
        }
        if "similarity" in chosen:
            parameters["radius"] = radius
        if "betweenness" in chosen:
            parameters |= {"samples": samples, "seed": seed}
        measured = {name: getattr(measures, name)() for name in chosen}
        parameters |= (
            typing.parameters() | ({"about": about} if about else {}) | through.parameters()
        )
        return Centrality.of(
            Steps(graph, typing.steps.all), members, measured, listed, parameters, apart
        )

    def _labels_apart(self, graph: TypedGraph, lens: Lens) -> list[str]:
        """Of several main labels, the few to rank each by itself: subjects, then the largest."""
        nodes = graph.nodes
        sizes = {label: int(nodes.of_main(label).sum()) for label in nodes.main_labels}
        if sum(map(bool, sizes.values())) < 2:
            return []
        largest = sorted(sizes, key=lambda label: -sizes[label])
        order = dict.fromkeys([*self._source.structure(lens).subjects, *largest])
        return [label for label in order if sizes.get(label, 0) > 1][:_MOST_LABELS]

    def _links(
        self, graph: TypedGraph, about: str, lens: Lens, measures: Collection[str]
    ) -> tuple[sparse.csr_array | None, tuple[str, ...]]:
        """The links between a subject's nodes if any of `measures` follows them, and notes."""
        from neoanalytics.methods.projection import edges
        from neoanalytics.methods.projection.about import change_note, link_words, linked

        subject, kept = self._source.subject(about, lens), graph.nodes.with_label(about)
        opening = f"About {counted(int(kept.sum()), noun_of(about))}:"
        described = "one is described by its paths through the whole graph, which --steps changes."
        if not {"betweenness", "eigenvector"} & {*measures} and not subject.links:
            return None, (f"{opening} nothing links two, and {described}",)
        scope, links = linked(Scope((about,)), subject), None
        if {"betweenness", "eigenvector"} & {*measures}:
            found = edges.edges_of(graph, scope, kept, None)
            links = adjacency_of(found.start, found.end, int(kept.sum()))
        words = f"for betweenness and eigenvector, two are linked {link_words(scope)}"
        return links, (f"{opening} {words}; {described}", change_note(subject, links_only=True))
