"""Kernels as machine code, from Numba's cache or compiled into it. This module imports Numba."""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any
from weakref import WeakSet

import numba
from numba.core import event

from neoanalytics import progress

# Inlined, and with no test for division by zero, a call between kernels costs nothing.
_OPTIONS = {"nogil": True, "error_model": "numpy", "forceinline": True, "no_cfunc_wrapper": True}
_LONGEST_WAIT = 60


class NotCompiledError(Exception):
    """Neither this process nor the cache has the kernel for arguments of these types."""


def entry(function: Callable[..., Any]) -> Any:
    """For calls from Python. It raises `NotCompiledError` until it is given to `compile_for`."""
    try:
        return _dispatcher(function, cache=True)
    except RuntimeError:  # no folder can be written, so each process compiles for itself
        return _dispatcher(function)


def inner(function: Callable[..., Any]) -> Any:
    """For calls from other kernels, which need no code to unpack Python's objects."""
    return _dispatcher(function, no_cpython_wrapper=True)


def _dispatcher(function: Callable[..., Any], **options: bool) -> Any:
    _ours.add(dispatcher := numba.njit(**options, **_OPTIONS)(function))
    return dispatcher


def compile_for(dispatcher: Any, arguments: tuple[Any, ...]) -> None:
    """Make an `entry` ready for arguments of these types."""
    with _alone(dispatcher):
        _permission.given = True
        try:
            dispatcher.compile(tuple(map(dispatcher.typeof_pyval, arguments)))
        finally:
            _permission.given = False


def beside_cache(dispatcher: Any, suffix: str) -> Path | None:
    """A file of this `entry`'s own, if it has a cache."""
    folder = dispatcher.stats.cache_path
    return (
        Path(folder, f"{dispatcher.__module__}.{dispatcher.__name__}.{suffix}") if folder else None
    )


@contextmanager
def _alone(dispatcher: Any) -> Iterator[None]:
    """Of two processes that want a kernel, one compiles it and the other then loads it.

    Numba does not lock its index, so they could also file different code under one name.
    """
    from filelock import FileLock

    with ExitStack() as held:
        if path := beside_cache(dispatcher, "lock"):
            with suppress(OSError):  # which a timeout is too
                held.enter_context(FileLock(path, timeout=_LONGEST_WAIT))
        yield


class _Permission(threading.local):
    given = False


class _Gate(event.Listener):
    """Refuses to compile a kernel that was not asked for, and explains the first pause.

    Numba tells it of all that the process compiles, the user's own code too, and of nothing that
    it loads from its cache.
    """

    noted = False

    def on_start(self, compilation: Any) -> None:
        if compilation.data["dispatcher"] not in _ours:
            return
        if not _permission.given:
            raise NotCompiledError
        if not self.noted:
            self.noted = True
            progress.note("Compiling kernels for this machine. Later runs reuse them.")

    def on_end(self, compilation: Any) -> None:
        """The end of a compilation needs no note."""


_ours: WeakSet[Any] = WeakSet()
_permission = _Permission()
event.register("numba:compile", _Gate())
