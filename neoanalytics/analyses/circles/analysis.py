"""`circles`."""

import math
from collections.abc import Sequence
from dataclasses import replace

from neoanalytics import limits
from neoanalytics.analyses.circles.method.batches import Circling, Outcome, Task
from neoanalytics.analyses.circles.method.search import Search
from neoanalytics.analyses.circles.method.significance import is_significant
from neoanalytics.analyses.circles.method.summary import Weights
from neoanalytics.analyses.circles.options import CirclesOptions
from neoanalytics.analyses.circles.result import Circles
from neoanalytics.analyses.shared.base import first, projection_of, require
from neoanalytics.analyses.shared.explaining import Explainer
from neoanalytics.analyses.shared.groups import Groups, Listing, as_parameter
from neoanalytics.errors import InputError
from neoanalytics.graph.attributed import AttributedGraph
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.source import Source, Surroundings
from neoanalytics.language.words import counted
from neoanalytics.methods.groups.parts import EGONET_AND_BOUNDARY, Part, Parts, Reader

_PASSES = 20


def circles(source: Source, asked: CirclesOptions) -> Circles:
    weights, chosen = _weights(asked.summary_weights), projection_of(asked, counts_links=True)
    listing = None if asked.communities is None else Listing.read(asked.communities)
    shown, notes = first(asked.top), list(listing.notes if listing else ())
    if asked.ego is None:
        reader, graph, nodes = _every_egonet(source, chosen, asked.scheduler)
        if listing is None and asked.scheduler is None:
            _check_work(graph)
        tasks = _tasks_of_all(nodes, listing)
    else:
        surroundings = source.surroundings(chosen)
        [key] = surroundings.locate([str(asked.ego)])
        graph = surroundings.read([key], EGONET_AND_BOUNDARY)
        if listing is None and (better := _among_its_kind(source, graph, key, asked)):
            graph, chosen = better, better.projection
            notes.append(
                f"Few of its own neighbours are linked to each other, so this is --about "
                f"{chosen.about}. Give --label, --relationship or --via for another graph."
            )
        reader, nodes, tasks = Part(graph), graph.nodes, [_task_of(key, surroundings, listing)]
    outcomes = Circling(reader, Search(asked.count, asked.norm, asked.starts), asked.seed).run(
        tasks, asked.scheduler
    )
    explainer = Explainer.of(reader, lambda: source.surroundings(chosen), graph, asked.scheduler)
    _explain(explainer, tasks, outcomes)
    parameters = asked.parameters(
        summary_weights=asked.summary and ",".join(f"{weight:.6g}" for weight in weights),
        communities=as_parameter(asked.communities),
        starts=None if listing else asked.starts,
    )
    return Circles.of(
        dict(zip((task.ego for task in tasks), outcomes, strict=True)),
        asked.summary,
        weights,
        parameters=parameters | chosen.parameters(),
        notes=(*graph.notes, *notes, *_notes(graph, outcomes, asked.count)),
        _nodes=nodes,
        _graph=None if asked.all else graph,
        _part=graph,
        _shown=shown,
    ).read_from(reader)


def _among_its_kind(
    source: Source, graph: AttributedGraph, key: str, asked: CirclesOptions
) -> AttributedGraph | None:
    """The ego's surroundings `--about` its label, if `graph` gives little to go on."""
    ego = graph.nodes.find(key)
    label, (friends, ties) = graph.nodes.label_of(ego), _friends_and_ties(graph, key)
    alike = all(graph.nodes.label_of(other) == label for other in graph.neighbours(ego).tolist())
    if graph.projection.chooses_graph or label is None or alike or 2 * ties >= friends:
        return None
    try:
        about = projection_of(replace(asked, about=label))
        other = source.surroundings(about).read([key], EGONET_AND_BOUNDARY)
    except InputError:
        return None
    return other if _friends_and_ties(other, key)[1] > ties else None


def _every_egonet(
    source: Source, projection: Projection, scheduler: str | None
) -> tuple[Reader, AttributedGraph, Nodes]:
    """What the batches read from, some part of the graph for its notes, and all nodes."""
    if scheduler is None or source.spreads_whole(projection):
        graph = source.attributed_graph(projection)
        return Part(graph), graph, graph.nodes
    surroundings = source.surroundings(projection)
    nodes = surroundings.nodes()
    return Parts(surroundings), surroundings.read([nodes.keys[0]], 0), nodes


