"""Serving the app on loopback."""

import os
import socket
from collections.abc import Mapping
from contextlib import ExitStack
from typing import Any

import uvicorn

from neoanalytics.errors import InputError
from neoanalytics.web.addresses import address
from neoanalytics.web.app import App
from neoanalytics.web.guard import LONGEST_ADDRESS, LONGEST_HEADERS, Guard
from neoanalytics.web.setting import Setting
from neoanalytics.web.watch import Watch
from neoanalytics.web.workers import Workers

_LOOPBACK = "127.0.0.1"


class Server(ExitStack):
    """Listens once it is made, and answers while `run` lasts. Port 0 is any free one."""

    def __init__(self, setting: Setting, port: int = 0) -> None:
        super().__init__()
        with ExitStack() as held:
            self._socket = held.enter_context(_listening(port))
            self.port: int = self._socket.getsockname()[1]
            self.watch = Watch(setting)
            held.callback(self.watch.close)
            self.workers = Workers(setting)
            held.callback(self.workers.close)
            self.watch.read().result()
            self.push(held.pop_all())
        self._guard = Guard(App(setting, self.watch, self.workers).starlette, self.port)
        config = uvicorn.Config(
            self._guard,
            http="h11",
            ws="none",
            lifespan="off",
            log_config=None,
            log_level="error",
            access_log=False,  # it would print the token
            proxy_headers=False,
            server_header=False,
            h11_max_incomplete_event_size=LONGEST_ADDRESS + LONGEST_HEADERS,
            timeout_keep_alive=120,
            timeout_graceful_shutdown=2,
        )
        self._uvicorn = uvicorn.Server(config)

    def address(self, lens: Mapping[str, Any] | None = None, *, once: bool = False) -> str:
        """The way in, with the token, or with one that works only `once`."""
        token = self._guard.ticket() if once else self._guard.token
        return f"http://{_LOOPBACK}:{self.port}{address('/', lens or {}, token=token)}"

    def run(self) -> None:
        """Answer until `stop` or a signal."""
        self._uvicorn.run([self._socket])

    def stop(self) -> None:
        self._uvicorn.should_exit = True


def _listening(port: int) -> socket.socket:
    try:
        made = socket.create_server((_LOOPBACK, port), backlog=512)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise InputError(
            f"Cannot listen at port {port}: {cause}. Give another --port, or none for a free one."
        ) from None
    # Connections inherit this. Without it, each response waits 40 ms between its head and body.
    made.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return made
