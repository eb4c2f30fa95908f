"""One option: what it means, which values it takes, and how it is read from text."""

import inspect
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Real
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin

from neoanalytics.errors import InputError

Kind = Literal["flag", "integer", "number", "text", "choice", "file", "address"]

_KINDS: dict[Any, Kind] = {bool: "flag", int: "integer", float: "number"}
_NUMERIC = ("integer", "number")
_SINGLE = ("LABEL", "NODE")
_TRUTHS = {"true": True, "on": True, "1": True, "false": False, "off": False, "0": False}


@dataclass(frozen=True, eq=False)
class Option:
    """What `Annotated` says of a field of `Options`. `declared` adds what the field says itself."""

    help: str
    metavar: str | None = None
    """What a value is, such as NODE or LABEL."""
    group: str | None = None
    """The heading that it stands under, unless it is among the analysis's own."""
    repeatable: bool = False
    choices: tuple[str, ...] = ()
    least: float | None = None
    most: float | None = None
    above: float | None = None
    below: float | None = None
    remedy: str | None = None
    """What to say of a number out of bounds, where the bounds alone would not tell."""
    recorded: Literal["always", "if set", "if changed", "never"] = "if set"
    """When it is among a result's `parameters`. None, False and nothing at all are not set."""
    kind: Kind = "text"

    name: str = ""
    type: Any = None
    default: Any = None
    required: bool = False
    positional: bool = False
    """In Python. On the command line every option has its flag."""

    def typed(self, annotation: Any, **field: Any) -> "Option":
        """With the kind and the choices that a Python type implies."""
        union = get_origin(annotation) in (Union, UnionType)
        first = get_args(annotation)[0] if union else annotation
        choices = get_args(first) if get_origin(first) is Literal else self.choices
        kind = "choice" if choices else _KINDS.get(first, self.kind)
        return replace(self, type=annotation, kind=kind, choices=choices, **field)

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def parameter(self) -> inspect.Parameter:
        """As a Python method takes it."""
        kinds = inspect.Parameter
        return inspect.Parameter(
            self.name,
            kinds.POSITIONAL_OR_KEYWORD if self.positional else kinds.KEYWORD_ONLY,
            default=kinds.empty if self.required else self.default,
            annotation=self.type,
        )

    @property
    def default_text(self) -> str | None:
        """The default as one would type it."""
        if isinstance(self.default, tuple):
            return ",".join(map(str, self.default))
        return None if self.default is None or self.kind == "flag" else str(self.default)

    def is_default(self, value: Any) -> bool:
        if self.default is None or self.default is False:
            return not is_set(value)
        return isinstance(value, str | Real | tuple) and value in (self.default, self.default_text)

    def is_recorded(self, value: Any) -> bool:
        if self.recorded == "if changed":
            return not self.is_default(value)
        return self.recorded == "always" or (self.recorded == "if set" and is_set(value))

    def checked(self, value: Any) -> Any:
        """`value` in its one spelling. Raises `InputError` if this option cannot take it.

        >>> Option("", choices=("top-k", "l1"), name="norm").checked("TOP_K")
        'top-k'
        >>> Option("", kind="number", least=0, most=1, name="keep").checked(2)
        Traceback (most recent call last):
        neoanalytics.errors.InputError: --keep is 2. Give a share from 0 to 1.
        """
        if value is None and self.default is None:
            return None
        if self.choices:
            choice = str(value).lower().replace("_", "-")
            if choice not in self.choices:
                known = (" or " if len(self.choices) == 2 else ", ").join(self.choices)
                raise InputError(f"There is no {self.flag} {value!r}. Choose {known}.")
            return choice
        if self.metavar in _SINGLE and not self.repeatable and isinstance(value, list | tuple):
            raise InputError(f"{self.flag} is {value!r}. Give one {str(self.metavar).lower()}.")
        if self.kind in _NUMERIC and not (isinstance(value, Real) and self._fits(float(value))):
            raise self._refusal(value)
        return int(value) if self.kind == "integer" else value

    def parse(self, texts: Sequence[str]) -> Any:
        """The value of a form's fields of this name. Empty ones leave the default.

        >>> Option("", kind="integer", default=10).parse(["5"])
        5
        """
        given = [text for text in texts if text.strip()]
        if not given or self.repeatable:
            return given or self.default
        if self.kind == "flag":
            if given[-1].lower() not in _TRUTHS:
                raise InputError(f"{self.flag} is {given[-1]!r}. Give true or false.")
            return _TRUTHS[given[-1].lower()]
        if self.kind not in _NUMERIC:
            return self.checked(given[-1])
        try:
            number = int(given[-1]) if self.kind == "integer" else float(given[-1])
        except ValueError:
            raise self._refusal(given[-1]) from None
        return self.checked(number)

    def _fits(self, number: float) -> bool:
        return (
            math.isfinite(number)
            and (self.kind == "number" or number.is_integer())
            and (self.least is None or number >= self.least)
            and (self.most is None or number <= self.most)
            and (self.above is None or number > self.above)
            and (self.below is None or number < self.below)
        )

    def _refusal(self, value: Any) -> InputError:
        shown = repr(value) if isinstance(value, str) else value
        return InputError(f"{self.flag} is {shown}. {self.remedy or f'Give {self._range()}.'}")

    def _range(self) -> str:
        share = 1 in (self.most, self.below)
        noun = "a whole number" if self.kind == "integer" else "a share" if share else "a number"
        if self.below is not None:
            return f"{noun} between {self.above} and {self.below}"
        if self.above is not None:
            limit = "" if self.most is None else f" and at most {self.most}"
            return f"{noun} above {self.above}{limit}"
        if self.most is not None:
            return f"{noun} from {self.least} to {self.most:,}"
        return noun if self.least is None else f"{noun}, {self.least} or more"


def is_set(value: Any) -> bool:
    empty = isinstance(value, list | tuple) and not value
    return value is not None and value is not False and not empty
