"""Notes and progress from long work. The library logs them; the command line draws them."""

import logging
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

Advance = Callable[[int], None]

_log = logging.getLogger("neoanalytics")


class Listener:
    """Receives notes and tasks. This one sends them to the `neoanalytics` logger."""

    def note(self, text: str) -> None:
        _log.info("%s", text)

    @contextmanager
    def task(self, description: str, total: int | None) -> Iterator[Advance]:
        _log.debug("%s", description)
        yield lambda _amount: None


_listener = Listener()


def listen(listener: Listener) -> None:
    """Send all later notes and tasks to `listener`."""
    global _listener
    _listener = listener


def note(text: str) -> None:
    """Tell the user something now. What qualifies a result belongs in its `notes` instead."""
    _listener.note(text)


def task(description: str, total: int | None = None) -> AbstractContextManager[Advance]:
    """Show progress for a block, which calls what it is given with each amount done."""
    return _listener.task(description, total)
