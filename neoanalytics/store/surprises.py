"""Saying which database is in use, when the user may have meant another."""

import os
import shlex
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

import neo4j

from neoanalytics import cypher, progress
from neoanalytics.errors import InputError
from neoanalytics.store.login import read_env_file

_LOGIN = ("NEO4J_URL", "NEO4J_PASSWORD", "NEO4J_USERNAME", "NEO4J_USER", "AURA_INSTANCEID")
_LARGEST_FILE = 100_000


def note_local(read: Callable[[str], list[neo4j.Record]], *, logging_in: bool) -> None:
    """Name the local database if it holds the demo, or if there are signs of another server.

    Variables that were set but not exported leave no sign, so the demo is always named.
    """
    demo = read(cypher.query("extract/is_demo"))[0]["demo"]
    using = "Using the local database" + (", which holds the demo" if demo else "")
    login = next((name for name in _LOGIN if os.environ.get(name)), None)
    if file := next((file for file, _ in _files_here()), None):
        progress.note(f"{using}. For the server in {file}, add --env-file {shlex.quote(file)}.")
    elif login or logging_in:
        sign = f"{login} is set" if login else "A login is given"
        progress.note(f"{using}. {sign}, but no server: give --uri, or export NEO4J_URI.")
    elif demo:
        progress.note(f"{using}. For your own server, give --env-file or export NEO4J_URI.")


def note_server(uri: str, env_file: str | Path | None) -> None:
    """Name a server that came from a variable, if a second place names another."""
    if env_file is not None:
        if (os.environ.get("NEO4J_URI") or uri) != uri:
            progress.note(f"Using {uri} from {env_file}, and not the server in NEO4J_URI.")
        return
    files = dict(_files_here())
    if files and uri not in files.values():
        file = min(files)
        progress.note(
            f"Using {uri} from NEO4J_URI. For the server in {file}, add --env-file "
            f"{shlex.quote(file)}."
        )


def _files_here() -> Iterator[tuple[str, str]]:
    """The credentials files in the current folder, each with the server that it names."""
    with suppress(OSError), os.scandir() as entries:
        for name in sorted(entry.name for entry in entries if _may_hold_login(entry.name)):
            with suppress(OSError, InputError):
                path = Path(name)
                small = path.is_file() and path.stat().st_size < _LARGEST_FILE
                if small and b"NEO4J_URI" in path.read_bytes().replace(b"\0", b""):
                    uri = read_env_file(path).get("NEO4J_URI")
                    yield from [(name, uri)] if uri else ()


def _may_hold_login(name: str) -> bool:
    """Aura calls its file `Neo4j-<instance>-Created-<date>.txt`."""
    name = name.lower()
    return name.endswith(".env") or (
        name.endswith(".txt") and name.startswith(("neo4j", "aura", "credentials"))
    )
