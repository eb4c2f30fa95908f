"""The labels worth analysing, and for each what links two of its nodes and what describes one.

Everything follows from the counts of `Join`s, so it costs nothing once they are known.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from neoanalytics.graph.model import NEARLY_ONE, NO_LABEL, Join, Model, Subject
from neoanalytics.graph.routes import Route

_LONGEST = 3
_FEW_SHARERS = 10
"""A neighbour that up to this many nodes share is a tie between them. More make it a trait."""
_COARSE = 5
"""What groups fewer of the linking neighbours than this only stands in for them."""
_MOST_DESCRIBING = 6
_MOST_PROPERTIES = 2
_MOST_VARIETY = 0.5
_MOST_WAYS = 500
_FEWEST_NODES = 10
_LEAST_LINKED = 0.2
"""With fewer paths a node than this, shared neighbours leave nearly all nodes unlinked. A longer
route needs more, by the square of its steps."""


@dataclass(frozen=True)
class _Hop:
    """A join, walked from one of its sides."""

    step: tuple[str, bool | None]
    end: str
    pairs: int
    tails: int
    heads: int

    @property
    def to_many(self) -> bool:
        return self.pairs > NEARLY_ONE * self.tails


@dataclass(frozen=True)
class _Way:
    """A route, with an estimate of its paths and of the distinct nodes at which they end."""

    hops: tuple[_Hop, ...]
    paths: float
    ends: float

    @property
    def route(self) -> Route:
        return Route(tuple(hop.step for hop in self.hops), self.hops[-1].end)

    @property
    def sharers(self) -> float:
        return self.paths / self.ends


def subjects_of(model: Model, joins: Sequence[Join]) -> dict[str, Subject]:
    """The types whose nodes something links, best first."""
    labels = {label for join in joins for label in (join.start, join.end)} - {NO_LABEL}
    worth = {}
    for label in (label for label in model.labels if label in labels):
        subject, volume = _planned(label, model, joins)
        if subject.links and not _is_detail(label, model, joins):
            worth[subject] = round(_worth(subject, volume, model), 9)
    sizeable = [s for s in worth if model.labels[s.label].count >= _FEWEST_NODES] or list(worth)
    return {subject.label: subject for subject in sorted(sizeable, key=lambda s: -worth[s])}


def subject_of(label: str, model: Model, joins: Sequence[Join]) -> Subject:
    """What links and what describes the nodes of `label`. A subtype has its parent's routes."""
    if model.labels[label].role == "marker":
        kinds = dict.fromkeys(join.type for join in joins)
        return Subject(label, tuple(Route(((kind, True),), label) for kind in kinds), ())
    return _planned(label, model, joins)[0]


def _is_detail(label: str, model: Model, joins: Sequence[Join]) -> bool:
    """Whether its only relationships pair it with another label, which says all that it would.

    Of two such labels, the owner is the one with names, or else with more kinds of relationship.
    """

    def around(label: str) -> list[Join]:
        return [join for join in joins if label in (join.start, join.end)]

    def standing(label: str) -> tuple[bool, int]:
        return model.labels[label].is_named, len(around(label))

    join, *others = around(label)
    owner, paired = (join.end, join.starts) if join.start == label else (join.start, join.ends)
    return (
        not others
        and join.shape == "one-to-one"
        and paired * NEARLY_ONE >= model.labels[label].count
        and standing(owner) > standing(label)
    )


def _planned(label: str, model: Model, joins: Sequence[Join]) -> tuple[Subject, float]:
    """A subject, and how many relationships and paths its links rest on."""
    main = model.labels[label].parent or label
    hops = _hops(model, joins)
    direct = [join for join in joins if join.start == join.end == main]
    ways = sorted(_ways(main, model, hops), key=lambda way: (len(way.hops), -way.paths))
    size, tied = model.labels[main].count, sum(join.pairs for join in direct)
    linking = _linking(ways, model, tied >= size / 2) or (
        [] if direct else _nearest_shared(ways, size)
    )
    volume = tied + sum(way.paths for way in linking)
    steps = min((len(way.hops) for way in linking), default=1)
    if not direct and volume < _LEAST_LINKED * steps**2 * size:
        linking = []
    ties = [Route(((j.type, None if j.type in model.symmetric else True),), label) for j in direct]
    links = (*ties, *(way.route for way in linking))
    return Subject(label, links, tuple(_describing(ways, linking, model))), volume


