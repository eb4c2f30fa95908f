"""The result of `report`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from neoanalytics.analyses.faults.result import Faults
from neoanalytics.errors import LimitError
from neoanalytics.findings import Finding
from neoanalytics.results.base import Result
from neoanalytics.views.blocks import Block, Command, Heading, Headlines, Text

_SAID = 3
_MEASURES, _OTHERS = "The main measure", "The other nodes"


@dataclass(frozen=True)
class Section:
    title: str
    command: str
    """The shell command that reproduces it."""
    result: Result | None
    skipped: str | None = None
    """Why there is no result."""

    @property
    def headline(self) -> str:
        return self.result.title if self.result else f"Left out. {self.skipped}"

    def sentences(self) -> list[str]:
        return self.result.sentences() if self.result else [self.headline]

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"result": self.result.to_dict() if self.result else None}

    def briefly(self, sentences: int = _SAID) -> list[Block]:
        said = Headlines(self.result.findings[:sentences] if self.result else [self.headline])
        return [said, Command(self.command)]

    def in_full(self, *, drawn: bool = True) -> list[Block]:
        blocks = self.briefly()
        if result := self.result:
            try:
                blocks += result.page() if drawn else result.blocks()
            except LimitError as error:
                blocks += [Text(str(error), faint=True), *result.blocks()]
            blocks += [Text(note, faint=True) for note in result.notes[:1]]
        return blocks


@dataclass(frozen=True)
class SubjectReport:
    """What the report says about one label, or about all nodes."""

    label: str | None
    title: str
    central: Section
    leaders: tuple[Section, ...]
    """What is special about the nodes that have far more ties of some type than the others."""
    communities: Section
    outliers: Section

    @property
    def sections(self) -> tuple[Section, ...]:
        return self.central, *self.leaders, self.communities, self.outliers


@dataclass(frozen=True, kw_only=True, eq=False)
class Report(Result):
    """What a graph is, what is most worth knowing about it, and the results behind that."""

    command = "report"

    sections: tuple[Section, ...]
    """The schema, and five further analyses of one projection."""
    projection: Mapping[str, Any]
    """The options behind the described communities, the anomalies and the summary."""
    reason: str
    """Why that projection was chosen."""
    top_findings: tuple[Finding, ...] = ()
    measures: tuple[Section, ...] = ()
    """If the graph has a main amount or rating: its ranking, and its course if it has times."""
    subjects: tuple[SubjectReport, ...] = ()
    others: tuple[Section, ...] = ()
    """If the subjects are not all labels: the outliers of every type, then some others' leaders."""
    faults: Section | None = None
    _overview: tuple[Finding, ...] = field(default=(), repr=False)

    @property
    def overview(self) -> tuple[str, ...]:
        """What this database is, in two sentences."""
        return tuple(finding.text for finding in self._overview)

    @property
    def title(self) -> str:
        return f"An overview of {self.sections[0].headline}"

    def found(self) -> tuple[Finding, ...]:
        return self.top_findings

    def opening(self) -> list[Block]:
        return [Headlines(self._overview)]

    def fields(self) -> dict[str, Any]:
        return {
            "overview": self.overview,
            "measures": [section.to_dict() for section in self.measures],
            "subjects": [
                {"label": own.label, "sections": [section.to_dict() for section in own.sections]}
                for own in self.subjects
            ],
            "others": [section.to_dict() for section in self.others],
            "faults": self.faults.to_dict() if self.faults else None,
            "projection": self.projection,
            "reason": self.reason,
            "sections": [section.to_dict() for section in self.sections],
        }

    def to_frame(self) -> pd.DataFrame:
        rows = [(section.title, section.headline, section.command) for section in self.sections]
        rows += [("Finding", finding.text, str(finding.command)) for finding in self.top_findings]
        return pd.DataFrame(rows, columns=["section", "headline", "command"])

    def blocks(self) -> list[Block]:
        """The findings, and then only the commands behind the page's sections."""
        blocks = list(self._top())
        if self.measures:
            blocks += [Heading(_MEASURES), *(Command(section.command) for section in self.measures)]
        for subject in self.subjects:
            blocks += [Heading(subject.title), *(Command(own.command) for own in subject.sections)]
        if self.others:
            blocks += [Heading(_OTHERS), *(Command(section.command) for section in self.others)]
        blocks += [Heading("Further analyses"), Text(self.reason, faint=True)]
        for section in self.sections:
            blocks.append(Command(section.command))
            blocks += [] if section.result else [Text(section.headline, faint=True)]
        if self.faults:
            blocks += [Heading(self.faults.title), *self.faults.briefly(4)]
        return blocks

    def page(self) -> list[Block]:
        schema, central, *others = self.sections
        blocks: list[Block] = [*(schema.result.figures() if schema.result else ()), *self._top()]
        blocks += [Heading(_MEASURES, part=True)] if self.measures else []
        for section in self.measures:
            blocks += [Heading(section.title), *section.in_full()]
        for subject in self.subjects:
            blocks += [Heading(subject.title, part=True), Heading(subject.central.title)]
            blocks += subject.central.briefly(1)
            blocks += subject.central.result.blocks() if subject.central.result else []
            for leader in subject.leaders:
                blocks += [Heading(leader.title), *leader.briefly()]
            blocks += [Heading(subject.communities.title), *subject.communities.in_full()]
            blocks += [Heading(subject.outliers.title), *subject.outliers.in_full(drawn=False)]
        blocks += [Heading(_OTHERS, part=True)] * bool(self.others)
        for section in self.others:
            blocks += [Heading(section.title), *section.briefly()]
        blocks += [Heading("Further analyses", part=True), Text(self.reason, faint=True)]
        for section in (schema, central):
            blocks += [Heading(section.title, chapter=True), *section.briefly()]
        for section in others:
            blocks += [Heading(section.title, chapter=True), *section.in_full(drawn=False)]
        if self.faults:
            blocks += [Heading(self.faults.title, part=True), Command(self.faults.command)]
            if isinstance(faults := self.faults.result, Faults):
                blocks += [*faults.page(), *map(Text, faults.absences())]
        return blocks

    def _top(self) -> Iterator[Block]:
        yield Heading("Most worth your time", part=True)
        if self.top_findings:
            yield Headlines(self.top_findings)
        else:
            yield Text("Nothing in this graph stands out beyond chance.")
