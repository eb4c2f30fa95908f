"""Letting nobody in but the user who started `explore`. Every request passes through here."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LONGEST_ADDRESS = 32 * 1024
LONGEST_HEADERS = 48 * 1024
"""They repeat an address, as the referrer."""
_LARGEST_BODY = 1024

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_OPEN_IT = "Open the whole address that `neoanalytics explore` printed, with its token."


class Guard:
    """ASGI middleware for a server at `port` on loopback."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app = app
        self.token = secrets.token_urlsafe(32)
        self._tickets: list[str] = []
        self._cookie = f"neoanalytics-{port}"  # a browser shares cookies between ports
        names = ("127.0.0.1", "localhost")
        self._hosts = {f"{name}:{port}" for name in names} | set(names if port == 80 else ())

    def ticket(self) -> str:
        """A token that works once, for a browser's command line, which other users can read."""
        self._tickets.append(ticket := secrets.token_urlsafe(32))
        return ticket

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return
        request = Request(scope)
        refusal = _too_large(request) or self._foreign(request)
        entering = refusal is None and self._has_token(request)
        if not (refusal or entering):
            refusal = self._stranger(request)

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
                if entering:
                    cookie = f"{self._cookie}={self.token}; Path=/; HttpOnly; SameSite=Strict"
                    headers.append("Set-Cookie", cookie)
            await send(message)

        await (refusal or self._app)(scope, receive, with_headers)

    def _foreign(self, request: Request) -> Response | None:
        """A foreign `Host` is a site's name that has been pointed at this machine."""
        hosts, origins = request.headers.getlist("host"), request.headers.getlist("origin")
        if len(hosts) != 1 or hosts[0] not in self._hosts:
            return _refusal(403, f"This server answers only to its own address. {_OPEN_IT}")
        reading = request.method in ("GET", "HEAD")
        if origins != [f"http://{hosts[0]}"] and (origins or not reading):
            return _refusal(403, "This server answers only its own pages.")
        return None

    def _has_token(self, request: Request) -> bool:
        given = request.query_params.get("token", "")
        for ticket in self._tickets:
            if _same(given, ticket):
                self._tickets.remove(ticket)
                return True
        return _same(given, self.token)

    def _stranger(self, request: Request) -> Response | None:
        """A page at another port of this machine is sent the cookie too, and may hide `Origin`."""
        own = request.headers.get("sec-fetch-site", "none") in ("none", "same-origin")
        if own and _same(request.cookies.get(self._cookie, ""), self.token):
            return None
        return _refusal(403, _OPEN_IT)


def _too_large(request: Request) -> Response | None:
    """All that a page asks is in its address, so no body is ever read."""
    if len(request.scope["raw_path"]) + len(request.scope["query_string"]) > LONGEST_ADDRESS:
        return _refusal(414, "This address is too long. Put fewer nodes in the basket.")
    if sum(len(name) + len(value) for name, value in request.headers.raw) > LONGEST_HEADERS:
        return _refusal(431, "The headers are too long. Clear the cookies of this address.")
    length = request.headers.get("content-length", "0")
    small = length.isdecimal() and len(length) < 10 and int(length) <= _LARGEST_BODY
    if not small or "transfer-encoding" in request.headers:
        return _refusal(413, "This server takes no uploads.")
    return None


def _same(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode("utf-8", "replace"), secret.encode())


def _refusal(status: int, text: str) -> Response:
    return PlainTextResponse(text, status, {"Connection": "close"})
