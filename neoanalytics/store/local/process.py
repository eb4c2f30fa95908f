"""Finding and ending the Java processes of one home, and the ports that they listen on."""

import socket
import time
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

import psutil

from neoanalytics.store.local import platforms
from neoanalytics.store.local.settings import HOST

_MARK = "-Dneoanalytics.home="
_STOP_SECONDS = 120


def mark(home: Path) -> str:
    """The argument by which we know our own processes. A process id alone may be reused."""
    return f"{_MARK}{home}"


def belongs(pid: int, home: Path) -> bool:
    """Whether `pid` is a living process of this home, whose path macOS lets one spell many ways."""
    for argument in platforms.arguments_of(pid):
        if argument.startswith(_MARK):
            with suppress(OSError):
                return argument == mark(home) or home.samefile(argument.removeprefix(_MARK))
    return False


def end_all(home: Path, but: int | None = None) -> None:
    """Shut down this home's processes, including those whose starter was killed."""
    for pid in psutil.pids():
        if pid != but and belongs(pid, home):
            end(pid)


def end(pid: int) -> None:
    """Ask a process to shut down, and kill it if it will not."""
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(pid)
        platforms.ask_to_end(process)
        deadline = time.monotonic() + _STOP_SECONDS
        while not platforms.has_ended(process):
            if time.monotonic() > deadline:
                process.kill()
            time.sleep(0.05)


def answers(port: int, host: str = HOST, seconds: float = 2) -> bool:
    """Whether anything accepts connections on a port, by default of this machine."""
    try:
        socket.create_connection((host, port), seconds).close()
    except OSError:
        return False
    return True


def listens(pid: int, ports: Sequence[int]) -> bool:
    """Whether this very process listens on all of `ports`."""
    try:
        sockets = psutil.Process(pid).net_connections("tcp")
    except (psutil.Error, OSError):
        return False
    return set(ports) <= {s.laddr.port for s in sockets if s.status == psutil.CONN_LISTEN}


def free_ports(preferred: Sequence[int]) -> list[int]:
    """For each preferred port itself if it is free, else any free one. 0 prefers none."""
    ports = []
    with ExitStack() as held:
        for port in preferred:
            try:
                listener = socket.create_server((HOST, port))
            except (OSError, OverflowError):
                listener = socket.create_server((HOST, 0))
            ports.append(held.enter_context(listener).getsockname()[1])
    return ports
