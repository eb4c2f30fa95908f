"""The routes: pages, their parts, suggestions and the state of the database."""

import asyncio
import hashlib
import time
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from markupsafe import Markup
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from neoanalytics import __version__
from neoanalytics.analyses.listing import ANALYSES
from neoanalytics.errors import InputError, NeoAnalyticsError
from neoanalytics.views.page import assets, render_blocks, template
from neoanalytics.web import pages
from neoanalytics.web.addresses import address, lens_of
from neoanalytics.web.forms import filter_example
from neoanalytics.web.orders import DOWNLOADS, WRITE, Failure, Order
from neoanalytics.web.pages import Page, Slot
from neoanalytics.web.parts import TEMPLATES
from neoanalytics.web.questions import MOST_MEMBERS, Question, grouped, pairs_of
from neoanalytics.web.setting import Setting
from neoanalytics.web.watch import Watch
from neoanalytics.web.workers import Workers

_STATIC = Path(__file__).with_name("static")
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_STATUS = {"input": 400, "stopped": 409, "database": 503, "other": 500}
_SUGGESTED = 8
_POLL_SECONDS, _PAGE_SECONDS, _SILENT_SECONDS = 0.5, 1.5, 4
_SILENT = "Neo4j does not answer. Check that it is running."


class App:
    def __init__(self, setting: Setting, watch: Watch, workers: Workers) -> None:
        self._setting, self._watch, self._workers = setting, watch, workers
        self._static = {ending: _bundle(ending) for ending in _TYPES}
        self._edition = hashlib.sha256(b"".join(self._static.values())).hexdigest()[:12]
        self.starlette = Starlette(
            routes=[
                Route("/static/{edition}.{ending}", self._file),
                Route("/status", self._status),
                Route("/suggest", self._suggest),
                Route("/part/{analysis}/write", self._write, methods=["POST"]),
                Route("/part/{analysis}/{show}", self._part),
                Route("/part/{analysis}/{show}", self._stop, methods=["DELETE"]),
                Route("/", self._page),
                Route("/{page}", self._page),
            ],
            exception_handlers={InputError: lambda _, error: _failed(Failure(str(error), "input"))},
        )

    async def _file(self, request: Request) -> Response:
        ending = "." + request.path_params["ending"]
        if ending not in _TYPES:
            return PlainTextResponse("Not Found", 404)
        kept = {"Cache-Control": "private, max-age=31536000, immutable"}
        return Response(self._static[ending], headers=kept, media_type=_TYPES[ending])

    async def _status(self, _request: Request) -> Response:
        answered = await self._looked(_SILENT_SECONDS)
        lost = self._watch.lost or (None if answered else _SILENT)
        return JSONResponse({"state": self._watch.state, "lost": lost})

    async def _looked(self, seconds: float) -> bool:
        """Ask for the database's state, but not during our write: that would end the snapshot."""
        return self._workers.is_writing or await _within(self._watch.look(), seconds)

    def _suggest(self, request: Request) -> Response:
        catalogue, text = self._watch.catalogue, request.query_params.get("q", "")
        if not self._watch.is_current:
            self._watch.read()
        entries, near = catalogue.search(text, _SUGGESTED) if catalogue else ([], False)
        return JSONResponse({"nodes": list(map(asdict, entries)), "near": near})

    async def _page(self, request: Request) -> Response:
        """It never waits long for the database, but shows what is known and says the rest."""
        name, watch = request.path_params.get("page", ""), self._watch
        if name not in (*pages.PAGES, *ANALYSES):
            missing = _problem("There is no such page", "Check the address.", 404)
            return self._rendered(missing, {}, name)
        if watch.lost:
            await _within(watch.reopen(), _PAGE_SECONDS)
        else:
            await self._looked(_PAGE_SECONDS)
        reading = False
        if not (watch.lost or (watch.is_current and watch.catalogue)):
            reading = not await _within(watch.read(), _PAGE_SECONDS)
        given = grouped(pair for pair in request.query_params.multi_items() if pair[0] != "token")
        return await run_in_threadpool(self._built, name, given, reading)

    def _built(self, name: str, given: pages.Given, reading: bool) -> Response:
        catalogue = self._watch.catalogue
        try:
            if catalogue is not None:
                page = pages.PAGES.get(name, partial(pages.analysis, name))(given, catalogue)
            else:
                page = _problem("There is nothing to explore yet", self._watch.unread or "", 503)
        except NeoAnalyticsError as error:
            page = _problem("This page cannot be shown", str(error), 400)
        if reading and page.status != 200:
            page = Page("reading", "Reading the graph", status=503)
        return self._rendered(page, given, name)

    def _rendered(self, page: Page, given: pages.Given, name: str) -> Response:
        catalogue, lens = self._watch.catalogue, lens_of(given)
        entry = page.values.get("entry")
        labels = [*given.get("about", ()), *given.get("label", ()), entry and entry.label]
        text = template(page.template, TEMPLATES).render(
            page=page,
            name=name,
            given=given,
            lens=lens,
            to=lambda path, **values: address(path, values | lens),
            address=address,
            blocks=lambda *blocks: render_blocks(blocks),
            slots={place: self._slot(slot) for place, slot in page.slots.items()},
            menu=pages.menu(given, catalogue),
            analyses=ANALYSES,
            example=filter_example(catalogue, labels) if catalogue else "",
            watch=self._watch,
            writes=self._setting.allow_write,
            most_members=MOST_MEMBERS,
            edition=self._edition,
            version=__version__,
            **page.values,
        )
        return HTMLResponse(text.encode("utf-8", "replace"), page.status)

    def _slot(self, slot: Slot) -> dict[str, Any]:
        """An answer that is kept goes into the page itself, so that Back finds it as it was."""
        state, answer = self._watch.state, None
        with suppress(InputError):  # which the page meets again, and shows
            question = Question.of(slot.analysis, pairs_of(slot.values))
            answer = self._workers.answer(Order(question, slot.show, slot.at, state))
        path = f"/part/{slot.analysis}/{slot.show}"
        source = address(path, slot.values, _at=slot.at or None, _state=state)
        return vars(slot) | {"source": source, "html": answer and Markup(answer.decode())}

    async def _part(self, request: Request) -> Response:
        """The part, or else its progress within half a second. A download waits to the end."""
        order = _order(request)
        if order.show == WRITE:
            return PlainTextResponse("Method Not Allowed", 405, {"Allow": "POST"})
        if order.show not in DOWNLOADS:
            return await self._outcome(request, order, to_the_end=False)
        response = await self._outcome(request, order, to_the_end=True)
        if response.status_code == 200:
            kind = DOWNLOADS[order.show]
            response.headers["Content-Type"] = f"{kind}; charset=utf-8"
            name = f"{order.question.analysis}.{kind.partition('/')[2]}"
            response.headers["Content-Disposition"] = f'attachment; filename="{name}"'
        return response

    async def _write(self, request: Request) -> Response:
        if not self._setting.allow_write:
            return PlainTextResponse("This is read-only. Start `explore` with --allow-write.", 403)
        return await self._outcome(request, _order(request), to_the_end=True)

    async def _stop(self, request: Request) -> Response:
        self._workers.stop(_order(request))
        return Response(status_code=204)

    async def _outcome(self, request: Request, order: Order, *, to_the_end: bool) -> Response:
        job = self._workers.ask(order)
        while not await _within(job.outcome, _POLL_SECONDS):
            if not to_the_end or await request.is_disconnected():
                seconds = round(time.monotonic() - job.made)
                return JSONResponse(asdict(job.progress) | {"seconds": seconds}, 202)
            job.asked = time.monotonic()
        outcome = self._workers.collect(job)
        return _failed(outcome) if isinstance(outcome, Failure) else HTMLResponse(outcome)


def _order(request: Request) -> Order:
    own = ("token", "_at", "_state")
    pairs = [pair for pair in request.query_params.multi_items() if pair[0] not in own]
    return Order(
        Question.of(request.path_params["analysis"], pairs),
        request.path_params.get("show", WRITE),
        request.query_params.get("_at", ""),
        request.query_params.get("_state", ""),
    )


def _failed(failure: Failure) -> Response:
    return PlainTextResponse(failure.message.encode("utf-8", "replace"), _STATUS[failure.kind])


def _problem(title: str, text: str, status: int) -> Page:
    return Page("problem", title, values={"text": text}, status=status)


async def _within(future: Future[Any], seconds: float) -> bool:
    """Whether `future` is done in time. It runs on if not."""
    if not future.done():
        await asyncio.wait([asyncio.wrap_future(future)], timeout=seconds)
    return future.done()


def _bundle(ending: str) -> bytes:
    """The figures' scripts or styles, which offline pages hold inside, and then the app's own."""
    own = [file.read_text(encoding="utf-8") for file in sorted(_STATIC.glob(f"*{ending}"))]
    return "\n".join([str(assets(ending)), *own]).strip().encode()
