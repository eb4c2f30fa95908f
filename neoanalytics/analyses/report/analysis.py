"""`report`."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from typing import Any, get_type_hints

import numpy as np

from neoanalytics import progress
from neoanalytics.analyses.abstract.analysis import abstract
from neoanalytics.analyses.anomalies.analysis import anomalies
from neoanalytics.analyses.centrality.analysis import centrality
from neoanalytics.analyses.changes.analysis import changes
from neoanalytics.analyses.communities.analysis import communities
from neoanalytics.analyses.describe.analysis import describe
from neoanalytics.analyses.faults.analysis import faults
from neoanalytics.analyses.outliers.analysis import outliers
from neoanalytics.analyses.rank.analysis import rank
from neoanalytics.analyses.rank.result import Rank
from neoanalytics.analyses.report.findings import top_findings
from neoanalytics.analyses.report.method import leaders
from neoanalytics.analyses.report.options import ReportOptions
from neoanalytics.analyses.report.overview import overview
from neoanalytics.analyses.report.plan import plan
from neoanalytics.analyses.report.result import Report, Section, SubjectReport
from neoanalytics.analyses.roles.analysis import roles
from neoanalytics.analyses.schema.analysis import schema
from neoanalytics.analyses.schema.options import SchemaOptions
from neoanalytics.analyses.schema.result import Schema
from neoanalytics.analyses.shared.base import projection_of
from neoanalytics.analyses.shared.typing import Typing
from neoanalytics.analyses.summarize.analysis import summarize
from neoanalytics.errors import InputError, LimitError
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.finding import candidates, way_to_say
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.model import NO_LABEL
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection
from neoanalytics.graph.scope import Scope
from neoanalytics.graph.source import Source
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import COMMONEST_WORDS, LONGEST_NAME, noun_of, plural_of
from neoanalytics.methods.projection.about import link_words, linked
from neoanalytics.methods.signatures import Steps
from neoanalytics.results.base import Result
from neoanalytics.views.text import command_line

Options = dict[str, Any]

_SUBJECTS, _LEADERS, _LISTED = 3, 3, 5
_SUPERNODES = 30
_BRIEFLY = {"top": 6, "recursions": 2}
_ENOUGH_MEMBERS = 8
_STOP_WORDS = 3
"""A film may be called "in" or "the". Only a vocabulary has several such names."""


def report(source: Source, asked: ReportOptions) -> Report:
    given = projection_of(asked)
    lens, graph = given.lens.parameters(), source.typed_graph(given.lens, given.label)
    both_ways = Typing.of(graph, asked.symmetric, None).parameters()
    held = schema(source, SchemaOptions(model=given.lens.model))
    subjects = _subjects(source, graph, given)
    label, reason, options = _further(source, graph, held, given, subjects[0])
    scope = options.parameters()
    typed = {"about" if options.about else "label": label, **both_ways, **lens}
    seeded = {"seed": asked.seed} if asked.seed else {}
    # With one type, nodes can differ only in how much they do.
    scaling = {"scaling": "size"} if len(graph.types) == 1 else {}
    sections = (
        Section("Schema", command_line("schema", held.parameters), held),
        _section(
            source,
            "Central nodes",
            centrality,
            {"measure": "all", **typed, **seeded},
            {"measure": "contribution", **typed},
        ),
        _section(source, "Roles", roles, typed | scaling | seeded),
        _section(source, "Described communities", describe, _BRIEFLY | scope | seeded),
        _section(source, "Anomalies", anomalies, _anomaly_options(source, options)),
        _section(source, "Summary", summarize, _summary_options(source, options)),
    )
    reports = tuple(_about(source, graph, own, both_ways, lens, seeded) for own in subjects)
    others = () if given.label else _others(source, graph, subjects, both_ways, lens)
    measures = _measures(source, given, seeded)
    flaws = _section(source, "Faults in the data", faults, lens)
    directed = (
        "Central nodes and roles follow relationships in their stored direction. Where that "
        "means nothing, as with friendships, name the type in --symmetric."
    )
    return Report(
        sections=sections,
        projection=scope,
        reason=reason,
        _overview=overview(graph, subjects, _link_words(source, subjects[0], given.lens)),
        measures=measures,
        top_findings=top_findings(measures, reports, others, sections[3], flaws),
        subjects=reports,
        others=others,
        faults=flaws,
        parameters=asked.parameters(**both_ways) | given.parameters(),
        notes=graph.notes
        + (directed,) * bool({*graph.types} - {*graph.symmetric} and not both_ways),
    )


def _measures(source: Source, given: Projection, seeded: Options) -> tuple[Section, ...]:
    """Who has the most of the main amount or rating, and its course, if the graph has them."""
    known = source.quantities(given.lens)
    if known.main is None:
        return ()
    options: Options = {"about": given.label[0]} if given.label else {}
    options |= {"top": _LISTED, **given.lens.parameters()}
    ranking = _section(source, "Who leads", rank, options)
    if not isinstance(ranking.result, Rank) or ranking.result.measure != str(known.main):
        return ()  # the filters leave none of it, or no route leads there
    if known.time_of(known.main.owner) is None:
        return (ranking,)
    return ranking, _section(source, "Over time", changes, options | seeded)


def _subjects(source: Source, graph: TypedGraph, given: Projection) -> list[str | None]:
    """The labels that were given, or the model's best subjects, or None for all nodes."""
    best = () if given.label else source.structure(given.lens).subjects
    labels = given.label or [label for label in best if not _is_vocabulary(graph.nodes, label)]
    return [*labels[:_SUBJECTS]] or [*best][:1] or [None]


