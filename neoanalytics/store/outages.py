"""Trying again while a server is away, and saying so."""

import math
import random
import threading
from collections.abc import Callable
from time import monotonic

from neoanalytics import progress
from neoanalytics.parallel import Outcome
from neoanalytics.store.failures import FAILURES, is_outage

PATIENCE = 45.0
"""Seconds. A cluster takes over 20 to notice that its leader is gone, and then elects another."""
BRIEFLY = 2.0
"""Seconds that suffice to replace a connection which went stale."""
_QUIET = 1.0
_FIRST_PAUSE, _LONGEST_PAUSE = 0.1, 1.5


class Outages:
    """The waiting of all threads of one connection, which speak and give up together."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._waiting = 0
        self._gave_up = -math.inf
        self._ended = threading.Event()

    def outlast(
        self, attempt: Callable[[], Outcome], patience: Callable[[Exception], float], where: str
    ) -> Outcome:
        """What `attempt` returns. After a failure it is repeated for `patience(failure)` s."""
        began, pause, announced, answered = math.inf, _FIRST_PAUSE, False, False
        try:
            while True:
                try:
                    outcome = attempt()
                except FAILURES as error:
                    now, seconds, away = monotonic(), patience(error), is_outage(error)
                    began = min(began, now)
                    if now - began >= seconds or (away and now - self._gave_up < BRIEFLY):
                        if away and now - began >= seconds > 0:
                            self._gave_up = now
                        raise
                    if away and not announced and now - began >= _QUIET and seconds > BRIEFLY:
                        announced = True
                        self._begin(f"Neo4j at {where} is away. Waiting up to {seconds:g} seconds.")
                    if self._ended.wait(pause * random.uniform(0.8, 1.2)):
                        raise
                    pause = min(2 * pause, _LONGEST_PAUSE)
                else:
                    answered = True
                    return outcome
        finally:
            if announced:
                self._finish(answered)

    def end(self) -> None:
        """Stop all waiting, for good."""
        self._ended.set()

    def _begin(self, text: str) -> None:
        with self._lock:
            self._waiting += 1
            if self._waiting == 1:
                progress.note(text)

    def _finish(self, answered: bool) -> None:
        with self._lock:
            self._waiting -= 1
            if answered and not self._waiting:
                progress.note("Neo4j is back.")
