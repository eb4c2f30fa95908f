"""Blocks in the terminal. No text passes through Rich's markup."""

import io
import os
from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.style import Style
from rich.table import Table as RichTable
from rich.text import Text as RichText

from neoanalytics.views.blocks import Block, Command, Heading, Headlines, Query, Table, Text
from neoanalytics.views.text import browser_link, cell, harmless, is_number

_FILE_WIDTH = 160
_LINKING_PROGRAMS = ("iTerm.app", "vscode", "WezTerm", "ghostty")
_LINKING_MARKS = {"WT_SESSION", "KITTY_WINDOW_ID", "GNOME_TERMINAL_SCREEN"}
_LONGEST_HIDDEN_LINK = 2_000
_MOST_LAID_OUT = 2_000
"""Rich takes a millisecond a row, so a longer table is printed plainly."""


def console(*, stderr: bool = False, file: io.StringIO | None = None) -> Console:
    """A console that reads no markup, and is wide when it does not write to a screen."""
    made = Console(stderr=stderr, file=file, markup=False, emoji=False, highlight=False)
    if not made.is_terminal:
        made.width = max(made.width, _FILE_WIDTH)
    return made


def show(out: Console, title: str, blocks: Iterable[Block], browser: str | None = None) -> None:
    """Print a title and its blocks. Queries get links to the Neo4j Browser at `browser`."""
    if title:
        out.print(_text(title, "bold"))
    spaced = False
    for block in blocks:
        if (spaced and not isinstance(block, Command)) or isinstance(block, Heading):
            out.print()
        spaced = isinstance(block, Headlines)
        match block:
            case Heading():
                out.print(_text(block.text, "bold cyan"))
            case Headlines():
                _headlines(out, block)
            case Text():
                out.print(_text(block.text, "dim" if block.faint else ""))
            case Table():
                _table(out, block)
            case Command():
                out.print(_text(f"$ {block.line}", "green"), soft_wrap=True)
            case Query():
                link = browser_link(browser, block.cypher)
                if not (link and block.brief):
                    out.print(_text(block.cypher, "green"), soft_wrap=True)
                if link:
                    _link(out, link)


def as_text(title: str, blocks: Iterable[Block], browser: str | None = None) -> str:
    buffer = io.StringIO()
    show(console(file=buffer), title, blocks, browser)
    return buffer.getvalue()


def _text(text: str, style: str = "") -> RichText:
    return RichText(harmless(text), style=style)


def _headlines(out: Console, block: Headlines) -> None:
    """Bullets with a hanging indent on a screen. In a pipe, each sentence keeps to one line."""
    for sentence in block.texts:
        text = _text(sentence)
        lines = text.wrap(out, out.width - 2) if out.is_terminal else [text]
        for place, line in enumerate(lines):
            line.rstrip()
            out.print(RichText("  " if place else "• ") + line, soft_wrap=True)


def _link(out: Console, address: str) -> None:
    """Links are long, so they hide behind their words in terminals known to allow that."""
    words = "Open in Neo4j Browser"
    known = os.environ.get("TERM_PROGRAM") in _LINKING_PROGRAMS or _LINKING_MARKS & {*os.environ}
    if known and out.is_terminal and out.color_system and len(address) < _LONGEST_HIDDEN_LINK:
        out.print(RichText(words, style=Style(link=harmless(address), underline=True)))
    else:
        out.print(_text(f"{words}: {address}", "dim"), soft_wrap=True)


def _table(out: Console, block: Table) -> None:
    rows = [[harmless(cell(value)) for value in row] for row in block.rows]
    if len(rows) > _MOST_LAID_OUT:
        lines = ("\t".join(row) for row in [list(map(harmless, block.columns)), *rows])
        out.file.write("\n".join(lines) + "\n")
        return
    table = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for place, column in enumerate(block.columns):
        numeric = any(is_number(row[place]) for row in block.rows)
        width = max((len(row[place]) for row in rows), default=0)
        table.add_column(
            _text(column),
            justify="right" if numeric else "left",
            overflow="fold",
            no_wrap=numeric and width >= len(column),
        )
    tall = any("\n" in text for row in rows for text in row)
    for row in rows:
        table.add_row(*map(RichText, row), end_section=tall)
    out.print(table)
