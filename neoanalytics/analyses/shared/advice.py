"""Opening an analysis of a graph of several types with what `--about` finds, or would."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import wraps
from typing import Any, TypeVar

from neoanalytics.analyses.shared.base import projection_of
from neoanalytics.errors import InputError, LimitError
from neoanalytics.findings import Finding
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.source import Source
from neoanalytics.language.words import noun_of, plural_of
from neoanalytics.options import Options, WithLens
from neoanalytics.options.shared import WithFindings
from neoanalytics.results.base import Result
from neoanalytics.results.claims import Claim
from neoanalytics.views.text import command_line

Asked = TypeVar("Asked", bound=Options)
Outcome = TypeVar("Outcome", bound=Result)

_OWN = ("ego", "by", "communities", "supernodes", "reduction", "topics", "mix")
_REPEATED = (*_OWN, *WithLens.declared())
_BARE = {"top", *WithLens.declared(), *WithFindings.declared()}


def advised(analysis: Callable[[Source, Asked], Outcome]) -> Callable[[Source, Asked], Outcome]:
    """`analysis`, whose result says so if it mixes unlike nodes because no option chose any."""

    @wraps(analysis)
    def run(source: Source, asked: Asked) -> Outcome:
        result = analysis(source, asked)
        advice = _advice(source, result, asked)
        return replace(result, advice=advice.text, _first=(advice,)) if advice else result

    return run


def led_by_subject(
    analysis: Callable[[Source, Asked], Outcome],
) -> Callable[[Source, Asked], Outcome]:
    """As `advised`, but asked bare it takes the advice too, and opens with what that finds."""

    @wraps(analysis)
    def run(source: Source, asked: Asked) -> Outcome:
        result = advised(analysis)(source, asked)
        if result.advice is None or not _is_bare(asked):
            return result
        label = _best_subject(source, asked)
        try:
            about = analysis(source, replace(asked, about=label))  # type: ignore[type-var]
        except (InputError, LimitError):
            return result
        return replace(result, _first=_lead(about, label, result._first[0].command or ""))

    return run


def _is_bare(asked: Options) -> bool:
    """Other options are meant for the whole graph, and `--top 0` asks for its list alone."""
    options = asked.given()
    return options.keys() <= _BARE and options.get("top") != 0


def _lead(about: Result, label: str | None, command: str) -> tuple[Finding, ...]:
    """The first finding on the subject, and a word on the whole graph's, which follow."""
    found = next((own for own in about.findings if own.news), about.findings[0])
    nouns = plural_of(noun_of(label))
    text = f"Among {nouns} alone: {found.text} For details, try: {command}"
    lead = replace(found, text=text, command=command, quotes=(*found.quotes, command, nouns))
    rest = "The rest takes the whole graph, in which several kinds of node are mixed."
    return lead, Claim("advice").said(rest, command=command)


def _best_subject(source: Source, asked: Options) -> str | None:
    projection = projection_of(asked)
    if projection.chooses_graph:
        return None
    model = source.model(projection.lens)
    labels = [name for name in model.with_role("type") if name not in projection.lens.without]
    return _subject(source, projection, labels, asked.given()) if len(labels) > 1 else None


def _advice(source: Source, result: Result, asked: Options) -> Finding | None:
    if (label := _best_subject(source, asked)) is None:
        return None
    repeated = {name: result.parameters.get(name) for name in _REPEATED if name in asked.given()}
    command = command_line(result.command, {"about": label} | repeated)
    claim = Claim("advice")
    return claim.said(
        "This takes the whole graph, in which several kinds of node are mixed. For findings "
        f"about {plural_of(noun_of(label))}, try: {claim.quote(command)}",
        command=command,
    )


def _subject(
    source: Source, projection: Projection, labels: list[str], options: Mapping[str, Any]
) -> str | None:
    """The best subject that fits the other options."""
    model, ego = source.model(projection.lens), options.get("ego")
    if ego:
        first = ego[0] if isinstance(ego, list | tuple) else ego
        graph, node = source.neighbourhood(str(first), 0, projection.lens)
        labels = [label for label in labels if label == graph.nodes.label_of(node)]
    elif options.get("by"):
        labels = [label for label in labels if options["by"] in model.labels[label].properties]
    in_parts = ego or options.get("scheduler") or options.get("communities") is not None
    subjects = source.structure(projection.lens, unread=bool(in_parts)).subjects
    return next((label for label in subjects if label in labels), None)
