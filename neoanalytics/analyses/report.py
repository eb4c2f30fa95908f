"""`report`."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Unpack

import numpy as np

from neoanalytics import progress
from neoanalytics.analyses.centrality import CentralityAnalyses
from neoanalytics.analyses.communities import CommunityAnalyses
from neoanalytics.analyses.describe import DescribeAnalyses
from neoanalytics.analyses.report_plan import plan
from neoanalytics.analyses.roles import RoleAnalyses
from neoanalytics.analyses.schema import SchemaAnalyses
from neoanalytics.analyses.summary import SummaryAnalyses
from neoanalytics.analyses.typing import Names, Typing
from neoanalytics.errors import InputError, LimitError
from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.projection import Projection, ProjectionOptions
from neoanalytics.results.base import Result
from neoanalytics.results.report import Report, Section
from neoanalytics.views.text import command_line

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
):
    def report(
        self, *, symmetric: Names = None, seed: int = 0, **projection: Unpack[ProjectionOptions]
    ) -> Report:
        """An overview of an unknown graph, with the command that reproduces each section.

        It chooses its own projection unless any projection option is given. A section that the
        graph does not allow is left out, with the reason.
        """
        given = Projection.of(**projection)
        lens = given.lens.parameters()
        schema = self.schema(model=given.lens.model)
        graph = self._source.typed_graph(given.lens)
        chosen = plan(graph, schema)
        label, reason = chosen.label, chosen.reason
        options = replace(Projection.of(**chosen.projection), lens=given.lens)
        if given.parameters() != lens:
            self._source.attributed_graph(given)  # a mistake in it is the user's to hear of
            label = given.label[0] if len(given.label) == 1 else None
            reason, options = "The projection is the one given.", given
        scope = options.parameters()
        both_ways = Typing.of(graph, symmetric, None).parameters()
        typed = {"label": label, **both_ways, **lens}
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
        parameters = both_ways | {"seed": seed} | given.parameters()
        directed = (
            "Central nodes and roles follow relationships in their stored direction. Where that "
            "means nothing, as with friendships, name the type in --symmetric."
        )
        notes = (directed,) if {*graph.types} - {*graph.symmetric} and not both_ways else ()
        return Report(
            sections=sections, projection=scope, reason=reason, parameters=parameters, notes=notes
        )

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
