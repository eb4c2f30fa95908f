"""Turning a function from a `Database` to a `Result` into a command with the shared options."""

import inspect
from collections.abc import Callable
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, TypeVar

import typer

from neoanalytics.cli import options as shared
from neoanalytics.cli.app import app, example
from neoanalytics.cli.delivery import check_destinations, deliver

if TYPE_CHECKING:
    from neoanalytics.results.base import Result

Function = TypeVar("Function", bound=Callable[..., "Result"])
Group = TypeVar("Group")

_ANALYSIS = (shared.LensOptions, shared.OutputOptions, shared.PageOptions, shared.WriteOptions)
_CONNECTION = (shared.ConnectionOptions, shared.NamingOptions)


def analysis(*examples: str, projection: bool = False) -> Callable[[Function], Function]:
    """Register an analysis. Its first parameter receives the open `Database`.

    The others are its own options. `--where`, `--without`, `--model` and, with `projection`, those
    options arrive as `**keywords`.
    """
    groups = (*([shared.ProjectionOptions] if projection else []), *_ANALYSIS, *_CONNECTION)
    return command(*examples, groups=groups, panel="Analyses")


def command(
    *examples: str,
    groups: tuple[type, ...] = (shared.OutputOptions, shared.ConnectionOptions),
    panel: str | None = "Data",
    name: str | None = None,
    on: typer.Typer = app,
) -> Callable[[Function], Function]:
    """Register a command that uses a database, with the options of `groups`."""

    def register(function: Function) -> Function:
        def run(**given: Any) -> None:
            _run(function, groups, given)

        own = list(inspect.signature(function).parameters.values())[1:]
        parameters = [
            *(parameter for parameter in own if parameter.kind is not parameter.VAR_KEYWORD),
            *(p for group in groups for p in inspect.signature(group).parameters.values()),
        ]
        keywords = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters]
        run.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in keywords}
        on.command(
            name or function.__name__,
            help=inspect.getdoc(function),
            epilog=example(*examples),
            rich_help_panel=panel,
        )(run)
        return function

    return register


def _run(function: Function, groups: tuple[type, ...], given: dict[str, Any]) -> None:
    def take(group: type[Group]) -> Group:
        offered = any(issubclass(other, group) for other in groups)
        names = inspect.signature(group).parameters if offered else ()
        return group(**{name: given.pop(name) for name in names})

    connection = asdict(take(shared.ConnectionOptions)) | asdict(take(shared.NamingOptions))
    output, page = take(shared.OutputOptions), take(shared.PageOptions)
    write = take(shared.WriteOptions)
    check_destinations(output, page, write)

    from neoanalytics.api import connect

    with connect(**connection) as db:
        deliver(function(db, **given), db, output, page, write)
