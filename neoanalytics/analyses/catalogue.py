"""Every listed analysis as a method. Editors and type checkers read `catalogue.pyi` instead."""

import inspect
from collections.abc import Callable
from typing import Any

from neoanalytics.analyses.command import Command
from neoanalytics.analyses.listing import COMMANDS
from neoanalytics.on_demand import OnDemand

# `get_type_hints` looks here for the names in a method's annotations.
neoanalytics, pd = OnDemand("neoanalytics"), OnDemand("pandas")


class Analyses:
    """What a `Database` and a `Graph` can both be asked."""


def _method(command: Command) -> Callable[..., Any]:
    def method(self: Any, /, *arguments: Any, **keywords: Any) -> Any:
        asked = command.options(*arguments, **keywords)
        read = self._source.reader() if getattr(asked, "verify", False) else None
        result = command.work(self._source, asked)
        return result if read is None else result.verified(read)

    options, returned = command.options.declared().values(), " | ".join(command.results.values())
    instance = inspect.Parameter("self", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    parameters = [instance, *(option.parameter for option in options)]
    lines = "".join(f"\n    {option.name}: {option.help}" for option in options)
    method.__name__, method.__qualname__ = command.name, f"Analyses.{command.name}"
    method.__module__ = command.folder
    method.__doc__ = f"{command.manual}\n\nOptions:{lines}"
    method.__signature__ = inspect.Signature(parameters, return_annotation=returned)
    method.__annotations__ = {option.name: option.type for option in options} | {"return": returned}
    return method


for _command in COMMANDS.values():
    setattr(Analyses, _command.name, _method(_command))
