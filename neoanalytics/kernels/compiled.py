"""The decorator for kernels: loops that run as plain Python until compiling them would pay.

A kernel must give the same bits either way, which `tests/kernels` checks. So it writes `x * x` for
`x**2`, and widens a float32 before it meets another. Its long loops use `range`, at which an
interpreted call can be given up. Importing this module imports Numba.
"""

import atexit
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, update_wrapper
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

from neoanalytics.kernels import ahead, compiler
from neoanalytics.kernels.compiler import NotCompiledError
from neoanalytics.kernels.interpreter import UnfitError, interpret, timed_range

Function = TypeVar("Function", bound=Callable[..., Any])

ALLOWANCE = 0.5
"""The CPU seconds for which one process interprets a kernel."""
PRICE = 2.0
"""About what compiling one costs. Once all runs together have paid as much, it is compiled."""


def kernel(function: Function) -> Function:
    """Compile `function` once it has enough work, and cache it on disk. It then releases the GIL.

    It takes its arguments by position, and calls other kernels by their global names.
    """
    return cast(Function, Kernel(function))


class Kernel:
    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.function = function
        self._missing = False
        self._spent = 0.0

    def __call__(self, *arguments: Any) -> Any:
        if not self._missing:
            try:
                return self._entry(*arguments)
            except NotCompiledError:
                self._missing = True
        if self._spent < self._allowance and not ahead.at_first_use():
            start = time.thread_time()
            try:
                return interpret(self.plain, arguments, self._allowance - self._spent)
            except UnfitError:
                pass
            finally:
                self._spent += time.thread_time() - start
        compiler.compile_for(self._entry, arguments)
        self._missing, self._spent = False, 0.0
        self._ledger.clear()
        return self._entry(*arguments)

    @cached_property
    def plain(self) -> Callable[..., Any]:
        return self._calling(lambda other: other.plain, range=timed_range)

    @cached_property
    def _entry(self) -> Any:
        return compiler.entry(self._calling(lambda other: other._inner))

    @cached_property
    def _inner(self) -> Any:
        return compiler.inner(self._calling(lambda other: other._inner))

    @cached_property
    def _ledger(self) -> "_Ledger":
        return _Ledger(compiler.beside_cache(self._entry, "seconds"))

    @cached_property
    def _allowance(self) -> float:
        atexit.register(lambda: self._ledger.add(self._spent))
        return ALLOWANCE if self._ledger.total() < PRICE else 0.0

    def _calling(self, form: Callable[["Kernel"], Any], **names: Any) -> Callable[..., Any]:
        """A copy of the function that calls this `form` of other kernels, and knows `names`."""
        code, known = self.function.__code__, self.function.__globals__
        names |= {n: form(known[n]) for n in code.co_names if isinstance(known.get(n), Kernel)}
        return FunctionType(code, known | names, argdefs=self.function.__defaults__)


@dataclass(frozen=True)
class _Ledger:
    """The seconds for which earlier runs interpreted a kernel. To lose some does no harm."""

    path: Path | None

    def total(self) -> float:
        with suppress(OSError, ValueError):
            return float(self.path.read_bytes()) if self.path else 0.0
        return 0.0

    def add(self, seconds: float) -> None:
        if self.path and seconds:
            with suppress(OSError):
                self.path.write_bytes(b"%f" % (self.total() + seconds))

    def clear(self) -> None:
        if self.path:
            with suppress(OSError):
                self.path.unlink()
