"""Which labels and types are events, and where each one's time is stored."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from neoanalytics.graph.measures import EventTime, Owner, Quantity
from neoanalytics.graph.model import NEARLY_ONE, Join, Model
from neoanalytics.language.words import singular_of, split_name
from neoanalytics.model.measures import hints
from neoanalytics.model.measures.samples import Sampled

Owned = Mapping[Owner, Mapping[str, Quantity]]

_MANY = 2
"""A node with more dated neighbours than this, on average, outlasts each of them."""


def likeliest_time(owner: Owner, times: Sequence[Sampled]) -> str | None:
    """Of an owner's times, the one that says when it happened: the first stage, the most filled."""
    own = set(map(singular_of, split_name(owner.name))) if len(times) > 1 else set()

    def doubt(time: Sampled) -> tuple[bool, int, bool, bool]:
        name = time.quantity.name
        plain = hints.is_of_a_happening(name)
        return hints.is_later(name), -len(time.values), own.isdisjoint(split_name(name)), not plain

    fitting = [time for time in times if not why_not(owner, time.quantity.name)]
    return min(fitting, key=doubt).quantity.name if fitting else None


def why_not(owner: Owner, name: str) -> str:
    """Why the name of a time rules it out, or ''. A relationship may well begin with a joining."""
    if hints.is_of_a_life(name) and not owner.is_type:
        return "by its name a date in the life of something that lasts"
    return "by its name a deadline, or the date of a record" if hints.is_aside(name) else ""


def why_lasting(
    label: str, time: str, dated: Collection[Owner], model: Model, joins: Sequence[Join]
) -> str:
    """Why the nodes of a label with a date are things that last rather than events, or ''."""
    named = model.labels[label].is_named
    if named and not hints.is_of_a_happening(time):
        return "its nodes are things with names, and nothing shows that it dates an event"
    sides = list(_sides(label, joins))
    belongs = any(forwards and join.pairs <= NEARLY_ONE * own for join, forwards, _, own in sides)
    for join, _, other, own in sides:
        ties_dated = Owner(join.type, True) in dated
        events = other != label and Owner(other) in dated and not model.labels[other].is_named
        if (ties_dated or events) and join.count > _MANY * own and (named or not belongs):
            return f"its nodes last: each has many dated {join.type if ties_dated else other}"
    return ""


def event_times(owned: Owned, model: Model, joins: Sequence[Join]) -> dict[Owner, EventTime]:
    """Each owner's own time, or else that of the event that it is a part of."""
    own = {
        owner: EventTime(owner, quantity)
        for owner, quantities in owned.items()
        for quantity in quantities.values()
        if quantity.meaning == "event time"
    }
    times = dict(own)
    for owner in owned:
        if owner not in own and not owner.is_type and is_part(owner.name, model, joins):
            for join, forwards, other, nodes in _sides(owner.name, joins):
                whole = own.get(Owner(other))
                if whole and join.pairs == nodes > model.labels[owner.name].count / 2:
                    step = (join.type, None if join.type in model.symmetric else forwards)
                    times.setdefault(owner, EventTime(whole.holder, whole.quantity, (step,)))
    for owner in owned:
        if owner not in own and owner.is_type:
            its = [join for join in joins if join.type == owner.name]
            most = [join for join in its if 2 * join.count > sum(one.count for one in its)]
            ends = [end for join in most for end in ((join.start, False), (join.end, True))]
            dated = [(times[Owner(label)], way) for label, way in ends if Owner(label) in times]
            for time, forwards in sorted(dated, key=lambda end: len(end[0].path))[:1]:
                path = ((owner.name, forwards), *time.path)
                times[owner] = EventTime(time.holder, time.quantity, path)
    return times


def with_time(held: Mapping[str, Quantity], time: Quantity) -> dict[str, Quantity]:
    """An owner's quantities, of which `time` alone is the event time."""
    reason = f"{time.name} says when it happened"
    found = {
        name: replace(own, meaning="neither", reason=reason) if own.meaning == "event time" else own
        for name, own in held.items()
    }
    return found | {time.name: replace(time, meaning="event time", standing=0)}


def is_part(label: str, model: Model, joins: Sequence[Join]) -> bool:
    """Whether a label's nodes only join others, as an order's lines do: one each, and no name."""
    sides = list(_sides(label, joins))
    single = all(join.pairs <= NEARLY_ONE * nodes for join, _, _, nodes in sides)
    shared = any(join.pairs > NEARLY_ONE * min(join.starts, join.ends) for join, *_ in sides)
    return len(sides) > 1 and single and shared and not model.labels[label].is_named


def _sides(label: str, joins: Sequence[Join]) -> Iterator[tuple[Join, bool, str, int]]:
    """Each join at a label: whether it starts there, the other label, and its own nodes in it."""
    for join in joins:
        if join.start == label:
            yield join, True, join.end, join.starts
        if join.end == label:
            yield join, False, join.start, join.ends