def _is_vocabulary(nodes: Nodes, label: str) -> bool:
    """Whether its nodes are the words of some texts. Those that lead are in every text."""
    captions = nodes.index("names")
    rows = (captions.equal(word) for word in COMMONEST_WORDS)
    return sum(any(label in nodes.labels_of(row) for row in own) for own in rows) >= _STOP_WORDS


def _further(
    source: Source, graph: TypedGraph, held: Schema, given: Projection, subject: str | None
) -> tuple[str | None, str, Projection]:
    """The label, the reason and the projection of the further analyses."""
    if given.parameters() != given.lens.parameters():
        label = given.label[0] if len(given.label) == 1 else None
        if given.about is None or source.subject(given.about, given.lens).links:
            source.attributed_graph(given)  # a mistake in it is the user's to hear of
        return label, "The projection is the one given.", given
    chosen = plan(graph, held)
    label, reason, options = chosen.label, chosen.reason, chosen.projection
    if subject is not None and not chosen.suits(source.subject(subject, given.lens), graph):
        label, options = subject, {"about": subject}
        reason = f"These take the {subject} nodes, as --about links and describes them."
    return label, reason, replace(Projection.of(**options), lens=given.lens)


def _about(
    source: Source,
    graph: TypedGraph,
    label: str | None,
    both_ways: Options,
    lens: Options,
    seeded: Options,
) -> SubjectReport:
    about = {"about": label} if label else {}
    return SubjectReport(
        label,
        plural_of(noun_of(label or "node")).capitalize(),
        _section(
            source,
            "Who matters",
            centrality,
            {"measure": "degree", "top": _LISTED} | about | both_ways | lens,
        ),
        _leaders(source, graph, label, _LEADERS, both_ways, lens),
        _section(source, "Communities", communities, about | lens | seeded),
        _section(source, "Outliers", outliers, {"top": _LISTED} | about | lens),
    )


def _others(
    source: Source, graph: TypedGraph, subjects: list[str | None], both_ways: Options, lens: Options
) -> tuple[Section, ...]:
    """The outliers of every type, and a leader of each of the largest other named labels."""
    present = {graph.nodes.main_labels[entry] for entry in np.unique(graph.nodes.label_set)}
    model, rest = graph.nodes.model, present - {*subjects, NO_LABEL}
    if subjects == [None] or not rest:
        return ()
    named = [name for name, label in model.labels.items() if name in rest and label.is_named]
    named = [name for name in named if not _is_vocabulary(graph.nodes, name)]
    found = (own for name in named for own in _leaders(source, graph, name, 1, both_ways, lens))
    odd = _section(source, "Outliers of every type", outliers, {"top": _LISTED} | lens)
    return odd, *islice(found, _LEADERS)


def _leaders(
    source: Source,
    graph: TypedGraph,
    label: str | None,
    count: int,
    both_ways: Options,
    lens: Options,
) -> tuple[Section, ...]:
    nodes = graph.nodes
    among = nodes.with_label(label) if label else np.ones(len(nodes), bool)
    steps = Steps.of(graph, {*graph.symmetric, *both_ways.get("symmetric", ())})
    return tuple(
        _section(
            source,
            nodes.shown([node])[0],
            abstract,
            {"ego": _said(nodes, node)} | both_ways | lens,
        )
        for node in leaders(steps, among, count)
    )


def _link_words(source: Source, label: str | None, lens: Lens) -> str:
    subject = None if label is None else source.subject(label, lens)
    if subject is None or not subject.links:
        return ""
    return link_words(linked(Scope((subject.label,)), subject), routes=False)


def _anomaly_options(source: Source, projection: Projection) -> dict[str, Any]:
    """Tiny egonets are odd by chance, so those below the median size are left out."""
    degrees = _degrees(source, replace(projection, strong_links=projection.weight is not None))
    usual = int(np.median(degrees[degrees > 0])) + 1
    smallest = min(max(usual, 3), _ENOUGH_MEMBERS)
    return {"rank": "combined", "top": 10, "min_size": smallest, **projection.parameters()}


def _summary_options(source: Source, projection: Projection) -> dict[str, Any]:
    """Few enough supernodes to read, of sizes even enough that none swallows the rest."""
    largest = replace(projection, largest_component=True)
    supernodes = max(1, min(_SUPERNODES, len(_degrees(source, largest)) // 3))
    return {"supernodes": supernodes, "balance": 0.15, **largest.parameters()}


def _degrees(source: Source, projection: Projection) -> Ints:
    try:
        return source.attributed_graph(projection).degrees
    except InputError:  # which the section meets again, and reports
        return np.ones(3 * _SUPERNODES, np.int64)


def _section(
    source: Source, title: str, analysis: Callable[[Source, Any], Result], *attempts: Options
) -> Section:
    """The first of `attempts` that is within the limits."""
    declaration = get_type_hints(analysis)["asked"]
    for options in attempts:
        command = command_line(declaration.command, options)
        try:
            with progress.task(title):
                return Section(title, command, analysis(source, declaration(**options)))
        except InputError as error:
            section = Section(title, command, None, str(error))
            if not isinstance(error, LimitError):
                break
    return section


def _said(nodes: Nodes, node: int) -> str:
    """Its caption if that finds it, which reads better in a command than its key."""
    caption = str(nodes.names[node])
    finds = len(caption) <= LONGEST_NAME and candidates(nodes, caption) == [node]
    return caption if finds else way_to_say(nodes, node)
