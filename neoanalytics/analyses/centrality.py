"""`centrality`."""

from typing import Any

from neoanalytics.analyses.base import Analyses, first, require
from neoanalytics.analyses.signatures import Names, Typing
from neoanalytics.methods.centrality.measures import MEASURES, Centralities
from neoanalytics.methods.signatures.counting import check_length
from neoanalytics.results.centrality import Centrality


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
    ) -> Centrality:
        """The `top` nodes, of `label` or of all, by one measure or by `all` six.

        Contribution, diversity and similarity (within `radius`) use profiles of `steps` steps.
        Degree, betweenness and eigenvector ignore types. Betweenness follows shortest paths from
        `samples` sources: 0 is all, and the default is all that take a few seconds.
        """
        choices = (*MEASURES, "all")
        require(measure in choices, f"There is no measure {measure!r}. Use {', '.join(choices)}.")
        require(radius >= 1, f"--radius is {radius}. Give 1 or more.")
        require((samples or 0) >= 0, f"--samples is {samples}. Give a count, or 0 for all nodes.")
        check_length(steps)
        listed, chosen = first(top), MEASURES if measure == "all" else (measure,)
        graph = self._source.typed_graph()
        typing = Typing.of(graph, symmetric, types)
        members = typing.members(label)
        measures = Centralities(typing.steps, steps, typing.type_of, members, radius, samples, seed)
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
        return Centrality.of(graph, members, measured, listed, parameters | typing.parameters())
