"""The command line's own options: where the graph is, and where the result goes."""

import inspect
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from neoanalytics.options import Option

_TYPES = {"flag": bool, "integer": int, "number": float, "file": Path}


def _in(panel: str, flag: str, text: str, metavar: str | None = None) -> Any:
    return typer.Option(flag, help=text, metavar=metavar, rich_help_panel=panel, show_default=False)


def parameter_of(option: Option) -> inspect.Parameter:
    """A declared option as Typer takes it. Its bounds are checked by the declaration."""
    listed = bool(option.choices) and option.metavar is None
    kind: Any = Literal[option.choices] if listed else _TYPES.get(option.kind, str)
    kind = list[kind] if option.repeatable else kind
    settings = typer.Option(
        option.flag,
        help=f"{option.help} Repeatable." if option.repeatable else option.help,
        metavar=option.metavar,
        rich_help_panel=option.group,
        case_sensitive=False,
        autocompletion=(lambda: option.choices) if option.choices and not listed else None,
    )
    default = option.default_text if kind is str else option.default
    return inspect.Parameter(
        option.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=inspect.Parameter.empty if option.required else default,
        annotation=Annotated[kind, settings],
    )


Seed = Annotated[int, typer.Option(min=0, max=2**32 - 1, help="Seed for the random choices.")]
Debug = Annotated[bool, _in("Output", "--debug", "Show the traceback of a failure.")]


@dataclass(frozen=True)
class ConnectionOptions:
    uri: Annotated[
        str | None,
        _in("Connection", "--uri", "Default: NEO4J_URI, else the local database.", "URI"),
    ] = None
    user: Annotated[
        str | None,
        _in("Connection", "--user", "Default: NEO4J_USERNAME. The password is NEO4J_PASSWORD."),
    ] = None
    database: Annotated[
        str | None,
        _in("Connection", "--database", "Default: NEO4J_DATABASE, else the user's home."),
    ] = None
    env_file: Annotated[
        Path | None,
        _in("Connection", "--env-file", "NEO4J_ variables, such as Aura's credentials.", "FILE"),
    ] = None


@dataclass(frozen=True)
class NamingOptions:
    key: Annotated[
        str | None,
        _in("Connection", "--key", "The property that is a node's id. Default: id.", "PROP"),
    ] = None
    name_property: Annotated[
        str | None, _in("Connection", "--name-property", "Default: each label's caption.", "PROP")
    ] = None


@dataclass(frozen=True)
class OutputOptions:
    format: Annotated[
        Literal["table", "json", "csv"] | None,
        _in("Output", "--format", "Default: table, or by the ending of --output."),
    ] = None
    output: Annotated[
        Path | None, _in("Output", "--output", "Save instead of printing.", "FILE")
    ] = None
    debug: Debug = False


@dataclass(frozen=True)
class PageOptions:
    html: Annotated[
        Path | None, _in("Output", "--html", "Also save an offline page.", metavar="FILE")
    ] = None


def page_saved_in(file: str) -> type[PageOptions]:
    """For a command that always saves its page."""

    @dataclass(frozen=True)
    class SavedPage(PageOptions):
        html: Annotated[
            Path | None,
            typer.Option(metavar="FILE", help="Where to save the page.", rich_help_panel="Output"),
        ] = Path(file)

    return SavedPage


@dataclass(frozen=True)
class WriteOptions:
    write: Annotated[bool, _in("Write-back", "--write", "Store the result in Neo4j.")] = False
    name: Annotated[
        str | None, _in("Write-back", "--name", "The run's name, as in na_RUN.", "RUN")
    ] = None
    link: Annotated[
        bool, _in("Write-back", "--link", "Also link members to their community or supernode.")
    ] = False
