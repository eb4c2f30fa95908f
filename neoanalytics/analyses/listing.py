"""The list of the analyses, and the calls that reproduce their results."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from neoanalytics.analyses.command import Command

_FOLDERS = (  # in the order of --help and of the menu
    "report",
    "rank",
    "communities",
    "abstract",
    "profile",
    "profiles",
    "centrality",
    "roles",
    "score",
    "anomalies",
    "outliers",
    "changes",
    "circles",
    "focus",
    "describe",
    "summarize",
    "influence",
    "project",
    "schema",
    "faults",
)

COMMANDS: dict[str, Command] = {
    name: import_module(f"{__package__}.{name}").COMMAND for name in _FOLDERS
}
"""Every analysis. Each is a method of `Database` and of `Graph`."""
ANALYSES = {name: command for name, command in COMMANDS.items() if command.examples}
"""Those that the command line and `explore` offer too."""


def changed(command: str, parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Those of a result's `parameters` that differ from the defaults.

    >>> changed("abstract", {"ego": "Meg Ryan", "steps": 2, "keep": 0.4})
    {'ego': 'Meg Ryan', 'keep': 0.4}
    """
    options = ANALYSES[command].options.declared()
    return {
        name: value for name, value in parameters.items() if not options[name].is_default(value)
    }


def python_call(command: str, parameters: Mapping[str, Any]) -> str:
    """The call on a database `db` that reproduces a result.

    >>> python_call("outliers", {"top": 10, "without": ("Order",)})
    "db.outliers(without=['Order'])"
    """
    keywords = (
        f"{name}={list(value) if isinstance(value, tuple) else value!r}"
        for name, value in changed(command, parameters).items()
    )
    return f"db.{command}({', '.join(keywords)})"
