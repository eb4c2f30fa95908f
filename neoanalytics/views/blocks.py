"""The parts of a result's presentation. They hold plain text; each renderer escapes it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from neoanalytics.findings import Finding


@dataclass(frozen=True)
class Heading:
    text: str
    chapter: bool = False
    """Whether it opens one of several results on a page, and is listed at the top."""
    part: bool = False
    """Whether it opens a part of a long page. A page with parts lists those instead."""


@dataclass(frozen=True)
class Text:
    text: str
    faint: bool = False


@dataclass(frozen=True)
class Link:
    """The way to another view of `explore`. It may also be a table's cell."""

    text: str
    address: str
    current: bool = False


@dataclass(frozen=True)
class Links:
    """A row of links, on pages only."""

    links: Sequence[Link]
    opening: str = ""


@dataclass(frozen=True)
class Headlines:
    """The sentences that a result opens with. On a page, a finding opens into its proof."""

    sentences: Sequence["Finding | str"]
    sources: Sequence[Link] = ()
    """For each sentence, the view that says it, if they come from several."""

    @property
    def texts(self) -> list[str]:
        return [own if isinstance(own, str) else own.text for own in self.sentences]


@dataclass(frozen=True)
class Table:
    """Cells are strings, numbers or None. Numbers are formatted and aligned by the renderer."""

    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]


@dataclass(frozen=True)
class Query:
    """Cypher for the reader to run. It gets a link where Browser's address is known."""

    cypher: str
    brief: bool = False
    """Whether the terminal shows only the link, where there is one."""


@dataclass(frozen=True)
class Command:
    """A shell command for the reader to run."""

    line: str


@dataclass(frozen=True)
class Figure:
    """A drawing, on pages only. `views/assets/<kind>.js` sets `NA.figures.<kind>` to draw `data`.

    `<kind>.css`, and further scripts named `<kind>.<part>.js`, are included if they exist.
    """

    kind: str
    data: Mapping[str, Any]
    caption: str = ""


Block = Heading | Headlines | Text | Table | Query | Command | Figure | Links


def more(count: int) -> list[Block]:
    """A line on the rows that a table leaves out, if it does."""
    line = Text(f"… and {count:,} more, which JSON and CSV list.", faint=True)
    return [line] if count > 0 else []
