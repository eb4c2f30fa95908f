"""What every result can do."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Self

from neoanalytics.errors import InputError, LimitError
from neoanalytics.findings import Finding
from neoanalytics.graph.run import Run
from neoanalytics.graph.source import Read
from neoanalytics.on_demand import pd
from neoanalytics.plain import plain
from neoanalytics.results.verification import Check, verdict, verified
from neoanalytics.views.blocks import Block, Headlines, Text
from neoanalytics.views.text import command_line

MOST_HEADLINES = 5


class Findings(tuple[Finding, ...]):
    """A result's findings. Calling it gives the result's `blocks`, as older programs expect."""

    _blocks: Callable[[], list[Block]]

    def __new__(cls, findings: Iterable[Finding], result: "Result | None" = None) -> "Findings":
        made = super().__new__(cls, findings)
        if result is not None:
            made._blocks = result.blocks
        return made

    def __call__(self) -> list[Block]:
        return self._blocks()


@dataclass(frozen=True, kw_only=True, eq=False)
class Result(ABC):
    """The answer of one command. Nodes appear as their keys."""

    command: ClassVar[str]

    parameters: Mapping[str, Any] = field(default_factory=dict)
    """The options that reproduce it, by their Python names, with `seed` if it is random."""
    notes: tuple[str, ...] = ()
    """What qualifies it: missing values, sampling, how direction was treated."""
    advice: str | None = None
    """A better question to ask."""
    verification: tuple[Check, ...] | None = None
    """With `verify`, what the query of each finding returned."""
    _first: tuple[Finding, ...] = field(default=(), repr=False)
    """Findings that come before its own, such as the advice."""

    @property
    @abstractmethod
    def title(self) -> str:
        """One line that says what this is."""

    @cached_property
    def findings(self) -> "Findings":
        """What was found, best first, each with its figures and the query that proves them."""
        own = command_line(self.command, self.parameters)
        every = (*self._first, *self.found())
        return Findings((x if x.command else replace(x, command=own) for x in every), self)

    @property
    def headlines(self) -> tuple[str, ...]:
        """The texts of the first five findings."""
        return tuple(finding.text for finding in self.findings[:MOST_HEADLINES])

    def found(self) -> Iterable[Finding]:
        """What is worth saying, the most telling first. `results.claims` builds each."""
        return []

    def sentences(self) -> list[str]:
        """The texts of its own findings."""
        return [finding.text for finding in self.findings[len(self._first) :]]

    def opening(self) -> list[Block]:
        """What the terminal and a page show straight under the title."""
        return [Headlines(self.findings[:MOST_HEADLINES])] if self.findings else []

    def verified(self, read: Read) -> Self:
        """The same result, with what `read` returns for the query of each finding."""
        return replace(self, verification=verified(self.findings, read))

    def verdict(self) -> list[Block]:
        """Whether the findings were verified, if that was asked."""
        return [] if self.verification is None else verdict(self.findings, self.verification)

    @abstractmethod
    def fields(self) -> dict[str, Any]:
        """The command's own JSON fields. Dataclasses, tuples, arrays and NaN may stand in it."""

    @abstractmethod
    def to_frame(self) -> "pd.DataFrame":
        """The main table, which is also the CSV output.

        >>> import neoanalytics as na
        >>> na.demo().centrality("degree", label="Person").to_frame().loc[0, "name"]
        'Meg Ryan'
        """

    @abstractmethod
    def blocks(self) -> list[Block]:
        """What the terminal shows under the opening."""

    def figures(self) -> list[Block]:
        """What a page shows above `blocks`."""
        return []

    def page(self) -> list[Block]:
        """All that a page shows between its opening and its notes."""
        return self.figures() + self.blocks()

    def to_run(self) -> Run:
        """What `write` stores."""
        raise InputError(f"`{self.command}` has nothing to write back. Leave out --write.")

    def to_dict(self) -> dict[str, Any]:
        """The JSON output, as plain Python values.

        >>> import neoanalytics as na
        >>> na.demo().profile("Meg Ryan", steps=1).to_dict()["parameters"]["steps"]
        1
        """
        common = {"command": self.command, "parameters": self.parameters, "notes": self.notes}
        opening = {"headlines": self.headlines, "findings": self.findings}
        checked = {} if self.verification is None else {"verification": self.verification}
        return dict(plain(opening | self.fields() | checked | common))

    def to_html(self, path: str | Path | None = None, *, browser: str | None = None) -> str:
        """One offline page, also saved to `path` if given. Queries link to `browser`'s address.

        >>> import neoanalytics as na
        >>> "Meg Ryan" in na.demo().profile("Meg Ryan").to_html()
        True
        """
        from neoanalytics.views.files import save
        from neoanalytics.views.page import render_page

        blocks = self.opening() + self.verdict() + self.page()
        page = render_page(self.title, blocks, self.notes, browser)
        if path is not None:
            save(Path(path), page)
        return page

    def _repr_html_(self) -> str:
        from neoanalytics.views.page import framed, render_page

        try:
            return framed(self.to_html())
        except LimitError as error:
            blocks = [*self.opening(), Text(str(error)), *self.blocks()]
            return framed(render_page(self.title, blocks, self.notes))
