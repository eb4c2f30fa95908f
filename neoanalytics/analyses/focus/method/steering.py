"""What the analyst asks for, and the focus that follows from it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from neoanalytics.analyses.focus.method.published import learn_metric
from neoanalytics.analyses.focus.method.space import Focus, category_columns, deviations
from neoanalytics.analyses.focus.method.weights import learn_focus
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.lookup import unknown


@dataclass(frozen=True, kw_only=True)
class Request:
    """The options of one search. Nodes are keys, which hold in every part of a graph."""

    exemplars: tuple[str, ...] = ()
    dissimilar: tuple[str, ...] = ()
    weights: Mapping[str, float] = field(default_factory=dict)
    gamma: float = 1.0
    keep_exemplars: bool = False
    local: bool = False
    as_published: bool = False
    min_size: int = 3
    seed: int = 0
    scheduler: str | None = None


@dataclass(frozen=True, eq=False)
class Steering:
    """The focus of a request."""

    focus: Focus
    total: float = 1.0
    """The sum of the weights before scaling, on which the printed algorithm depends."""
    significant: bool = True
    """False if chance could explain what the exemplars have in common."""
    chance: float = 1.0
    """At most this share of random nodes would agree as well in any attribute."""


UNFOCUSED = Steering(Focus((), np.empty(0), np.empty(0)), significant=False)
"""Where the exemplars share no attribute, which leaves their ties."""


def peers_of(graph: AttributedGraph, exemplars: Ints) -> Bools:
    """(n,) the nodes of the exemplars' types, with which they are compared."""
    _, kinds = graph.nodes.types()
    return np.isin(kinds, kinds[exemplars])


def steer(graph: AttributedGraph, request: Request) -> Steering:
    """The weights as given, or else as learned from the exemplars."""
    if not len(graph.attributes):
        if not (request.weights or request.as_published):
            return UNFOCUSED
        raise InputError(
            "These nodes have no usable attribute to focus on. `neoanalytics schema` lists the "
            "properties; bring some in with --attribute, --attribute-via or --signatures."
        )
    if request.weights:
        return Steering(_given(graph, request.weights), sum(request.weights.values()))
    examples = graph.nodes.find_all(request.exemplars), graph.nodes.find_all(request.dissimilar)
    peers = peers_of(graph, examples[0]) | request.as_published
    focus, significant, chance = learn_focus(graph, *examples, peers, request.gamma)
    if not request.as_published:
        return Steering(focus, 1.0, significant, chance) if focus.names else UNFOCUSED
    if not focus.names:
        raise InputError(
            "The exemplars have nothing in common: in no attribute do they clearly agree more than "
            "nodes picked at random. Leave out --as-published to go by their ties, give more "
            "exemplars that are alike, or give the weights with --weights."
        )
    focus, total = learn_metric(graph, *examples, request.gamma, request.seed)
    return Steering(focus, total, significant, chance)


def _given(graph: AttributedGraph, weights: Mapping[str, float]) -> Focus:
    """A category's own name, such as `city`, stands for its commonest value."""
    attributes = graph.attributes
    column_of = {name: column for column, name in enumerate(attributes.names)}
    total: defaultdict[int, float] = defaultdict(float)
    for name, weight in weights.items():
        if name in column_of:
            column = column_of[name]
        elif values := category_columns(attributes, name):
            frequency = attributes.frequency[np.array(values) - attributes.numeric_count]
            column = values[frequency.argmax()]
        elif len(graph.nodes) < graph.node_count:
            raise InputError(
                f"Neither the exemplars nor their neighbours have the attribute {name!r}. "
                "Check its name with `neoanalytics schema`, or leave out --local."
            )
        else:
            raise unknown("attribute", name, column_of)
        total[column] += weight
    columns, summed = np.array(list(total)), np.array(list(total.values()), dtype=np.float64)
    return Focus.of(attributes, columns, summed, deviations(attributes, columns))
