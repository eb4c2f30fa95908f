"""The stubs in which editors and type checkers find the signatures that are built at run time."""

import inspect
import sys
import textwrap
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from pkgutil import resolve_name
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import neoanalytics as na
from neoanalytics.analyses import catalogue
from neoanalytics.analyses.command import Command
from neoanalytics.analyses.listing import COMMANDS
from neoanalytics.graph.source import Source

_HEADER = "# Written by `python -m docs.reference`. Change the declarations, not this file.\n"


def stubs() -> dict[Path, str]:
    """What each stub should hold."""
    return {
        Path(na.__file__).with_suffix(".pyi"): _package(),
        Path(catalogue.__file__).with_suffix(".pyi"): _catalogue(),
    }


def _package() -> str:
    """The public names. Only what has a signature built at run time is spelt out again."""
    stub, body = _Stub(own=na.Database), f"\n__version__: str\n__all__ = {na.__all__}\n"
    for name in na.__all__:
        public = getattr(na, name)
        if public is na.Database:
            body += _database(stub)
        elif public is na.connect or hasattr(public, "__signature__"):
            body += f"\n{stub.function(public)}"
        else:
            stub.imported(public.__module__, name)
    return stub.file(body, _manual(na))


def _database(stub: "_Stub") -> str:
    """With the keywords of `load` in place of its `**options`, and for Jedi, without `Self`."""
    load = stub.function(na.Database.load).replace("(\n", "(  # type: ignore[override]\n", 1)
    enter = stub.function(na.Database.__enter__, {"return": na.Database})
    members = _indented("\n".join([_manual(na.Database), load, enter]))
    return f"\nclass Database({stub.imported('neoanalytics', 'api')}.Database):\n{members}"


def _catalogue() -> str:
    stub = _Stub()
    methods = "".join(text for command in COMMANDS.values() for text in _methods(stub, command))
    body = f"{_manual(catalogue.Analyses)}\n_source: {stub.spell(Source)}\n{methods}"
    return stub.file(f"\nclass Analyses:\n{_indented(body)}")


class _Stub:
    """Spells types and functions, and remembers what it must import for them."""

    def __init__(self, own: type | None = None) -> None:
        self._own = own
        self._modules: dict[str, str] = {}

    def file(self, body: str, manual: str = "") -> str:
        """A stub passes on only those names that it imports `as` themselves."""
        imports = sorted(
            f"from {module} import {name}{f' as {name}' if name in na.__all__ else ''}\n"
            for name, module in self._modules.items()
        )
        return f"{_HEADER}{manual}\n{''.join(imports)}{body}"

    def imported(self, module: str, name: str) -> str:
        if module != "builtins" and self._modules.setdefault(name, module) != module:
            raise ValueError(f"{module} and {self._modules[name]} both have a {name}. Rename one.")
        return name

    def spell(self, hint: Any) -> str:
        """The same text on every version of Python and of the libraries."""
        origin, parts = get_origin(hint), get_args(hint)
        if origin in (Union, UnionType):
            return " | ".join(map(self.spell, parts))
        if origin is Literal:
            return f"{self.imported('typing', 'Literal')}[{', '.join(map(repr, parts))}]"
        if origin:
            return f"{self.spell(origin)}[{', '.join(map(self.spell, parts))}]"
        if isinstance(hint, list):
            return f"[{', '.join(map(self.spell, hint))}]"
        if hint in (NoneType, ...):
            return "None" if hint is NoneType else "..."
        if hint is self._own:
            return hint.__name__
        package = hint.__module__.partition(".")[0]
        exported = package != "neoanalytics" and hasattr(sys.modules[package], hint.__name__)
        return self.imported(package if exported else hint.__module__, hint.__name__)

    def function(self, function: Callable[..., Any], narrowed: Mapping[str, Any] = {}) -> str:
        """Its definition, with the hints `narrowed` in place of its own."""
        hints, lines, starred = get_type_hints(function) | dict(narrowed), [], False
        for name, parameter in inspect.signature(function).parameters.items():
            if parameter.kind is parameter.KEYWORD_ONLY and not starred:
                lines.append("*")
            starred = parameter.kind in (parameter.KEYWORD_ONLY, parameter.VAR_POSITIONAL)
            line = f"*{name}" if parameter.kind is parameter.VAR_POSITIONAL else name
            if name in hints:
                line += f": {self.spell(hints[name])}"
            if parameter.default is not parameter.empty and narrowed.get(name) is not str:
                line += f" = {parameter.default!r}"
            lines.append(line)
        listed = "".join(f"    {line},\n" for line in lines)
        manual = _indented(_manual(function) or "...\n")
        return f"def {function.__name__}(\n{listed}) -> {self.spell(hints['return'])}:\n{manual}"


def _methods(stub: _Stub, command: Command) -> Iterator[str]:
    """One definition, or an overload for each option that decides the result and one for any."""
    method = getattr(catalogue.Analyses, command.name)
    if isinstance(command.returns, str):
        yield f"\n{stub.function(method)}"
        return
    overload = f"\n@{stub.imported('typing', 'overload')}\n"
    for option, result in command.results.items():
        alone = dict.fromkeys(command.results, NoneType) | {option: str}
        yield overload + stub.function(method, alone | {"return": resolve_name(result)})
    yield overload + stub.function(method)


def _manual(documented: Any) -> str:
    text = inspect.getdoc(documented)
    return f'r"""{text}\n"""\n' if text else ""


def _indented(text: str) -> str:
    return textwrap.indent(text, "    ")