def _hops(model: Model, joins: Sequence[Join]) -> dict[str, list[_Hop]]:
    hops = defaultdict(list)
    for join in joins:
        ways = (None, None) if join.type in model.symmetric else (True, False)
        there = _Hop((join.type, ways[0]), join.end, join.pairs, join.starts, join.ends)
        back = _Hop((join.type, ways[1]), join.start, join.pairs, join.ends, join.starts)
        hops[join.start].append(there)
        hops[join.end].append(back)
    return hops


def _ways(label: str, model: Model, hops: dict[str, list[_Hop]]) -> Iterator[_Way]:
    """Routes to other labels. Past a node that subjects share, they go on only to one node.

    They end at an owner with ties of its own: an address is not linked by its resident's friends.
    """
    waiting = [_Way((hop,), hop.pairs, hop.heads) for hop in hops[label] if hop.end != label]
    for way in waiting:
        yield way
        here = way.hops[-1].end
        belongs = not way.hops[0].to_many and any(hop.end == here for hop in hops[here])
        if belongs or len(way.hops) == _LONGEST or len(waiting) > _MOST_WAYS:
            continue
        size, seen = model.labels[here].count, {label, *(hop.end for hop in way.hops)}
        for hop in hops[here]:
            if hop.end not in seen and (way.sharers <= NEARLY_ONE or not hop.to_many):
                missed = (1 - min(way.ends / size, 1)) ** (hop.pairs / hop.heads)
                paths, ends = way.paths * hop.pairs / size, hop.heads * (1 - missed)
                if ends >= 1:
                    waiting.append(_Way((*way.hops, hop), paths, ends))


def _linking(ways: Sequence[_Way], model: Model, tied: bool) -> list[_Way]:
    """The routes to the labels whose nodes subjects share most exclusively.

    Routes to one label count together: a payment links the account that sent it with the one that
    got it. A last step that leads to one node links nothing, as it would make only cliques.
    """
    pools: dict[str, list[_Way]] = defaultdict(list)
    for way in ways:
        pool = pools[way.hops[-1].end]
        if way.hops[-1].to_many and (not pool or len(way.hops) == len(pool[0].hops)):
            pool.append(way)
    sharers = {
        end: sum(way.paths for way in pool)
        / min(model.labels[end].count, sum(w.ends for w in pool))
        for end, pool in pools.items()
        if pool
    }
    sharers = {end: count for end, count in sharers.items() if count > NEARLY_ONE}
    most = _FEW_SHARERS if tied else max(_FEW_SHARERS, 2 * min(sharers.values(), default=0))
    return [way for end, count in sharers.items() if count <= most for way in pools[end]]


def _nearest_shared(ways: Sequence[_Way], size: int) -> list[_Way]:
    """Where each of a user's reviews is of one film, the films still link users."""
    shared = [w for w in ways if w.sharers > NEARLY_ONE and any(hop.to_many for hop in w.hops)]
    shared = [way for way in shared if way.ends >= min(_FEW_SHARERS, size / 5)]
    return sorted(shared, key=lambda way: (len(way.hops), way.sharers))[:1]


def _describing(ways: Sequence[_Way], linking: Sequence[_Way], model: Model) -> Iterator[Route]:
    """Shared neighbours that do not link, then the categories of the other near neighbours."""
    taken = {way.hops[-1].end for way in linking}
    named: list[_Way] = []
    for way in ways:
        end = way.hops[-1].end
        again = len(way.hops) > 1 and any(other.hops[-1].end == end for other in named)
        last = way.hops[-1]
        circular = (
            any(way.hops[:-1] == own.hops for own in linking) and last.pairs < _COARSE * last.heads
        )
        if way.sharers >= 2 and way.ends > 1.5 and not (end in taken or again or circular):
            named.append(way)
    yield from (way.route for way in named[:_MOST_DESCRIBING])
    seen = {way.hops[-1].end for way in named}
    for way in ways:
        route = way.route
        if route.end not in seen and (len(way.hops) == 1 or way in linking):
            seen.add(route.end)
            own = model.labels[route.end].properties
            telling = [
                n for n in own if own[n].kind == "category" and own[n].variety <= _MOST_VARIETY
            ]
            for name in sorted(telling, key=lambda name: own[name].variety)[:_MOST_PROPERTIES]:
                yield Route(route.path, route.end, name)


def _worth(subject: Subject, volume: float, model: Model) -> float:
    """Many nodes with many links each, many kinds of link and trait, and readable names."""
    label = model.labels[subject.label]
    own = sum(not known.left_out for known in label.properties.values())
    kinds = math.log2(1 + len(subject.links)) + math.log2(1 + 2 * own + len(subject.described_by))
    each = min(volume / label.count, _FEW_SHARERS)
    return math.log10(label.count * each**2) + kinds / 2 + label.is_named
