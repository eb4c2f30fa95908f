"""`python -m neoanalytics.warm_up` compiles the kernels of `report`, by making one of the demo."""

import gc
import os
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

import neoanalytics as na
from neoanalytics import progress

_OBJECTS_A_COLLECTION = 100_000
_NICEST = 19
_SECONDS_BETWEEN_LOOKS = 0.1


class _Notes(progress.Listener):
    def note(self, text: str) -> None:
        print(text, file=sys.stderr, flush=True)


def main() -> None:
    if "--beside" in sys.argv:
        _give_way()
        threading.Thread(target=_end_with, args=[int(sys.argv[-1])], daemon=True).start()
    os.environ["NEOANALYTICS_COMPILE"] = "first-use"
    os.environ.pop("NEOANALYTICS_MODEL", None)
    gc.set_threshold(_OBJECTS_A_COLLECTION)
    progress.listen(_Notes())
    na.demo().report()
    gc.freeze()


def _give_way() -> None:
    """Linux weighs sessions against each other first, and the server has one of its own."""
    with suppress(psutil.Error):
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", _NICEST))
    if sys.platform == "linux":
        with suppress(OSError):
            os.setsid()
            Path("/proc/self/autogroup").write_text(str(_NICEST), "ascii")


def _end_with(pid: int) -> None:
    """Watch the process that started this one, which cannot say so if it is killed."""
    with suppress(psutil.Error):
        parent = psutil.Process(pid)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
    os._exit(0)


if __name__ == "__main__":
    main()
