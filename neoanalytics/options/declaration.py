"""The base of every analysis's options."""

import inspect
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, fields
from functools import cache
from typing import Any, ClassVar, Self, cast, dataclass_transform, get_args

from neoanalytics.errors import InputError
from neoanalytics.options.option import Option

GRAPH, PROJECTION = "Graph", "Projection"
"""The groups of options that choose the graph. A `Lens` or a `Projection` records them."""


class UnknownOptionError(InputError, TypeError):
    """A keyword that the analysis does not have."""


def require(condition: bool, message: str) -> None:
    """Raise `InputError` with `message` unless `condition` holds."""
    if not condition:
        raise InputError(message)


@dataclass_transform(frozen_default=True, eq_default=False)
class Options:
    """What one analysis is asked. A subclass is a frozen dataclass of `Annotated[type, Option]`.

    Making one checks it, as far as that can be done without the graph.
    """

    command: ClassVar[str]

    def __init_subclass__(cls, command: str = "") -> None:
        cls.command = command
        dataclass(cls, frozen=True, eq=False, repr=False, match_args=False)  # type: ignore[call-overload]

    def __new__(cls, *_: Any, **keywords: Any) -> Self:
        for name in keywords.keys() - cls.declared().keys():
            known = ", ".join(cls.declared())
            raise UnknownOptionError(f"There is no option {name!r}. `{cls.command}` takes {known}.")
        return super().__new__(cls)

    def __post_init__(self) -> None:
        for name, option in self.declared().items():
            object.__setattr__(self, name, option.checked(getattr(self, name)))
        self.check()

    def check(self) -> None:
        """Refuse options that do not go together."""

    @classmethod
    def purpose(cls) -> str:
        """What the analysis is for, in a sentence."""
        return inspect.cleandoc(cls.__doc__ or "")

    @classmethod
    def declared(cls) -> Mapping[str, Option]:
        """Its options by name: its own, and then those that it shares."""
        return _declared(cast(Any, cls))

    def given(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        values = ((option, getattr(self, name)) for name, option in self.declared().items())
        return {option.name: value for option, value in values if not option.is_default(value)}

    def parameters(self, *unused: str, **settled: Any) -> dict[str, Any]:
        """What a result records of its own options, without those that were `unused`.

        `settled` has the values that the analysis chose, or put into one form.
        """
        values = vars(self) | settled
        return {
            name: values[name]
            for name, option in self.declared().items()
            if option.group not in (GRAPH, PROJECTION)
            and name not in unused
            and option.is_recorded(values[name])
        }


@cache
def _declared(declaration: Any) -> dict[str, Option]:
    found = {field.name: field for field in fields(declaration)}
    options = {}
    for name in (name for base in declaration.__mro__ for name in inspect.get_annotations(base)):
        if (field := found.get(name)) and name not in options:
            annotation, option = get_args(field.type)
            required = field.default is MISSING
            options[name] = option.typed(
                annotation,
                name=name,
                default=None if required else field.default,
                required=required,
                positional=not field.kw_only,
            )
    return options
