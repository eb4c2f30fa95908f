"""The command line. Nothing here imports a numeric library until a command runs."""

import gc
import logging
import sys
from collections.abc import Sequence
from importlib import import_module

from neoanalytics import progress
from neoanalytics.analyses.listing import ANALYSES
from neoanalytics.cli.analysis import offer
from neoanalytics.cli.app import app, app_for
from neoanalytics.cli.feedback import TerminalListener, prepare_streams
from neoanalytics.errors import NeoAnalyticsError, explain

__all__ = ["app", "main", "program"]

# Commands are registered in the order of --help.
import_module("neoanalytics.cli.explore")
for _analysis in ANALYSES.values():
    offer(_analysis)
for _module in ("load", "planted", "runs", "db"):
    import_module(f"neoanalytics.cli.{_module}")

_OBJECTS_A_COLLECTION = 100_000

logging.getLogger("neo4j").addHandler(logging.NullHandler())


def program() -> None:
    """`main`, in a process that ends with it.

    Imports make many objects and little garbage. Searching them for cycles, as they are made and
    again at exit, would take a third of a short command's time.
    """
    prepare_streams()
    gc.set_threshold(_OBJECTS_A_COLLECTION)
    try:
        main()
    finally:
        gc.freeze()


def main(argv: Sequence[str] | None = None) -> None:
    """Run one command, and exit with 0, 1 for a failure, or 2 for bad usage or input."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    progress.listen(TerminalListener())
    try:
        app_for(arguments)(args=arguments, prog_name="neoanalytics")
    except Exception as error:
        if "--debug" in arguments:
            raise
        progress.note(f"Error: {explain(error)}")
        sys.exit(error.exit_code if isinstance(error, NeoAnalyticsError) else 1)
    finally:
        progress.listen(progress.Listener())
