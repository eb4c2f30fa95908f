"""Compiling kernels in a second process, while this one waits for something else."""

import atexit
import os
import subprocess
import sys
import threading
from functools import cache


def at_first_use() -> bool:
    """Whether the user wants each kernel compiled just when it is first called."""
    return os.environ.get("NEOANALYTICS_COMPILE") == "first-use"


@cache
def compile_ahead() -> "subprocess.Popen[bytes] | None":
    """Start `neoanalytics.warm_up`, once. It ends with this process, and what it finished stays."""
    if at_first_use():
        return None
    environment = {
        n: v for n, v in os.environ.items() if not n.startswith(("NEOANALYTICS", "NEO4J"))
    }
    try:
        child = subprocess.Popen(
            [sys.executable, "-P", "-m", "neoanalytics.warm_up", "--beside", str(os.getpid())],
            env=environment | {"PYTHONPATH": os.pathsep.join(sys.path)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
    except OSError:
        return None
    threading.Thread(target=child.wait, daemon=True).start()
    atexit.register(_end, child)
    return child


def _end(child: "subprocess.Popen[bytes]") -> None:
    child.kill()
    child.wait()
