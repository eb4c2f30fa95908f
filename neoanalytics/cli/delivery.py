"""Sending a result where the options say: terminal, file, page, Neo4j."""

import sys
from typing import TYPE_CHECKING

from neoanalytics import progress
from neoanalytics.cli.options import OutputOptions, PageOptions, WriteOptions
from neoanalytics.errors import InputError
from neoanalytics.views import formats
from neoanalytics.views.blocks import Query
from neoanalytics.views.files import check_writable, save

if TYPE_CHECKING:
    from neoanalytics.api import Database
    from neoanalytics.results.base import Result


def check_destinations(output: OutputOptions, page: PageOptions, write: WriteOptions) -> None:
    """Refuse before the work what would fail after it."""
    for path in filter(None, (output.output, page.html)):
        check_writable(path)
    if output.output and page.html and output.output.resolve() == page.html.resolve():
        raise InputError("--output and --html name the same file. Give each its own.")
    if not write.write and (write.name is not None or write.link):
        raise InputError("--name and --link say how to write the result. Add --write.")


def deliver(
    result: "Result", db: "Database", output: OutputOptions, page: PageOptions, write: WriteOptions
) -> None:
    """Print first, so that a page or a write that fails does not cost the result."""
    from neoanalytics.views import terminal

    emit(result, output, db)
    if page.html:
        result.to_html(page.html, browser=db.browser_url)
        progress.note(f"Saved the page {page.html}")
    if write.write:
        run = db.write(result, name=write.name, link=write.link)
        title = f"Wrote the run {run.name}: {', '.join(run.properties)}. To draw it:"
        terminal.show(terminal.console(stderr=True), title, [Query(run.query)], db.browser_url)
    if not all(check.agrees for check in result.verification or ()):
        sys.exit(1)


def emit(result: "Result", options: OutputOptions, db: "Database | None" = None) -> None:
    """The result to stdout or `--output`, and its notes to stderr."""
    from neoanalytics.views import terminal

    ending = options.output.suffix.lower().lstrip(".") if options.output else ""
    text = None
    match options.format or ending:
        case "json":
            text = formats.to_json(result.to_dict())
        case "csv":
            text = formats.to_csv(result.to_frame())
        case _:
            blocks = result.opening() + result.blocks() + result.verdict()
            linked = db is not None and any(isinstance(block, Query) for block in blocks)
            browser = db.browser_url if db and linked else None
            if options.output:
                text = terminal.as_text(result.title, blocks, browser)
            else:
                terminal.show(terminal.console(), result.title, blocks, browser)
    if text is not None and options.output:
        save(options.output, text)
    elif text is not None:
        sys.stdout.write(text)
    sys.stdout.flush()
    if result.verification is not None and (options.output or text is not None):
        terminal.show(terminal.console(stderr=True), "", result.verdict())
    for note in result.notes:
        progress.note(f"Note: {note}")
