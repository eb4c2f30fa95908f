"""Running the command line, in this process or as its own."""

import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from unittest.mock import patch

COMMAND = [sys.executable, "-m", "neoanalytics"]


@dataclass(frozen=True)
class Outcome:
    exit_code: int
    stdout: str
    stderr: str

    def json(self):
        """The object printed by a command that succeeded."""
        assert self.exit_code == 0, self.stderr
        return json.loads(self.stdout)


def run(*arguments, env=None, stdin=""):
    """Run `neoanalytics ARGUMENTS` in this process, with the variables `env` added."""
    from neoanalytics import progress
    from neoanalytics.cli import main

    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8", newline="") for _ in range(2))
    with (
        patch.dict(os.environ, {"COLUMNS": "200", **(env or {})}),
        patch.object(sys, "stdin", io.StringIO(stdin)),
        redirect_stdout(out),
        redirect_stderr(err),
    ):
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as end:
            code = end.code or 0
        else:
            raise AssertionError("main() must end in SystemExit")
        finally:
            progress.listen(progress.Listener())
    return Outcome(code, _text(out), _text(err))


def spawn(*arguments, env=None, command=COMMAND, **options):
    """Start `neoanalytics ARGUMENTS` as its own process, to race it or to kill it."""
    return subprocess.Popen(
        [*command, *map(str, arguments)],
        env={**os.environ, "COLUMNS": "200", **(env or {})},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        **options,
    )


def finish(process, timeout=600):
    """Wait for a process from `spawn`."""
    try:
        stdout, stderr = process.communicate(timeout=timeout)
    finally:
        process.kill()
    return Outcome(process.returncode, stdout, stderr)


def _text(stream):
    stream.flush()
    return stream.buffer.getvalue().decode("utf-8")
