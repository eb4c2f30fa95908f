"""`centrality`."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, Unpack

import numpy as np
from scipy import sparse

from neoanalytics.analyses.base import Analyses, first, require
from neoanalytics.analyses.typing import Names, Typing
from neoanalytics.graph.arrays import Floats
from neoanalytics.graph.lens import Lens, LensOptions, several
from neoanalytics.graph.projection import chosen_label
from neoanalytics.graph.scope import Scope
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.centrality.measures import LINKED, MEASURES, WEIGHTED, Centralities
from neoanalytics.methods.centrality.simple_graph import adjacency_of
from neoanalytics.methods.centrality.weights import Weights, arcs_of, summed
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
        weight: str | None = None,
        **lens: Unpack[LensOptions],
    ) -> Centrality:
        """The `top` nodes, of `label` or of all, by one measure or by `all` six.

        Contribution, diversity and similarity (within `radius`) use profiles of `steps` steps.
        Degree, betweenness, eigenvector and pagerank, which `all` leaves out, ignore types. Degree
        and pagerank can take a relationship property as `weight`. Betweenness follows shortest
        paths from `samples` sources: 0 is all, and the default is all that take a few seconds. With
        `about`, betweenness, eigenvector and pagerank follow only the links of that label's nodes.
        """
        choices = (*MEASURES, "pagerank", "all")
        require(measure in choices, f"There is no measure {measure!r}. Use {', '.join(choices)}.")
        require(radius >= 1, f"--radius is {radius}. Give 1 or more.")
        require((samples or 0) >= 0, f"--samples is {samples}. Give a count, or 0 for all nodes.")
        check_length(steps)
        listed, chosen = first(top), MEASURES if measure == "all" else (measure,)
        through, subject = Lens.of(**lens), label if about is None else chosen_label(about, label)
        graph, weights = self._source.typed_graph(through, several(subject)), None
        if weight is not None:
            graph, weights = self._weighed(weight, measure, through)
        typing = Typing.of(graph, symmetric, types)
        graph, members, links = typing.graph, typing.members(subject), None
        apart = self._labels_apart(graph, through) if subject is None else []
        if about is not None:
            links, notes = self._links(typing, about, through, chosen, weights)
            graph = replace(graph, notes=graph.notes + notes)
        measures = Centralities(
            typing.steps, steps, typing.type_of, members, radius, samples, seed, links, weights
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
        if weight is not None:
            parameters["weight"] = weight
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
        self,
        typing: Typing,
        about: str,
        lens: Lens,
        measures: Collection[str],
        weights: Floats | None,
    ) -> tuple[sparse.csr_array | None, tuple[str, ...]]:
        """The links between a subject's nodes if any of `measures` follows them, and notes."""
        from neoanalytics.methods.projection import edges
        from neoanalytics.methods.projection.about import change_note, link_words, linked

        graph, following = typing.graph, [name for name in LINKED if name in measures]
        subject, kept = self._source.subject(about, lens), graph.nodes.with_label(about)
        size = int(kept.sum())
        opening = f"About {counted(size, noun_of(about))}:"
        described = "one is described by its paths through the whole graph, which --steps changes."
        if not following and not subject.links:
            return None, (f"{opening} nothing links two, and {described}",)
        scope, links = linked(Scope((about,)), subject), None
        if "pagerank" in following:
            rows = np.flatnonzero(kept)
            ties = [kind in (scope.types or ()) for kind in graph.types]
            direct = np.repeat(ties, np.diff(graph.offsets)) * (1.0 if weights is None else weights)
            found = edges.edges_of(graph, replace(scope, types=()), kept, weights)
            values = np.ones(len(found.start)) if found.weights is None else found.weights
            tied: sparse.csr_array = arcs_of(typing.steps, direct)[rows][:, rows]
            links = sparse.csr_array(tied + summed(found.start, found.end, values, size))
        elif following:
            found = edges.edges_of(graph, scope, kept, None)
            links = adjacency_of(found.start, found.end, size)
        which = "PageRank" if "pagerank" in following else "betweenness and eigenvector"
        words = f"for {which}, two are linked {link_words(scope)}"
        return links, (f"{opening} {words}; {described}", change_note(subject, links_only=True))

    def _weighed(self, name: str, measure: str, lens: Lens) -> tuple[TypedGraph, Floats]:
        """The graph, with a note on missing weights, and the weight of each relationship."""
        require(
            measure in WEIGHTED,
            f"--weight does not apply to {measure}. Give --measure degree or --measure pagerank.",
        )
        require(name not in lens.without, f"{name!r} is both --weight and in --without. Drop one.")
        graph, stored = self._source.relationship_values(name, lens)
        weights = Weights.of(name, stored)
        if measure == "pagerank":
            weights.require_no_negative()
        if weights.missing:
            note = (
                f"{weights.missing:,} of the {len(stored):,} relationships have no number in "
                f"{name}, and weigh 1."
            )
            graph = replace(graph, notes=(*graph.notes, note))
        return graph, weights.values
