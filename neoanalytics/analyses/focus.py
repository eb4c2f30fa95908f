"""`focus`."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Unpack

from neoanalytics.analyses.base import Analyses, first, require
from neoanalytics.errors import InputError
from neoanalytics.graph.projection import Projection, ProjectionOptions

if TYPE_CHECKING:
    from neoanalytics.methods.focus import Clustering, Request
    from neoanalytics.results.focus import FocusedClusters

_WEIGHED = re.compile(r"(.+?)=\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(?:,\s*|$)", re.S)


class FocusAnalyses(Analyses):
    def focus(
        self,
        exemplar: str | Iterable[str] | None = None,
        *,
        dissimilar: str | Iterable[str] | None = None,
        weights: Mapping[str, float] | str | Sequence[str] | None = None,
        gamma: float = 1.0,
        keep_exemplars: bool = False,
        local: bool = False,
        as_published: bool = False,
        min_size: int = 3,
        top: int = 0,
        ranking: int = 100,
        seed: int = 0,
        scheduler: str | None = None,
        **projection: Unpack[ProjectionOptions],
    ) -> "FocusedClusters":
        """Find more nodes and groups like the `exemplar` nodes, and who in them does not fit.

        Attribute weights are learned from what the exemplars share and the `dissimilar` nodes do
        not; a smaller `gamma` keeps fewer. Or give `weights`, as a mapping or as `"price=2"`.
        Where the exemplars share little, their ties decide. The result lists the `ranking` nodes
        most like them, or all for 0. `keep_exemplars` puts every exemplar in a cluster. `local`
        grows clusters only from the exemplars and reads only their surroundings. `as_published`
        runs FocusCO as printed, which alone uses `seed`.
        """
        from neoanalytics.methods.focus import Request, focused_clusters, local_clusters
        from neoanalytics.results.focus import FocusedClusters

        shown, projected = first(top), Projection.of(**projection)
        request = Request(
            exemplars=_names(exemplar),
            dissimilar=_names(dissimilar),
            weights=_weights(weights),
            gamma=gamma,
            keep_exemplars=keep_exemplars,
            local=local,
            as_published=as_published,
            min_size=min_size,
            seed=seed,
            scheduler=scheduler,
        )
        _check(request)
        require(ranking >= 0, f"--ranking is {ranking}. Give how many nodes to list, or 0 for all.")
        named = [*request.exemplars, *request.dissimilar]
        if local:
            surroundings = self._source.surroundings(projected)
            request = _with_keys(request, surroundings.locate(named))
            clustering = local_clusters(surroundings, request)
        else:
            graph = self._source.attributed_graph(projected)
            request = _with_keys(request, graph.nodes.keys_at(graph.nodes.find_all(named)))
            clustering = focused_clusters(graph, request)
            clustering = self._about_subject(clustering, request, projection) or clustering
            projected = clustering.graph.projection
        parameters = {
            "exemplar": request.exemplars,
            "dissimilar": request.dissimilar,
            "weights": tuple(f"{name}={weight!r}" for name, weight in request.weights.items()),
            "gamma": gamma,
            "keep_exemplars": keep_exemplars,
            "local": local,
            "as_published": as_published,
            "min_size": min_size,
            "top": top,
            "ranking": ranking,
            "seed": seed,
        }
        return FocusedClusters.of(clustering, shown, parameters | projected.parameters())

    def _about_subject(
        self, first: "Clustering", request: "Request", options: ProjectionOptions
    ) -> "Clustering | None":
        """The answer with `--about` the exemplars' label, if that adds a focus or their group."""
        from neoanalytics.methods.focus import focused_clusters

        nodes, projected = first.graph.nodes, Projection.of(**options)
        chosen = projected != Projection(lens=projected.lens) or len(nodes.types()[0]) == 1
        if chosen or request.weights or request.as_published or first.has_their_group:
            return None
        named = nodes.find_all([*request.exemplars, *request.dissimilar]).tolist()
        label, *others = set(map(nodes.label_of, named))
        if label is None or others:
            return None
        try:
            about = Projection.of(**options | {"about": label})
            second = focused_clusters(self._source.attributed_graph(about), request)
        except InputError:
            return None
        if not second.steering.focus.names or (
            first.steering.focus.names and not second.has_their_group
        ):
            return None
        note = f"The graph as stored said little, so this is the answer with --about {label}."
        return replace(second, graph=replace(second.graph, notes=(note, *second.graph.notes)))


def _names(nodes: str | Iterable[str] | None) -> tuple[str, ...]:
    if nodes is None:
        return ()
    several = isinstance(nodes, Iterable) and not isinstance(nodes, str)
    return tuple(map(str, nodes)) if several else (str(nodes),)


def _weights(given: Mapping[str, float] | str | Sequence[str] | None) -> dict[str, float]:
    """Weights by attribute. Those after the last number weigh 1, and may hold no comma.

    >>> _weights(["price=2, tags=metal=0.5", "tags=pop", "age,height"])
    {'price': 2.0, 'tags=metal': 0.5, 'tags=pop': 1.0, 'age': 1.0, 'height': 1.0}
    """
    if isinstance(given, Mapping):
        for name, weight in given.items():
            require(hasattr(weight, "__float__"), f"The weight of {name!r} must be a number.")
        return {name: float(weight) for name, weight in given.items()}
    weights = {}
    for text in _names(given):
        while match := _WEIGHED.match(text):
            weights[match[1]], text = float(match[2]), text[match.end() :]
        weights |= dict.fromkeys(filter(None, map(str.strip, text.split(","))), 1.0)
    return weights


def _check(request: "Request") -> None:
    gamma, weights = request.gamma, request.weights
    require(0 < gamma < math.inf, f"--gamma is {gamma}. Give a positive number; the default is 1.")
    require(request.min_size >= 2, f"--min-size is {request.min_size}. Give 2 or more.")
    require(request.seed >= 0, f"--seed is {request.seed}. Give 0 or more.")
    for name, weight in weights.items():
        require(0 <= weight < math.inf, f"The weight of {name!r} is {weight}. Give 0 or more.")
    require(not weights or any(weights.values()), "Every weight is 0. Make at least one positive.")
    require(
        not weights or (not request.dissimilar and gamma == 1),
        "--dissimilar and --gamma steer the learning that --weights replaces. Leave out one side.",
    )
    require(
        bool(request.exemplars or weights),
        "Say what to focus on: give --exemplar for two or more similar nodes, or --weights.",
    )
    require(
        bool(request.exemplars) or not (request.local or request.keep_exemplars),
        "--local and --keep-exemplars start from exemplars. Give at least one --exemplar.",
    )


def _with_keys(request: "Request", keys: Sequence[str]) -> "Request":
    """The request with `keys`, exemplars first, in place of the names as typed."""
    exemplars, dissimilar = set(keys[: len(request.exemplars)]), set(keys[len(request.exemplars) :])
    require(
        len(exemplars) > 1 or bool(request.weights),
        "One exemplar cannot show which of its attributes matter. Give at least two different "
        "nodes with --exemplar (five or more work best), or the weights with --weights.",
    )
    both = ", ".join(map(repr, sorted(exemplars & dissimilar)))
    require(not both, f"{both} cannot be both an exemplar and dissimilar. Choose one.")
    return replace(request, exemplars=(*sorted(exemplars),), dissimilar=(*sorted(dissimilar),))
