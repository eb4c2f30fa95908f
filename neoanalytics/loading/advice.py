"""Options in messages: as flags for the command line, and as keywords for Python."""

import json
import shlex
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

from neoanalytics.errors import InputError

Option = tuple[str, ...]
"""Flags and their values, as on the command line."""

Style = Literal["flags", "keywords"]

_SWITCHES = {"--no-header", "--keep-case", "--create-nodes", "--multiline", "--replace"}
_STYLE: ContextVar[Style | None] = ContextVar("style", default=None)


@contextmanager
def advising_in(style: Style) -> Iterator[None]:
    """Spell options in this style, unless a caller nearer to the user has chosen one."""
    token = _STYLE.set(_STYLE.get() or style)
    try:
        yield
    finally:
        _STYLE.reset(token)


def spelled(*option: str) -> str:
    """Options as the user would type them. One without its value is only named.

    >>> spelled("--id-column", "the key", "--no-header")
    "--id-column 'the key' --no-header"
    >>> with advising_in("keywords"):
    ...     print(spelled("--id-column", "the key", "--no-header"), "or", spelled("--decimal"))
    id_column="the key", no_header=True or `decimal`
    """
    if _STYLE.get() != "keywords":
        return shlex.join(option)
    return ", ".join(
        f"`{name}`" if value is None else f"{name}={_literal(value)}"
        for name, value in keywords(option).items()
    )


def keywords(option: Option) -> dict[str, str | list[str] | bool | None]:
    """Options as the readers' keywords. A repeated one gives a list."""
    found: dict[str, str | list[str] | bool | None] = {}
    words = iter(option)
    for flag in words:
        name = flag.removeprefix("--").replace("-", "_")
        value, earlier = True if flag in _SWITCHES else next(words, None), found.get(name)
        if isinstance(value, str) and isinstance(earlier, str | list):
            found[name] = [*([earlier] if isinstance(earlier, str) else earlier), value]
        else:
            found[name] = value
    return found


class QuestionError(InputError):
    """Nothing is wrong with the files, but they need a further option."""


class UndecidedError(QuestionError):
    """The files leave their reading open. The message names each, and the options that pick it.

    With `otherwise`, a remedy that needs no option, each reading's text follows its options.
    """

    def __init__(self, subject: str, readings: Mapping[str, Option], otherwise: str = "") -> None:
        self.subject, self.readings, self.otherwise = subject, readings, otherwise
        if otherwise:
            offers = (f", or give {spelled(*option)} {text}" for text, option in readings.items())
            super().__init__(f"{subject}. {otherwise}{''.join(offers)}.")
        else:
            choices = "".join(f"\n  {text}: {spelled(*o)}" for text, o in readings.items())
            super().__init__(f"{subject}. Give the option for the one that you mean:{choices}")

    def narrowed(self, tried: Callable[[Option], InputError | None]) -> InputError:
        """The refusal with only the readings that load, or that lead on to another question.

        Where every reading meets a fault, and no other remedy is known, it is the first fault.
        """
        faults = {text: tried(option) for text, option in self.readings.items()}
        kept = {
            text: self.readings[text]
            for text, fault in faults.items()
            if fault is None or (isinstance(fault, QuestionError) and str(fault) != str(self))
        }
        if kept or self.otherwise:
            return UndecidedError(self.subject, kept, self.otherwise)
        return next((f for f in faults.values() if not isinstance(f, QuestionError) and f), self)

    def __reduce__(self) -> tuple[type[InputError], tuple[str]]:
        """Another process gets the finished message."""
        return InputError, (str(self),)


def _literal(value: str | list[str] | bool) -> str:
    return str(value) if isinstance(value, bool) else json.dumps(value, ensure_ascii=False)
