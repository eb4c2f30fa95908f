"""`summarize`."""

import math
from typing import Any

import numpy as np
from scipy import sparse

from neoanalytics.analyses.shared.advice import advised
from neoanalytics.analyses.shared.base import first, projection_of, require
from neoanalytics.analyses.shared.groups import Groups
from neoanalytics.analyses.summarize.method import Objective, Search, explanation
from neoanalytics.analyses.summarize.method import summarize as find_summary
from neoanalytics.analyses.summarize.method.rates import rates
from neoanalytics.analyses.summarize.method.search import CASCADE_BALANCE, by_groups, is_lopsided
from neoanalytics.analyses.summarize.options import SummarizeOptions
from neoanalytics.analyses.summarize.result import Centroid, Centroids, Summary, Supernode, Unmerged
from neoanalytics.graph.arrays import Ints, objects
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.source import Source
from neoanalytics.language.words import counted

_REDUCTION = 0.7
_PROBABILITY = 0.02
_BALANCE, _GIANT_BALANCE = 0.15, 0.01


@advised
def summarize(source: Source, asked: SummarizeOptions) -> Summary:
    chosen = projection_of(asked)
    probability = None if chosen.weight is not None else asked.probability or _PROBABILITY
    direction = asked.direction or ("stored" if chosen.weight else "both")
    graph = source.attributed_graph(chosen)
    notes = list(graph.notes)
    objective = Objective.of(_chances(graph, probability, direction, notes), graph.attributes)
    _require_diffusion(objective)
    settled: dict[str, Any] = {"seed": None}
    if asked.by is None:
        search, settled = _searched(objective, asked, notes)
    else:
        labels = _values(source, graph, asked.by)
        search = by_groups(objective, labels)
        notes += _pieces(asked.by, labels, search)
    parameters = asked.parameters(probability=probability, direction=direction, **settled)
    parameters |= chosen.parameters()
    listed = first(asked.top)
    return _result(graph, objective, search, listed, parameters=parameters, notes=tuple(notes))


def _searched(
    objective: Objective, asked: SummarizeOptions, notes: list[str]
) -> tuple[Search, dict[str, Any]]:
    """The search for supernodes, and the options that it settled."""
    reduction, supernodes, balance = asked.reduction, asked.supernodes, asked.balance
    unasked = supernodes is None and reduction is None and balance is None
    if supernodes is None and reduction is None:
        reduction, supernodes = _default_size(objective, notes)
    count = _count(objective, reduction, supernodes, notes)
    if balance is None:
        slight = CASCADE_BALANCE if asked.keep_cascades else 0.0
        balance = _BALANCE if count < round(objective.links.node_count / 10) else slight
    search = find_summary(
        objective,
        count,
        balance=balance,
        sweeps=asked.sweeps,
        seed=asked.seed,
        keep_cascades=asked.keep_cascades,
        if_lopsided=_GIANT_BALANCE if unasked else 0.0,
    )
    notes += _remarks(objective, search)
    size = {"reduction": reduction, "supernodes": supernodes}
    return search, size | {"balance": search.balance, "sweeps": search.sweeps}


def _chances(
    graph: AttributedGraph, probability: float | None, direction: str, notes: list[str]
) -> sparse.csr_array:
    """(n, n) the probability of each arc."""
    arcs = graph.arcs if direction == "stored" else graph.adjacency
    way = "in the stored direction" if direction == "stored" else "both ways"
    if probability is not None:
        notes.append(f"Each edge passes on influence {way}, with probability {probability:g}.")
        return arcs * probability
    weight, largest = graph.projection.weight, float(arcs.data.max(initial=0))
    notes.append(f"Each edge passes on influence {way}, with its {weight!r} as the probability.")
    if largest > 1:
        notes.append(f"Weights pass 1, so all were divided by the largest, {largest:g}.")
    return sparse.csr_array(arcs / max(largest, 1.0))


def _default_size(objective: Objective, notes: list[str]) -> tuple[float | None, int | None]:
    """The default reduction, or a number of supernodes where the components rule that out."""
    size, parts = objective.links.node_count, objective.links.component_count
    if round((1 - _REDUCTION) * size) >= parts:
        return _REDUCTION, None
    notes.append(
        f"Supernodes are connected, so the graph cannot shrink by {_REDUCTION:.0%}. That share of "
        "the possible merges was made."
    )
    return None, size - round(_REDUCTION * (size - parts))


def _require_diffusion(objective: Objective) -> None:
    require(
        objective.eigenvalue > 0,
        "In the stored direction the graph is acyclic, so its leading eigenvalue is 0 and there "
        "is no diffusion to keep. Use --direction both.",
    )


