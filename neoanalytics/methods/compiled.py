"""The decorator for compiled kernels. Importing this module imports Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from neoanalytics import progress

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` on first use, cache it on disk, and release the GIL while it runs.

    Inlined, and with no test for division by zero, a call between kernels costs nothing.
    """
    compiler = numba.njit(cache=True, nogil=True, error_model="numpy", forceinline=True)
    return cast(Function, compiler(function))


class _FirstCompilation(event.Listener):
    """Explains the pause, once. Numba sends no event when it loads from its cache."""

    noted = False

    def on_start(self, compilation: Any) -> None:
        module = compilation.data["dispatcher"].py_func.__module__
        if not self.noted and module.startswith("neoanalytics."):
            self.noted = True
            progress.note("Compiling kernels for this machine. Later runs reuse them.")

    def on_end(self, compilation: Any) -> None:
        """The end of a compilation needs no note."""


event.register("numba:compile", _FirstCompilation())
