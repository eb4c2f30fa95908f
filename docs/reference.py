"""`python -m docs.reference` rewrites the two references and the stubs from the code."""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import typer

import neoanalytics as na
from docs.stubs import stubs
from neoanalytics.cli import app

_FOLDER = Path(__file__).parent
_MARK = "<!-- The rest is written by `python -m docs.reference`. -->\n"
_SHARED = ("Connection", "Output", "Write-back", "Graph", "Projection")


def pages() -> dict[Path, str]:
    """What each generated file should hold. A reference keeps its own introduction."""
    parts = {_FOLDER / "cli.md": _command_line(), _FOLDER / "python.md": _python()}
    return stubs() | {
        path: path.read_text("utf-8").partition(_MARK)[0] + _MARK + "".join(part)
        for path, part in parts.items()
    }


def _command_line() -> Iterator[str]:
    commands = dict(_commands(typer.main.get_command(app)))
    shared = {
        panel: [option for option in commands["score"].params if _panel(option) == panel]
        for panel in _SHARED
    }
    for panel, options in shared.items():
        yield f"\n## {panel} options\n{_table(commands['score'], options)}"
    for name, command in commands.items():
        yield f"\n## {name}\n\n{inspect.cleandoc(command.help)}\n"
        yield "".join(f"\n    {example}" for example in command.epilog.split("`")[1::2]) + "\n"
        yield _table(
            command, [option for option in command.params if _panel(option) not in _SHARED]
        )
        flags = {option.opts[0] for option in command.params}
        also = []
        for panel, options in shared.items():
            taken = [f"`{option.opts[0]}`" for option in options if option.opts[0] in flags]
            link = f"the [{panel.lower()}](#{panel.lower()}-options) options"
            also += [link] if len(taken) == len(options) else taken
        yield f"\nAlso takes {', '.join(also)}.\n"


def _commands(group: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from _commands(command, f"{name} ")
        else:
            yield prefix + name, command


def _panel(option: Any) -> str | None:
    return getattr(option, "rich_help_panel", None)


def _choices(annotation: Any) -> tuple[str, ...]:
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return tuple(choice for part in get_args(annotation) for choice in _choices(part))


def _table(command: Any, options: list[Any]) -> str:
    rows = []
    for option in options:
        name = option.opts[0] if option.opts[0].startswith("-") else option.opts[0].upper()
        choices = _choices(command.callback.__annotations__[option.name])
        values = (
            f" One of {', '.join(f'`{c}`' for c in choices)}."
            if choices and not option.metavar
            else ""
        )
        plain = option.default is None or option.default is False
        default = "required" if option.required else "" if plain else f"`{option.default}`"
        rows.append(f"| `{name}` | {default} | {option.help.replace('|', '&#124;')}{values} |\n")
    return "\n| Option | Default | Meaning |\n| --- | --- | --- |\n" + "".join(rows) if rows else ""


def _python() -> Iterator[str]:
    yield "\n## Functions\n"
    for name in na.__all__:
        if inspect.isfunction(getattr(na, name)):
            yield _entry(name, getattr(na, name))
    analyses = _methods(na.Graph)
    yield "\n## Analyses\n\nMethods of both `Database` and `Graph`.\n"
    yield from (_entry(name, method) for name, method in analyses.items())
    yield "\n## Only on a database\n"
    yield from (_entry(n, m) for n, m in _methods(na.Database).items() if n not in analyses)


def _methods(kind: type) -> dict[str, Any]:
    return {n: m for n, m in inspect.getmembers(kind, inspect.isfunction) if not n.startswith("_")}


def _entry(name: str, function: Any) -> str:
    signature = inspect.signature(function)
    parameters = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    bare = inspect.Signature([parameter for parameter in parameters if parameter.name != "self"])
    text = (inspect.getdoc(function) or "").partition("\n\nOptions:")[0]
    text = re.sub(r"(?ms)^>>> .*", r"```pycon\n\g<0>\n```", text)
    return f"\n### {name}\n\n`{name}{bare}`\n\n{text}\n"


if __name__ == "__main__":
    for page, content in pages().items():
        page.write_text(content, "utf-8")
