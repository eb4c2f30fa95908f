"""`changes`."""

from dataclasses import replace

from neoanalytics.analyses.changes.history import History
from neoanalytics.analyses.changes.options import ChangesOptions
from neoanalytics.analyses.changes.result import Changes
from neoanalytics.analyses.shared.base import first, lens_of, require
from neoanalytics.errors import InputError
from neoanalytics.graph.measures import Measure, Owner, Way
from neoanalytics.graph.model import NO_LABEL
from neoanalytics.graph.source import Source
from neoanalytics.model.measuring import Measuring
from neoanalytics.model.window import without_times
from neoanalytics.query.measures import parse_time

_NEARLY_ALL = 0.95


def changes(source: Source, asked: ChangesOptions) -> Changes:
    on = Measuring.of(source, lens_of(asked), (asked.about,) if asked.about else ())
    require(bool(on.known.times), f"`changes` needs event times. {without_times(on.known)}")
    nodes, about = on.graph.nodes, asked.about
    ego = None if asked.ego is None else nodes.find(asked.ego)
    if ego is not None:
        about = about or nodes.label_of(ego) or NO_LABEL
        require(bool(nodes.carrying([about])[ego]), f"{asked.ego} is no {about}. Drop --about.")
    measure, way = _question(on, asked.by, about, asked.via)
    if about is None and asked.via is None and asked.where is None:
        way = _widest(on, measure, way)
    history = History.of(on, measure, way, ego, asked.period, asked.seed)
    parameters = asked.parameters() | on.lens.parameters()
    return Changes.of(on.graph, history, first(asked.top), parameters)


def _question(
    on: Measuring, by: str | None, about: str | None, via: str | None
) -> tuple[Measure, Way]:
    """Unasked, the usual measure if it has a time, then another that has, then a count of events.

    Ratings are then averaged, even if they have a sign: their sum would mostly follow their count.
    """
    if by is not None:
        on.time(on.measure(by).owner)
        return on.question(by, about, via)
    known, errors = on.known, []
    named = on.lens.time and parse_time(on.lens.time, known)[0]
    usual = [own for own in known.measures() if own == known.main or own.factors[0].standing]
    counts = [Measure("count", owner) for owner in known.owned if _is_event(on, owner)]
    for measure in [*usual, *counts]:
        time = known.time_of(measure.owner)
        if time and on.size(measure.owner) and (not named or time.holder == named):
            own = replace(measure, function="mean") if measure.is_rating else measure
            try:
                return on.question(own, about, via)
            except InputError as error:
                errors.append(error)
    raise errors[0] if errors else InputError("The filters leave no event. Filter less.")


def _widest(on: Measuring, measure: Measure, first: Way) -> Way:
    """The route of the best label that reaches nearly all that is measured, or else `first`.

    The series is then that of the whole. Under `--where`, reaching less may be just the point.
    """
    if len(first.path) > 1:
        for way in (on.way(label, measure) for label in on.subjects(measure)):
            if on.reach(way).reached().mean() >= _NEARLY_ALL:
                return way
    return first


def _is_event(on: Measuring, owner: Owner) -> bool:
    time = on.known.times.get(owner)
    return time is not None and not time.path
