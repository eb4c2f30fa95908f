"""Answering an order in a worker: call the Python API, then render or write its result."""

import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

from neoanalytics.api import Database, Graph
from neoanalytics.errors import InputError, StoreError, explain
from neoanalytics.graph.mentions import Mention, recording
from neoanalytics.results.base import Result
from neoanalytics.views import formats
from neoanalytics.views.blocks import Query, Text
from neoanalytics.views.page import render_blocks
from neoanalytics.web.card import card
from neoanalytics.web.orders import CSV, JSON, OFFLINE, WRITE, Failure, Order, Outcome
from neoanalytics.web.overlap import overlap
from neoanalytics.web.parts import render_part
from neoanalytics.web.questions import CARD, OVERLAP, Question
from neoanalytics.web.setting import Setting

_LOOKUPS: dict[str, Callable[..., Result]] = {CARD: card, OVERLAP: overlap}


class Desk:
    """Holds a connection, and the `held` latest results with the nodes that each mentions."""

    def __init__(self, setting: Setting, held: int) -> None:
        self._setting, self._result = setting, lru_cache(held)(self._computed)
        self._db: Database | Graph | None = None
        self._browser: str | None = None

    def answer(self, order: Order) -> Outcome:
        """A connection that has failed is replaced once, as the server may have moved."""
        try:
            if self._db is not None and order.show != WRITE:
                with suppress(StoreError):
                    return self._answer(order)
                self._close()
            return self._answer(order)
        except InputError as error:
            return Failure(str(error), "input")
        except StoreError as error:
            self._close()
            return Failure(str(error), "database")
        except Exception as error:
            if self._setting.debug:
                traceback.print_exc()
            return Failure(explain(error), "other")

    def _answer(self, order: Order) -> bytes:
        db = self._open()
        result, mentions = self._result(*order.work)
        if order.show == CSV:
            text = formats.to_csv(result.to_frame())
        elif order.show == JSON:
            text = formats.to_json(result.to_dict())
        elif order.show == OFFLINE:
            text = result.to_html(browser=self._browser)
        elif order.show == WRITE:
            text = self._write(db, result, order.at)
        else:
            text = render_part(order, result, mentions, db._source, self._setting, self._browser)
        return text.encode("utf-8", "replace")

    def _computed(self, question: Question, _state: str) -> tuple[Result, list[Mention]]:
        db, arguments = self._open(), question.arguments(self._setting.model)
        with recording() as mentions:
            if question.analysis in _LOOKUPS:
                result = _LOOKUPS[question.analysis](db._source, **arguments)
            else:
                result = getattr(db, question.analysis)(**arguments)
            _ = result.title, result.headlines  # worded once, so only now are they heard
        return result, mentions

    def _write(self, db: Database | Graph, result: Result, name: str) -> str:
        if not (self._setting.allow_write and isinstance(db, Database)):
            raise InputError("Only `explore --allow-write` writes, and only to Neo4j.")
        run = db.write(result, name=name or None)
        said = f"Wrote the run {run.name}: {', '.join(run.properties)}. To draw it:"
        return render_blocks([Text(said), Query(run.query)], self._browser)

    def _open(self) -> Database | Graph:
        if self._db is None:
            self._db = self._setting.open()
            self._browser = self._db.browser_url if isinstance(self._db, Database) else None
        return self._db

    def _close(self) -> None:
        if isinstance(self._db, Database):
            self._db.close()
        self._db = None
        self._result.cache_clear()
