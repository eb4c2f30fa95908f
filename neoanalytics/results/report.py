"""The result of `report`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from neoanalytics.errors import LimitError
from neoanalytics.results.base import Result
from neoanalytics.views.blocks import Block, Command, Heading, Text

_SAID = 3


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


@dataclass(frozen=True, kw_only=True, eq=False)
class Report(Result):
    """Several results about one graph. Its page shows them all."""

    command = "report"

    sections: tuple[Section, ...]
    projection: Mapping[str, Any]
    """The options behind the communities, the anomalies and the summary."""
    reason: str
    """Why that projection was chosen."""

    @property
    def title(self) -> str:
        return f"An overview of {self.sections[0].headline}"

    def sentences(self) -> list[str]:
        """What the graph is, and then the first finding of each other section."""
        results = (section.result for section in self.sections if section.result)
        return [sentence for result in results for sentence in result.sentences()[:1]]

    def fields(self) -> dict[str, Any]:
        sections = [
            vars(section) | {"result": section.result.to_dict() if section.result else None}
            for section in self.sections
        ]
        return {"projection": self.projection, "reason": self.reason, "sections": sections}

    def to_frame(self) -> pd.DataFrame:
        rows = [(section.title, section.headline, section.command) for section in self.sections]
        return pd.DataFrame(rows, columns=["section", "headline", "command"])

    def findings(self) -> list[Block]:
        blocks: list[Block] = [Text(self.reason)]
        for section in self.sections:
            blocks += [Heading(section.title), Text(section.headline)]
            rest = section.result.sentences()[1:_SAID] if section.result else []
            blocks += [*map(Text, rest), Command(section.command)]
        return blocks

    def page(self) -> list[Block]:
        blocks: list[Block] = [Text(f"For communities, anomalies and the summary: {self.reason}")]
        for section in self.sections:
            blocks += [Heading(section.title, chapter=True), Text(section.headline)]
            blocks.append(Command(section.command))
            if result := section.result:
                try:
                    blocks += result.opening() + result.page()
                except LimitError as error:
                    blocks += [Text(str(error), faint=True), *result.findings()]
                blocks += [Text(note, faint=True) for note in result.notes]
        return blocks
