"""Making commands: from an analysis's declared options, or from a function of a `Database`."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import asdict
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

import typer

from neoanalytics.analyses.command import Command
from neoanalytics.cli import options as shared
from neoanalytics.cli.app import app, example
from neoanalytics.cli.delivery import check_destinations, deliver
from neoanalytics.options import Options

if TYPE_CHECKING:
    from neoanalytics.api import Database
    from neoanalytics.results.base import Result

Ask = Callable[..., "Result"]
Function = TypeVar("Function", bound=Ask)
Group = TypeVar("Group")


def offer(analysis: Command) -> None:
    """Register the command that calls the method of the same name."""

    def method(db: "Database", **given: Any) -> "Result":
        return getattr(db, analysis.name)(**given)

    page: type = shared.page_saved_in(analysis.page) if analysis.page else shared.PageOptions
    writing: list[type] = [shared.WriteOptions] if analysis.writes else []
    groups = shared.OutputOptions, page, *writing, shared.ConnectionOptions, shared.NamingOptions
    app.command(
        analysis.name,
        help=analysis.options.purpose(),
        epilog=example(*analysis.examples),
        rich_help_panel=analysis.panel,
    )(_callback(method, _parameters(analysis.options), groups, check=analysis.options))


def command(
    *examples: str,
    groups: tuple[type, ...] = (shared.OutputOptions, shared.ConnectionOptions),
    panel: str | None = "Data",
    name: str | None = None,
    on: typer.Typer = app,
) -> Callable[[Function], Function]:
    """Register a function whose first parameter receives the open `Database`.

    The others are its own options. Those of `groups` that no command shares arrive as `**keywords`.
    """

    def register(function: Function) -> Function:
        on.command(
            name or function.__name__,
            help=inspect.getdoc(function),
            epilog=example(*examples),
            rich_help_panel=panel,
        )(_callback(function, _parameters(function)[1:], groups))
        return function

    return register


def with_options(*groups: type) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command the options of `groups` after its own. They arrive as `**keywords`."""
    return lambda function: _signed(function, _parameters(function), groups)


def _parameters_of(function: Any) -> list[inspect.Parameter]:
    """The named ones of a function, of a dataclass of Typer's options, or of declared options."""
    if isinstance(function, type) and issubclass(function, Options):
        return [shared.parameter_of(option) for option in function.declared().values()]
    every = inspect.signature(function).parameters.values()
    return [p.replace(kind=p.KEYWORD_ONLY) for p in every if p.kind is not p.VAR_KEYWORD]


_parameters: Callable[[Any], list[inspect.Parameter]] = cache(_parameters_of)


def _callback(
    ask: Ask,
    own: Iterable[inspect.Parameter],
    groups: tuple[type, ...],
    check: Callable[..., object] = dict,
) -> Callable[..., None]:
    """What Typer calls. All that can be refused without the database is refused first."""

    def run(**given: Any) -> None:
        def take(group: type[Group]) -> Group:
            offered = any(issubclass(other, group) for other in groups)
            return group(**{p.name: given.pop(p.name) for p in _parameters(group) if offered})

        connection = asdict(take(shared.ConnectionOptions)) | asdict(take(shared.NamingOptions))
        output, page = take(shared.OutputOptions), take(shared.PageOptions)
        write = take(shared.WriteOptions)
        check_destinations(output, page, write)
        check(**given)

        from neoanalytics.api import connect

        with connect(**connection) as db:
            deliver(ask(db, **given), db, output, page, write)

    return _signed(run, own, groups)


def _signed(
    function: Callable[..., None], own: Iterable[inspect.Parameter], groups: tuple[type, ...]
) -> Callable[..., None]:
    parameters = [*own, *(parameter for group in groups for parameter in _parameters(group))]
    function.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    function.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return function
