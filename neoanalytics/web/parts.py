"""A part of a page: a result's blocks with their names linked, and the ways to take it along."""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from neoanalytics import cypher
from neoanalytics.analyses.listing import changed, python_call
from neoanalytics.errors import InputError
from neoanalytics.graph.finding import way_to_say
from neoanalytics.graph.mentions import Mention, recording
from neoanalytics.graph.source import Source
from neoanalytics.results.base import Result
from neoanalytics.views.blocks import Query
from neoanalytics.views.links import Linker
from neoanalytics.views.page import render_blocks, template
from neoanalytics.views.text import browser_link, command_line
from neoanalytics.web.addresses import address, of_command
from neoanalytics.web.orders import DOWNLOADS, WRITE, Order
from neoanalytics.web.overlap import Overlap
from neoanalytics.web.presenters import PRESENTERS, Context
from neoanalytics.web.questions import CARD, LOOKUPS, MEMBER
from neoanalytics.web.setting import Setting

TEMPLATES = Path(__file__).with_name("templates")
_DRAWN, _DRAWN_TIES = 50, 200


def render_part(
    order: Order,
    result: Result,
    mentions: Sequence[Mention],
    source: Source,
    setting: Setting,
    browser: str | None,
) -> str:
    """`mentions` are those made while `result` was computed."""
    presenter, only = PRESENTERS.get(order.show, (None, None))
    if presenter is None or only not in (None, order.question.analysis):
        raise InputError(f"`{order.question.analysis}` has no view {order.show!r}.")
    context = Context(order, source, setting.model)
    with recording() as later:
        blocks = presenter(result, context)
    named = _Named([*mentions, *later], context.lens)
    linker = Linker(named.texts, blocks, named.address, of_command, named.page_of)
    body = render_blocks(blocks, browser, linker)
    if order.show == "headlines":  # the part with the details has the rest
        return body
    queries = [block.cypher for block in blocks if isinstance(block, Query)]
    if order.question.analysis == CARD:
        query = named.query([result.title])
    elif isinstance(result, Overlap) and result.cypher:
        query = result.cypher
    elif order.question.analysis == "abstract" and queries:
        query = queries[-1]
    else:
        query = named.query(linker.linked)
    query = query or cypher.query("explore/any")
    analysis, values = order.question.analysis, order.question.values | {"_state": order.state}
    return template("part", TEMPLATES).render(
        body=body,
        notes=result.notes,
        query=query,
        browser=browser_link(browser, query) or browser,
        writes=setting.allow_write and type(result).to_run is not Result.to_run,
        **_reproduction(order, result, setting),
        **{show: address(f"/part/{analysis}/{show}", values) for show in (*DOWNLOADS, WRITE)},
    )


class _Named:
    """The nodes behind the names in a part."""

    def __init__(self, mentions: Sequence[Mention], lens: Mapping[str, Any]) -> None:
        self.texts, self._lens = [own.text for own in mentions], lens
        self._mentions: dict[str, list[Mention]] = {}
        self._addresses: dict[str, str] = {}
        for own in mentions:
            self._mentions.setdefault(own.text, []).append(own)

    def address(self, text: str) -> str:
        """Its node's page, or a search where two parts of the graph gave two nodes one name."""
        if text not in self._addresses:
            distinct = {(id(own.nodes), own.place): own for own in self._mentions[text]}
            said, *others = {way_to_say(own.nodes, own.place) for own in distinct.values()}
            path, values = ("/search", {"q": text}) if others else ("/node", {"ego": said})
            self._addresses[text] = address(path, values, **self._lens)
        return self._addresses[text]

    def page_of(self, node: Mention) -> str:
        self._mentions.setdefault(node.text, [node])
        return address("/node", {"ego": way_to_say(node.nodes, node.place)}, **self._lens)

    def query(self, texts: Iterable[str]) -> str | None:
        """Cypher that draws the first of these nodes, each with a few ties."""
        first = [self._mentions[text][0] for text in texts][:_DRAWN]
        places: dict[Any, dict[int, None]] = {}
        for own in first:
            places.setdefault(own.nodes, {})[own.place] = None
        tests = " OR ".join(cypher.is_one_of("n", nodes, list(at)) for nodes, at in places.items())
        if not tests:
            return None
        return cypher.query("explore/named", named=tests, ties=str(_DRAWN_TIES // len(first)))


def _reproduction(order: Order, result: Result, setting: Setting) -> dict[str, str | None]:
    """The command and the Python that give `result`."""
    analysis, before = order.question.analysis, ""
    if analysis in LOOKUPS:
        return {"command": None, "python": None}
    in_python = in_shell = changed(analysis, result.parameters)
    if members := order.question.values.get(MEMBER):
        ((name, _),) = (basket := order.question.arguments()["communities"]).items()
        rows = [f"{name},{_quoted(member)}" for member in members]
        before = shlex.join(["printf", r"%s\n", "community,node", *rows]) + " > basket.csv\n"
        in_python, in_shell = (in_shell | {"communities": own} for own in (basket, "basket.csv"))
    connection = ", ".join(f"{name}={value!r}" for name, value in setting.connection.items())
    return {
        "command": before + command_line(analysis, {**in_shell, **setting.connection}),
        "python": f"import neoanalytics as na\n\nwith na.connect({connection}) as db:\n"
        f"    result = {python_call(analysis, in_python)}",
    }


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
