"""Timing whole commands, each in a new process, against a local database of the benchmarks' own."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

from neoanalytics.store.local import LocalDatabase

# A child's peak memory starts from its parent's, so a small parent measures it.
_MEASURING = (
    "import resource, subprocess, sys;"
    "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)
_COMMAND = (sys.executable, "-m", "neoanalytics")


@contextmanager
def own_home() -> Iterator[Path]:
    """Points this process and its children at a new local database, with the graph cache off."""
    with tempfile.TemporaryDirectory(prefix="neoanalytics-benchmark-") as folder:
        settings = {"NEOANALYTICS_HOME": folder, "NEOANALYTICS_GRAPH_CACHE": "off"}
        others = {
            name: value for name, value in os.environ.items() if not name.startswith("NEO4J_")
        }
        with patch.dict(os.environ, others | settings, clear=True):
            try:
                yield Path(folder)
            finally:
                LocalDatabase(Path(folder)).stop()


def command(*arguments: str, cache: Path | None = None) -> None:
    """Run `neoanalytics ARGUMENTS` with the graph cache in `cache`, by default an empty one."""
    with tempfile.TemporaryDirectory() as empty:
        environment = os.environ | {"NEOANALYTICS_GRAPH_CACHE": str(cache or empty)}
        done = subprocess.run([*_COMMAND, *arguments], env=environment, capture_output=True)
    if done.returncode:
        raise RuntimeError(done.stderr.decode())


def peak_bytes(*arguments: str) -> int:
    """The largest resident size of the process that runs `neoanalytics ARGUMENTS`."""
    printed = subprocess.check_output([sys.executable, "-c", _MEASURING, *_COMMAND, *arguments])
    return int(printed) * (1 if sys.platform == "darwin" else 1024)
