"""`focus`."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from neoanalytics.analyses.focus.method import Clustering, Request, focused_clusters, local_clusters
from neoanalytics.analyses.focus.options import FocusOptions
from neoanalytics.analyses.focus.result import FocusedClusters
from neoanalytics.analyses.shared.base import first, projection_of, require
from neoanalytics.errors import InputError
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.source import Source

_WEIGHED = re.compile(r"(.+?)=\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(?:,\s*|$)", re.S)


def focus(source: Source, asked: FocusOptions) -> FocusedClusters:
    shown, projected = first(asked.top), projection_of(asked)
    request = Request(
        exemplars=_names(asked.exemplar),
        dissimilar=_names(asked.dissimilar),
        weights=_weights(asked.weights),
        gamma=asked.gamma,
        keep_exemplars=asked.keep_exemplars,
        local=asked.local,
        as_published=asked.as_published,
        min_size=asked.min_size,
        seed=asked.seed,
        scheduler=asked.scheduler,
    )
    _check(request)
    named = [*request.exemplars, *request.dissimilar]
    if asked.local:
        surroundings = source.surroundings(projected)
        request = _with_keys(request, surroundings.locate(named))
        clustering = local_clusters(surroundings, request)
    else:
        graph = source.attributed_graph(projected)
        request = _with_keys(request, graph.nodes.keys_at(graph.nodes.find_all(named)))
        clustering = focused_clusters(graph, request)
        clustering = _about_subject(source, clustering, request, asked) or clustering
        projected = clustering.graph.projection
    parameters = asked.parameters(
        exemplar=request.exemplars,
        dissimilar=request.dissimilar,
        weights=tuple(f"{name}={weight!r}" for name, weight in request.weights.items()),
    )
    return FocusedClusters.of(clustering, shown, parameters | projected.parameters())


def _about_subject(
    source: Source, first: Clustering, request: Request, asked: FocusOptions
) -> Clustering | None:
    """The answer with `--about` the exemplars' label, if that adds a focus or their group."""
    nodes, projected = first.graph.nodes, projection_of(asked)
    chosen = projected != Projection(lens=projected.lens) or len(nodes.types()[0]) == 1
    if chosen or request.weights or request.as_published or first.has_their_group:
        return None
    named = nodes.find_all([*request.exemplars, *request.dissimilar]).tolist()
    label, *others = set(map(nodes.label_of, named))
    if label is None or others:
        return None
    try:
        about = projection_of(replace(asked, about=label))
        second = focused_clusters(source.attributed_graph(about), request)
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


def _check(request: Request) -> None:
    gamma, weights = request.gamma, request.weights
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


def _with_keys(request: Request, keys: Sequence[str]) -> Request:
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
