"""How every analysis may look at a graph: through which model, and at which part of it."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from neoanalytics.errors import InputError
from neoanalytics.graph.encoding import Encoding
from neoanalytics.options.shared import FILTERS, File, WithProjection

if TYPE_CHECKING:
    from neoanalytics.graph.measures import EventTime, Owner

_LARGEST_MODEL = 16 * 2**20


@dataclass(frozen=True)
class Lens:
    """The options of `WithLens` in one form. One that has no field here is a `TypeError`."""

    model: str | None = None
    where: str | None = None
    without: tuple[str, ...] = ()
    since: str | None = None
    until: str | None = None
    time: str | None = None
    model_text: str = field(default="", repr=False)
    """What the file `model` held, so that a lens differs after the file has changed."""

    @classmethod
    def of(cls, model: File = None, **filters: Any) -> "Lens":
        """The lens of these options. It reads the model file."""
        path = os.fspath(model or os.environ.get("NEOANALYTICS_MODEL", "")) or None
        text = "" if path is None else _read(path, "--model" if model else "NEOANALYTICS_MODEL")
        filters |= {x: str(filters[x]) for x in ("since", "until") if filters.get(x) is not None}
        return cls(model=path, model_text=text, **in_one_form(filters))

    @property
    def is_timed(self) -> bool:
        """Whether it keeps only a stretch of time."""
        return self.since is not None or self.until is not None

    @property
    def filters(self) -> dict[str, Any]:
        """The filters that were given. With the model's text, they name what the lens shows."""
        return {name: value for name in FILTERS if (value := getattr(self, name)) not in (None, ())}

    def parameters(self) -> dict[str, Any]:
        given = {"model": self.model, **self.filters}
        return {name: value for name, value in given.items() if value}


@dataclass(frozen=True)
class Test:
    """One condition of `--where`, on a property as some label stores it."""

    encoding: Encoding
    comparison: str
    value: str | float
    rest: int | None = None
    """What `value` leaves out, if some node's value takes that to compare. See `graph/exact.py`."""


@dataclass(frozen=True)
class Rule:
    """What `--where` asks of the nodes with one of some sets of labels."""

    label_sets: tuple[tuple[str, ...], ...]
    label: str | None
    """A label that just those nodes carry, if there is one."""
    template: str
    """Such as `{0} AND NOT {1}`, with the places of `tests`."""
    tests: tuple[Test, ...]


@dataclass(frozen=True)
class TypeRule:
    """What `--where` asks of the relationships of one type, in the form of a `Rule`."""

    type: str
    template: str
    tests: tuple[Test, ...]


@dataclass(frozen=True)
class Window:
    """The first and last second that `--since` and `--until` keep, and whose times they test."""

    first: int
    last: int
    times: tuple[tuple["Owner", "EventTime"], ...]


@dataclass(frozen=True)
class Sieve:
    """What a lens leaves out of a stored graph, in a form that a query can repeat."""

    labels: tuple[str, ...] = ()
    properties: tuple[str, ...] = ()
    rules: tuple[Rule, ...] = ()
    types: tuple[str, ...] = ()
    type_rules: tuple[TypeRule, ...] = ()
    window: Window | None = None


def several(value: str | Sequence[str] | None) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(dict.fromkeys(value or ()))


def in_one_form(options: Mapping[str, Any]) -> dict[str, Any]:
    """Options of a lens or a projection, with a tuple for each that may be repeated."""
    declared = WithProjection.declared()
    return {name: several(v) if declared[name].repeatable else v for name, v in options.items()}


def _read(path: str, option: str) -> str:
    """Editors on Windows may save UTF-16, or add a byte-order mark."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(_LARGEST_MODEL + 1)
    except OSError as error:
        raise InputError(
            f"{option} names {path}, which cannot be read: {error.strerror}. "
            "`neoanalytics schema --save-model FILE` writes a model file."
        ) from None
    if len(data) > _LARGEST_MODEL:
        raise InputError(f"{option} names {path}, which is too large to be a model file.")
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise InputError(f"{path}, line {line}: this is not UTF-8. Save it as UTF-8.") from None
