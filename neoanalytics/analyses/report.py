"""`report`."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from typing import Any, Unpack

import numpy as np

from neoanalytics import progress
from neoanalytics.analyses.centrality import CentralityAnalyses
from neoanalytics.analyses.communities import CommunityAnalyses
from neoanalytics.analyses.describe import DescribeAnalyses
from neoanalytics.analyses.faults import FaultAnalyses
from neoanalytics.analyses.outliers import OutlierAnalyses
from neoanalytics.analyses.partition import PartitionAnalyses
from neoanalytics.analyses.report_plan import plan
from neoanalytics.analyses.roles import RoleAnalyses
from neoanalytics.analyses.schema import SchemaAnalyses
from neoanalytics.analyses.signatures import SignatureAnalyses
from neoanalytics.analyses.summary import SummaryAnalyses
from neoanalytics.analyses.typing import Names, Typing
from neoanalytics.errors import InputError, LimitError
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.finding import candidates, way_to_say
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.model import NO_LABEL
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.projection import Projection, ProjectionOptions
from neoanalytics.graph.scope import Scope
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.methods.signatures import Steps
from neoanalytics.results.base import Result
from neoanalytics.results.report import Report, Section, SubjectReport
from neoanalytics.results.report_findings import overview, top_findings
from neoanalytics.results.schema import Schema
from neoanalytics.views.text import command_line
from neoanalytics.words import noun_of, plural_of

Options = dict[str, Any]

_SUBJECTS, _LEADERS, _LISTED = 3, 3, 5
_SUPERNODES = 30
_BRIEFLY = {"top": 6, "recursions": 2}
_ENOUGH_MEMBERS = 8


class ReportAnalyses(
    SchemaAnalyses,
    CentralityAnalyses,
    RoleAnalyses,
    CommunityAnalyses,
    DescribeAnalyses,
    SummaryAnalyses,
    SignatureAnalyses,
    PartitionAnalyses,
    OutlierAnalyses,
    FaultAnalyses,
):
    def report(
        self, *, symmetric: Names = None, seed: int = 0, **projection: Unpack[ProjectionOptions]
    ) -> Report:
        """What an unknown graph is, the findings most worth your time, and the data's faults.

        For each of up to three subjects, or for `about`, it has who matters, the communities and
        the outliers. Each section has the command that reproduces it. Its further analyses choose
        their own projection unless any projection option is given.
        """
        given = Projection.of(**projection)
        lens, graph = given.lens.parameters(), self._source.typed_graph(given.lens, given.label)
        both_ways = Typing.of(graph, symmetric, None).parameters()
        schema, subjects = self.schema(model=given.lens.model), self._subjects(given)
        label, reason, options = self._further(graph, schema, given, subjects[0])
        scope = options.parameters()
        typed = {"about" if options.about else "label": label, **both_ways, **lens}
        seeded = {"seed": seed} if seed else {}
        # With one type, nodes can differ only in how much they do.
        scaling = {"scaling": "size"} if len(graph.types) == 1 else {}
        sections = (
            Section("Schema", command_line("schema", schema.parameters), schema),
            _section(
                "Central nodes",
                self.centrality,
                {"measure": "all", **typed, **seeded},
                {"measure": "contribution", **typed},
            ),
            _section("Roles", self.roles, typed | scaling | seeded),
            _section("Described communities", self.describe, _BRIEFLY | scope | seeded),
            _section("Anomalies", self.anomalies, self._anomaly_options(options)),
            _section("Summary", self.summarize, self._summary_options(options)),
        )
        reports = tuple(self._about(graph, own, both_ways, lens, seeded) for own in subjects)
        others = () if given.label else self._others(graph, subjects, both_ways, lens)
        faults = _section("Faults in the data", self.faults, lens)
        directed = (
            "Central nodes and roles follow relationships in their stored direction. Where that "
            "means nothing, as with friendships, name the type in --symmetric."
        )
        return Report(
            sections=sections,
            projection=scope,
            reason=reason,
            overview=overview(graph, subjects, self._link_words(subjects[0], given.lens)),
            top_findings=top_findings(reports, others, sections[3], faults),
            subjects=reports,
            others=others,
            faults=faults,
            parameters=both_ways | {"seed": seed} | given.parameters(),
            notes=graph.notes
            + (directed,) * bool({*graph.types} - {*graph.symmetric} and not both_ways),
        )

    def _subjects(self, given: Projection) -> list[str | None]:
        """The labels that were given, or the model's best subjects, or None for all nodes."""
        labels = given.label or list(self._source.structure(given.lens).subjects)
        return [*labels[:_SUBJECTS]] or [None]

    def _further(
        self, graph: TypedGraph, schema: Schema, given: Projection, subject: str | None
    ) -> tuple[str | None, str, Projection]:
        """The label, the reason and the projection of the further analyses."""
        if given.parameters() != given.lens.parameters():
            label = given.label[0] if len(given.label) == 1 else None
            if given.about is None or self._source.subject(given.about, given.lens).links:
                self._source.attributed_graph(given)  # a mistake in it is the user's to hear of
            return label, "The projection is the one given.", given
        chosen = plan(graph, schema)
        label, reason, options = chosen.label, chosen.reason, chosen.projection
        if subject is not None and not chosen.suits(
            self._source.subject(subject, given.lens), graph
        ):
            label, options = subject, {"about": subject}
            reason = f"These take the {subject} nodes, as --about links and describes them."
        return label, reason, replace(Projection.of(**options), lens=given.lens)

    def _about(
        self,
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
                "Who matters",
                self.centrality,
                {"measure": "degree", "top": _LISTED} | about | both_ways | lens,
            ),
            self._leaders(graph, label, _LEADERS, both_ways, lens),
            _section("Communities", self.communities, about | lens | seeded),
            _section("Outliers", self.outliers, {"top": _LISTED} | about | lens),
        )

    def _others(
        self, graph: TypedGraph, subjects: list[str | None], both_ways: Options, lens: Options
    ) -> tuple[Section, ...]:
        """The outliers of every type, and a leader of each of the largest other named labels."""
        present = {graph.nodes.main_labels[entry] for entry in np.unique(graph.nodes.label_set)}
        model, rest = graph.nodes.model, present - {*subjects, NO_LABEL}
        if subjects == [None] or not rest:
            return ()
        named = [name for name, label in model.labels.items() if name in rest and label.is_named]
        found = (own for name in named for own in self._leaders(graph, name, 1, both_ways, lens))
        outliers = _section("Outliers of every type", self.outliers, {"top": _LISTED} | lens)
        return outliers, *islice(found, _LEADERS)

    def _leaders(
        self, graph: TypedGraph, label: str | None, count: int, both_ways: Options, lens: Options
    ) -> tuple[Section, ...]:
        from neoanalytics.methods.signatures.leaders import leaders

        nodes = graph.nodes
        among = nodes.with_label(label) if label else np.ones(len(nodes), bool)
        steps = Steps.of(graph, {*graph.symmetric, *both_ways.get("symmetric", ())})
        return tuple(
            _section(
                nodes.shown([node])[0],
                self.abstract,
                {"ego": _said(nodes, node)} | both_ways | lens,
            )
            for node in leaders(steps, among, count)
        )

    def _link_words(self, label: str | None, lens: Lens) -> str:
        from neoanalytics.methods.projection.about import link_words, linked

        subject = None if label is None else self._source.subject(label, lens)
        if subject is None or not subject.links:
            return ""
        return link_words(linked(Scope((subject.label,)), subject), routes=False)

    def _anomaly_options(self, projection: Projection) -> dict[str, Any]:
        """Tiny egonets are odd by chance, so those below the median size are left out."""
        degrees = self._degrees(projection)
        usual = int(np.median(degrees[degrees > 0])) + 1
        smallest = min(max(usual, 3), _ENOUGH_MEMBERS)
        return {"rank": "combined", "top": 10, "min_size": smallest, **projection.parameters()}

    def _summary_options(self, projection: Projection) -> dict[str, Any]:
        """Few enough supernodes to read, of sizes even enough that none swallows the rest."""
        largest = replace(projection, largest_component=True)
        supernodes = max(1, min(_SUPERNODES, len(self._degrees(largest)) // 3))
        return {"supernodes": supernodes, "balance": 0.15, **largest.parameters()}

    def _degrees(self, projection: Projection) -> Ints:
        try:
            return self._source.attributed_graph(projection).degrees
        except InputError:  # which the section meets again, and reports
            return np.ones(3 * _SUPERNODES, np.int64)


def _section(title: str, analysis: Callable[..., Result], *attempts: dict[str, Any]) -> Section:
    """The first of `attempts` that is within the limits."""
    for options in attempts:
        command = command_line(analysis.__name__, options)
        try:
            with progress.task(title):
                return Section(title, command, analysis(**options))
        except InputError as error:
            section = Section(title, command, None, str(error))
            if not isinstance(error, LimitError):
                break
    return section


def _said(nodes: Nodes, node: int) -> str:
    """Its caption if that finds it, which reads better in a command than its key."""
    caption = str(nodes.names[node])
    return caption if candidates(nodes, caption) == [node] else way_to_say(nodes, node)
