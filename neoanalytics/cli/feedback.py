"""Notes, progress bars and errors on stderr, and text that any console can show."""

import codecs
import io
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING
from unicodedata import normalize

from neoanalytics.progress import Advance, Listener
from neoanalytics.views.text import harmless

if TYPE_CHECKING:
    from rich.progress import Progress

_LOOKALIKES = dict(zip("→←–—−•·×≈…‘’“”▁▂▃▄▅▆▇█", "><---*.x~.''\"\"_.:-=+*#", strict=True))


class TerminalListener(Listener):
    """Prints notes, and draws bars that vanish when done if stderr is a screen."""

    def __init__(self) -> None:
        self._bars: Progress | None = None
        self._lock = threading.Lock()

    def note(self, text: str) -> None:
        print(harmless(text), file=sys.stderr, flush=True)

    @contextmanager
    def task(self, description: str, total: int | None) -> Iterator[Advance]:
        if not sys.stderr.isatty():
            yield lambda _amount: None
            return
        with self._lock:
            bars = self._bars = self._bars or _new_bars()
            task = bars.add_task(harmless(description), total=total)
            bars.start()
        try:
            yield lambda amount: bars.advance(task, amount)
        finally:
            with self._lock:
                bars.remove_task(task)
                if not bars.tasks:
                    bars.stop()


def prepare_streams() -> None:
    """A file or pipe gets UTF-8 in any locale, and a screen the nearest signs that it has."""
    codecs.register_error("lookalike", _lookalikes)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            if stream.isatty():
                stream.reconfigure(errors="lookalike")
            else:
                stream.reconfigure(encoding="utf-8", errors="replace", newline="")


def _lookalikes(error: UnicodeError) -> tuple[str, int]:
    """One ASCII sign for each that cannot be encoded, so that columns stay in line."""
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    plain = "".join(_LOOKALIKES.get(sign) or normalize("NFD", sign)[0] for sign in lacking)
    return plain.encode("ascii", "replace").decode(), error.end


def _new_bars() -> "Progress":
    from rich import progress

    from neoanalytics.views.terminal import console

    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        console=console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