def _friends_and_ties(graph: AttributedGraph, key: str) -> tuple[int, int]:
    friends = graph.neighbours(graph.nodes.find(key))
    return len(friends), graph.adjacency[friends][:, friends].nnz // 2


def _explain(explainer: Explainer, tasks: Sequence[Task], outcomes: Sequence[Outcome]) -> None:
    """Say of each circle's record whether it is significant, and if so give it its traits."""
    found = [
        (record, [key for key in record["members"] if key != task.ego], outcome.friends)
        for task, outcome in zip(tasks, outcomes, strict=True)
        for record in outcome.circles
    ]
    explained = explainer.traits([own for _, own, _ in found])
    for (record, own, friends), traits in zip(found, explained, strict=True):
        chance = min((trait.chance for trait in traits), default=1.0)
        real = is_significant(len(own), friends, record.pop("log_ties_chance"), chance)
        record.update(significant=real, traits=traits if real else ())


def _check_work(graph: AttributedGraph) -> None:
    """A search passes many times over all the edges of the ego's neighbours, hubs included."""
    searched = graph.degrees >= 2
    visits = graph.adjacency.sign()[searched] @ graph.degrees.astype(float)
    limits.PATH_WORK.check(
        _PASSES * visits.sum(),
        "The circles of every node would take about",
        "Ask for one --ego, narrow the projection, use --scheduler",
    )


def _weights(given: str | Sequence[float]) -> Weights:
    try:
        values = [float(part) for part in (given.split(",") if isinstance(given, str) else given)]
    except (TypeError, ValueError):
        values = []
    total = sum(values)
    if len(values) != 3 or min(values) < 0 or not 0 < total < math.inf:
        raise InputError(
            f"--summary-weights is {given!r}. Give three numbers for normality, coverage and "
            "diversity, none negative and not all 0, such as 2,1,1."
        )
    return values[0] / total, values[1] / total, values[2] / total


def _tasks_of_all(nodes: Nodes, listing: Listing | None) -> list[Task]:
    if listing is None:
        return [Task(key) for key in nodes.keys]
    if listing.egos is None:
        raise InputError("With --all, the circles need a column `ego`. Add it, or give one --ego.")
    given: dict[str, dict[str, list[str]]] = {}
    egos, members = listing.keys(listing.egos, nodes), listing.keys(listing.nodes, nodes)
    for ego, name, member in zip(egos, listing.communities, members, strict=True):
        given.setdefault(ego, {}).setdefault(name, []).append(member)
    return [Task(ego, given[ego]) for ego in sorted(given)]


def _task_of(ego: str, surroundings: Surroundings, listing: Listing | None) -> Task:
    if listing is None:
        return Task(ego)
    if listing.egos is not None:
        owners = listing.located(listing.egos, surroundings)
        listing = listing.only([row for row, owner in enumerate(owners) if owner == ego])
        require(len(listing.nodes) > 0, f"None of the given circles has the ego {ego!r}. Add some.")
    keys = listing.located(listing.nodes, surroundings)
    groups = Groups.of_pairs(zip(listing.communities, keys, strict=True))
    return Task(ego, dict(zip(groups.ids, groups.keys, strict=True)))


def _notes(graph: AttributedGraph, outcomes: Sequence[Outcome], count: int | None) -> list[str]:
    notes = []
    if strangers := sum(outcome.strangers for outcome in outcomes):
        left_out = counted(strangers, "given member")
        notes.append(f"Left out for being no neighbour of the ego: {left_out}.")
    circles = [circle for outcome in outcomes for circle in outcome.circles]
    if circles and not any(circle["focus"] for circle in circles):
        notes.append(
            "No member has an attribute, so these circles come from the edges alone. "
            "Give some with --attribute, --attribute-via or --signatures."
        )
    if len(outcomes) == 1 and 2 * outcomes[0].friendships < outcomes[0].friends > 1:
        notes.append(
            "Few of the neighbours are linked to each other, so there is little to go on. If they "
            "are films, products or the like, link the nodes that share them: --about or --via."
        )
    if count and len(outcomes) == 1 and 0 < len(circles) < count:
        notes.append(f"The search found only {counted(len(circles), 'distinct circle')}.")
    return notes
