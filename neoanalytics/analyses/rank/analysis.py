"""`rank`."""

from collections.abc import Iterator
from contextlib import suppress

from neoanalytics.analyses.rank.options import RankOptions
from neoanalytics.analyses.rank.result import Rank
from neoanalytics.analyses.rank.standings import Groups, Standings
from neoanalytics.analyses.shared.base import lens_of
from neoanalytics.errors import InputError, LimitError
from neoanalytics.graph.lookup import suggestion
from neoanalytics.graph.measures import Measure, Owner, Way
from neoanalytics.graph.model import NEARLY_ONE
from neoanalytics.graph.source import Source
from neoanalytics.model.joins import joins_of
from neoanalytics.model.measuring import Measuring

_OTHER_LABELS = 3
_FEWEST_NODES = 3


def rank(source: Source, asked: RankOptions) -> Rank:
    on = Measuring.of(source, lens_of(asked), (asked.about,) if asked.about else ())
    about, group = _split(on, asked.about, asked.group)
    measure, way = on.question(asked.by, about, asked.via, _holders(on, about, group))
    groups = None if group is None else Groups.of(on, way.subject, group)
    standings = Standings.of(on, measure, way, groups)
    if not standings.counted and measure.factors:
        raise InputError(
            f"No {way.subject} reaches a number for {measure}. Change the measure or the route, "
            "or filter less."
        )
    unasked = about is None and asked.via is None and group is None and not asked.ascending
    beside = [*_partners(on, standings), *(_other_labels(on, standings) if unasked else ())]
    return Rank.of(on, standings, beside, asked.parameters() | on.lens.parameters())


def _split(on: Measuring, about: str | None, group: str | None) -> tuple[str | None, str | None]:
    """The label and the property, where `--group Customer.country` gives both."""
    model = on.graph.nodes.model
    if group is not None and group not in model.property_names:
        for label in [about] if about else model.labels:
            if group.startswith(f"{label}."):
                return label, group.removeprefix(f"{label}.")
    return about, group


def _holders(on: Measuring, about: str | None, group: str | None) -> list[str]:
    """With a group, the labels that may be grouped by it."""
    if group is None or about is not None:
        return [] if group is None else [str(about)]
    labels = on.graph.nodes.model.labels
    if found := [name for name, label in labels.items() if group in label.properties]:
        return found
    known = dict.fromkeys(name for label in labels.values() for name in label.properties)
    raise InputError(f"--group: no label has the property {group!r}. {suggestion(group, known)}")


def _partners(on: Measuring, first: Standings) -> Iterator[Standings]:
    """Where relationships are counted that repeat between two nodes, the count of those nodes."""
    way = first.way
    if first.measure.factors or first.groups or not way.owner.is_type or len(way.path) > 1:
        return
    joins = [join for join in joins_of(on.graph) if join.type == way.owner.name]
    ends = on.routes.ends(way.subject, way.path)
    if len(ends) == 1 and sum(j.count for j in joins) > NEARLY_ONE * sum(j.pairs for j in joins):
        owner = Owner(min(ends))
        yield Standings.of(on, Measure("count", owner), Way(way.subject, way.path, owner))


def _other_labels(on: Measuring, first: Standings) -> list[Standings]:
    """The same amount for the next labels that have names, and whose nodes do not share it."""
    measure, labels = first.measure, on.graph.nodes.model.labels
    found: list[Standings] = []
    for label in on.subjects(measure) if measure.factors and first.has_shares else ():
        sizeable = labels[label].is_named and on.size(Owner(label)) >= _FEWEST_NODES
        if label != first.way.subject and sizeable and len(found) < _OTHER_LABELS:
            way = on.way(label, measure)
            if not on.fans_in(way):
                with suppress(LimitError):
                    found.append(Standings.of(on, measure, way))
    return [own for own in found if own.counted]
