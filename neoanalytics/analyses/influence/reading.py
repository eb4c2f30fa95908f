"""Reading the links and topic probabilities that `influence` works on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from neoanalytics.analyses.shared.base import require
from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools, Floats, Ints
from neoanalytics.graph.columns import Column
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.scope import Scope
from neoanalytics.graph.source import Source
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, noun_of
from neoanalytics.methods.projection import about, edges
from neoanalytics.methods.projection.whole import scope_of
from neoanalytics.model.joins import doubts_of


@dataclass(frozen=True, eq=False)
class Channels:
    """The m links that can pass on influence."""

    nodes: Nodes
    start: Ints
    end: Ints
    topics: Floats
    """(m, T)"""
    notes: tuple[str, ...]
    scope: Scope
    """Which stored nodes and relationships they stand for."""
    symmetric: tuple[str, ...]
    """The types that run both ways, however they are stored."""
    doubted: tuple[str, ...]
    """The types that are followed as stored, though their direction may mean nothing."""

    def among(self, kept: Bools) -> "Channels":
        """The channels of the `kept` nodes."""
        place, inside = np.cumsum(kept) - 1, kept[self.start] & kept[self.end]
        nodes, topics = self.nodes.take(np.flatnonzero(kept)), self.topics[inside]
        start, end = place[self.start[inside]], place[self.end[inside]]
        return replace(self, nodes=nodes, start=start, end=end, topics=topics)


def read_channels(
    source: Source,
    topics: str | None,
    probability: float | None,
    projection: Projection,
    both_ways: bool = False,
) -> Channels:
    """The relationships with the property `topics`, and all others if `probability` is given.

    Without `topics`, a subject's links take their place. If all will run `both_ways`, each link
    comes once; otherwise those without a direction come in both.
    """
    graph = source.typed_graph(projection.lens, projection.label)
    column = Column("", len(graph.start), ())
    if topics is not None:
        types = projection.relationship or None
        graph, (column,) = source.relationship_columns([topics], projection.lens, types)
    if projection.about is not None and topics is None:
        channels = _links(source, graph, probability or 0.0, projection, both_ways)
    else:
        channels = _relationships(graph, column, topics, probability, projection, both_ways)
    if projection.about is not None and topics is not None:
        note = "With --topics, only direct relationships pass anything on, not shared neighbours."
        channels = replace(channels, notes=(*channels.notes, note))
    if projection.largest_component:
        links = edges.Edges(channels.start, channels.end, None)
        largest = edges.largest_component(links, len(channels.nodes))
        scope = replace(channels.scope, dropped=channels.nodes.take(np.flatnonzero(~largest)))
        return replace(channels.among(largest), scope=scope)
    return channels


def _links(
    source: Source, graph: TypedGraph, probability: float, projection: Projection, both_ways: bool
) -> Channels:
    """One arc for each pair that the model links, however many neighbours they share."""
    subject = source.subject(str(projection.about), projection.lens)
    scope = scope_of(graph, projection, subject)
    kept = edges.members(graph, scope)
    links, nodes = edges.edges_of(graph, scope, kept, None), graph.nodes.take(np.flatnonzero(kept))
    start, end = links.start.astype(np.int64), links.end.astype(np.int64)
    if both_ways:
        start, end = np.minimum(start, end), np.maximum(start, end)
    start, end = np.divmod(np.unique((start * len(nodes) + end)[start != end]), len(nodes))
    edges.require_edges(len(nodes), len(start))
    subjects = counted(len(nodes), noun_of(subject.label))
    notes = (
        f"About {subjects}: two are linked {about.link_words(scope)}.",
        about.change_note(subject, links_only=True),
    )
    chances = np.full((len(start), 1), probability)
    doubted = () if both_ways else _doubted(graph, graph.of_types(scope.types), kept)
    symmetric = tuple(sorted(graph.symmetric))
    return Channels(nodes, start, end, chances, graph.notes + notes, scope, symmetric, doubted)


def _relationships(
    graph: TypedGraph,
    column: Column,
    topics: str | None,
    probability: float | None,
    projection: Projection,
    both_ways: bool,
) -> Channels:
    members, used = _chosen(graph, projection)
    given = column.present()[used]
    require(
        len(used) > 0,
        "No relationship joins two of the chosen nodes. Check --label and --relationship. Without "
        "--topics, --about LABEL links nodes through the neighbours that they share.",
    )
    require(
        topics is None or bool(given.any()),
        f"No relationship has the property {topics!r}. `neoanalytics schema` lists those that "
        "exist. Leave out --topics to do without.",
    )
    table = _table(graph, column, used[given]) if topics else np.empty((0, 1))
    chances = np.full((len(used), table.shape[1]), probability or 0.0)
    chances[given] = table
    notes = graph.notes
    if topics is not None and not given.all():
        rule = f"have probability {probability:g}" if probability else "pass nothing on"
        notes += (
            f"Relationships without {topics!r} ({(~given).sum():,} of {len(used):,}) {rule}.",
        )
    if probability is None:
        used, chances = used[given], table
    start, end = graph.start[used], graph.end[used]
    back = _unanswered(graph, used) & (not both_ways)
    start, end = np.concatenate([start, end[back]]), np.concatenate([end, start[back]])
    chances = np.vstack([chances, chances[back]])
    scope = Scope(projection.label, projection.relationship or None, sieve=graph.sieve)
    doubted = () if both_ways else _doubted(graph, used, members)
    symmetric = tuple(sorted(graph.symmetric))
    channels = Channels(graph.nodes, start, end, chances, notes, scope, symmetric, doubted)
    return channels.among(members)


def _doubted(graph: TypedGraph, used: Ints | Bools, members: Bools) -> tuple[str, ...]:
    """The types of doubtful direction among the relationships `used` between `members`."""
    followed = np.zeros(len(graph.start), bool)
    followed[used] = members[graph.start[used]] & members[graph.end[used]]
    return tuple(kind for kind in doubts_of(graph) if followed[graph.span(kind)].any())


def _unanswered(graph: TypedGraph, used: Ints) -> Bools:
    """Which of the relationships `used` have a symmetric type, and are stored one way only."""
    back, size = np.zeros(len(used), bool), len(graph.nodes)
    for kind in graph.symmetric:
        span = graph.span(kind)
        own = slice(*np.searchsorted(used, [span.start, span.stop]))
        start, end = (ends[used[own]].astype(np.int64) for ends in (graph.start, graph.end))
        back[own] = ~np.isin(end * size + start, start * size + end)
    return back


def parse_mix(mix: str | Sequence[float] | None) -> Floats | None:
    """The topic shares as numbers.

    >>> parse_mix("0.7, 0.3").tolist()
    [0.7, 0.3]
    """
    if mix is None:
        return None
    problem = f"--mix is {mix!r}. Give a share for each topic, none negative, as in 0.7,0.3."
    try:
        shares = np.array(
            [float(part) for part in (mix.split(",") if isinstance(mix, str) else mix)]
        )
    except (TypeError, ValueError):
        raise InputError(problem) from None
    require(bool((shares >= 0).all()) and 0 < shares.sum() < np.inf, problem)
    return shares


def _chosen(graph: TypedGraph, projection: Projection) -> tuple[Bools, Ints]:
    """Which nodes have one of the labels, and the relationships of the types between them."""
    members = np.full(len(graph.nodes), not projection.label)
    for label in projection.label:
        members |= graph.nodes.with_label(label)
    typed = np.full(len(graph.start), not projection.relationship)
    for kind in projection.relationship:
        typed[graph.span(kind)] = True
    joining = members[graph.start] & members[graph.end] & (graph.start != graph.end)
    return members, np.flatnonzero(typed & joining)


def _table(graph: TypedGraph, column: Column, used: Ints) -> Floats:
    """(len(used), T) the lists of the relationships `used`. A lone number is a list of one."""
    lengths, chances = column[used].lists()
    usual = int(np.bincount(lengths.clip(min=1)).argmax())
    unfit = lengths == 0
    unfit[np.repeat(np.arange(len(used)), lengths)[~((chances >= 0) & (chances <= 1))]] = True
    if (wrong := unfit | (lengths != usual)).any():
        at = int(wrong.argmax())
        which, kind = int(used[at]), graph.types[graph.type_of(used)[at]]
        start, end = graph.nodes.shown([graph.start[which], graph.end[which]], labelled=False)
        value = column.value(which)
        shown = "no list of numbers" if isinstance(value, bytes) else str(value)[:60]
        problem = "" if unfit[at] else f", where most have {counted(usual, 'topic')}"
        raise InputError(
            f"{column.name!r} is {shown} on the {kind} from {start!r} to {end!r}{problem}. "
            "It must list one probability from 0 to 1 for each topic."
        )
    return chances.reshape(len(used), usual)
