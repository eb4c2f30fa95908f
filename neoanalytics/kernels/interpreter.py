"""A kernel's call as plain Python: with the compiled one's outcome, or with no effect at all.

Compiled code does sums in 64 bits and never stops at an overflow or a division by zero. So the call
gets wide copies of its arrays, and the originals change only once it has succeeded.
"""

import copy
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

_MOST_VALUES = 2_000_000
"""Arguments with more are not worth copying."""
_LOOPS_A_LOOK = 64


class UnfitError(Exception):
    """This call needs the compiled kernel. Its arguments are as they were."""


class _Clock(threading.local):
    deadline = float("inf")
    loops = 0


_clock = _Clock()


def timed_range(*bounds: int) -> range:
    """What `range` means in an interpreted kernel, so that a long call can be given up."""
    _clock.loops += 1
    if _clock.loops % _LOOPS_A_LOOK == 0 and time.thread_time() > _clock.deadline:
        raise UnfitError
    return range(*bounds)


def interpret(function: Callable[..., Any], arguments: tuple[Any, ...], seconds: float) -> Any:
    """`function(*arguments)`, unless that takes over `seconds` of CPU: then `UnfitError`."""
    _clock.deadline = time.thread_time() + seconds
    copies = _Copies()
    copied = copies.of(arguments)
    try:
        with np.errstate(all="ignore"):
            outcome = function(*copied)
    except ArithmeticError as error:
        raise UnfitError from error
    copies.write_back()
    return _plain(outcome)


@dataclass
class _Copies:
    arrays: dict[int, tuple[Any, Any, Any]] = field(default_factory=dict)
    """By the original's id: it, its copy, and a second copy that stays as it was."""
    generators: list[tuple[np.random.Generator, np.random.Generator]] = field(default_factory=list)
    values: int = 0

    def of(self, value: Any) -> Any:
        if isinstance(value, tuple):
            return _like(value, [self.of(part) for part in value])
        if isinstance(value, np.random.Generator):
            self.generators.append((value, copy.deepcopy(value)))
            return self.generators[-1][1]
        if isinstance(value, np.ndarray):
            return self._array(value)
        return value.astype(_wide(value.dtype)) if isinstance(value, np.generic) else value

    def write_back(self) -> None:
        """Only the values that changed, since other threads may be filling in others."""
        for original, after, before in self.arrays.values():
            if after.tobytes() != before.tobytes():
                bits = f"u{after.itemsize}"
                np.copyto(original, after, "unsafe", where=after.view(bits) != before.view(bits))
        for generator, used in self.generators:
            generator.bit_generator.state = used.bit_generator.state

    def _array(self, array: Any) -> Any:
        if id(array) not in self.arrays:
            self.values += array.size
            if self.values > _MOST_VALUES:
                raise UnfitError
            wide = np.array(array, _wide(array.dtype), order="C")
            self.arrays[id(array)] = array, wide, wide.copy()
        return self.arrays[id(array)][1]


def _wide(kind: np.dtype[Any]) -> Any:
    if kind.itemsize == 8 or kind.kind == "b":
        return kind
    return np.float64 if kind.kind == "f" else np.int64


def _plain(outcome: Any) -> Any:
    """Compiled code returns Python's numbers, not NumPy's."""
    if isinstance(outcome, tuple):
        return _like(outcome, [_plain(part) for part in outcome])
    return outcome.item() if isinstance(outcome, np.generic) else outcome


def _like(model: tuple[Any, ...], parts: list[Any]) -> tuple[Any, ...]:
    return type(model)(*parts) if hasattr(model, "_fields") else tuple(parts)