def _values(source: Source, graph: AttributedGraph, name: str) -> Ints:
    """A number for each node's value of a property, or −1 without one."""
    labels = np.full(len(graph.nodes), -1)
    for number, keys in enumerate(
        Groups.by_property(source, graph.nodes, name, whole_texts=True).keys
    ):
        rows = np.searchsorted(graph.nodes.keys, objects(keys))
        require(
            bool((labels[rows] < 0).all()),
            f"Some nodes have several values of {name!r}. Give --by a property with one for each.",
        )
        labels[rows] = number
    return labels


def _pieces(name: str, labels: Ints, search: Search) -> list[str]:
    pieces, values = len(np.unique(search.summary.supernode[labels >= 0])), int(labels.max()) + 1
    notes = [f"Each supernode is a connected set of nodes with one value of {name}."]
    if pieces > values:
        notes.append(f"Its {counted(values, 'group')} fall apart into {pieces:,} such sets.")
    if lacking := int(np.count_nonzero(labels < 0)):
        notes.append(f"Unmerged for lack of {name}: {counted(lacking, 'node')}.")
    return notes


def _count(
    objective: Objective, reduction: float | None, supernodes: int | None, notes: list[str]
) -> int:
    """The number of supernodes, if the graph can be summarised in so many."""
    size, parts = objective.links.node_count, objective.links.component_count
    count = int(supernodes or round((1 - (reduction or 0)) * size))
    require(
        count >= 1,
        f"--reduction {reduction} leaves none of the {size:,} nodes. Give a smaller one.",
    )
    require(
        count >= parts,
        f"Supernodes are connected, and the graph has {parts:,} components, so {count:,} are too "
        f"few. Use --largest-component, or --supernodes {parts} or more.",
    )
    if count >= size:
        notes.append(f"The graph has only {size:,} nodes, so none was merged.")
    if parts > 1:
        notes.append(
            f"The graph has {parts:,} components. The eigenvalue is the largest of any, so the "
            "structural distance speaks for that component alone."
        )
    return min(count, size)


def _remarks(objective: Objective, search: Search) -> list[str]:
    sizes, notes = search.summary.sums.sizes, []
    if not math.isfinite(objective.scatter):
        notes.append(
            "No attribute varies, so only structure counts and the attribute distance is 0."
        )
    if search.balance:
        notes.append("Uneven sizes were penalised. With --balance 0, only the distance counts.")
    elif is_lopsided(search.summary):
        share = sizes.max() / sizes.sum()
        notes.append(f"One supernode holds {share:.0%} of the nodes. Try --balance {_BALANCE}.")
    return notes


def _result(
    graph: AttributedGraph, objective: Objective, search: Search, listed: slice, **common: Any
) -> Summary:
    summary, nodes = search.summary, graph.nodes
    by_size = np.argsort(-summary.sums.sizes, kind="stable")
    number = np.argsort(by_size)
    supernode = number[summary.supernode]
    order = np.lexsort((-graph.degrees, supernode))
    members = np.split(order, np.cumsum(np.bincount(supernode))[:-1])
    centroids = Centroids(
        graph.attributes.names, *explanation.centroids(graph.attributes, supernode)
    )
    traits = explanation.traits(graph.attributes, supernode, centroids.means)
    alone, contrast, compared = explanation.unmerged(objective, summary, graph.attributes)
    differences = explanation.differences(
        objective.vectors, graph.attributes, alone[listed], compared
    )
    arcs = summary.links.matrix
    start, end = number[arcs.row], number[arcs.col]
    sorted_arcs = (part[np.lexsort((end, start))].tolist() for part in (start, end, arcs.data))
    return Summary(
        distance=summary.distance,
        structural_distance=summary.structural_distance,
        attribute_distance=summary.attribute_distance,
        eigenvalue=objective.eigenvalue,
        summary_eigenvalue=summary.eigenvalue,
        entropy=float(explanation.entropies(objective.vectors, supernode).mean()),
        history=search.history,
        directed=not objective.links.symmetric,
        supernodes=tuple(
            Supernode.of(graph, rows, Centroid(centroids, at), traits[at])
            for at, rows in enumerate(members)
        ),
        superedges=tuple(zip(*sorted_arcs, strict=True)),
        merges=tuple(zip(*nodes.keys[objective.links.ends[summary.merges].T], strict=True)),
        unmerged=tuple(
            Unmerged.of(graph, int(alone[at]), float(contrast[at]), found)
            for at, found in enumerate(differences)
        ),
        _graph=graph,
        _members=members,
        _supernode=supernode,
        _centroids=centroids,
        _rates=rates(objective.links, supernode),
        _tied=int(np.isclose(contrast[1:], contrast[:1], rtol=1e-6).sum()),
        **common,
    )
