"""Which blocks of a result each part of a page shows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from neoanalytics.errors import InputError, LimitError
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.model import NO_LABEL
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.source import Source
from neoanalytics.language.words import counted, percent
from neoanalytics.results.base import Result
from neoanalytics.results.node_words import some
from neoanalytics.results.traits import in_sentence
from neoanalytics.views.blocks import Block, Figure, Heading, Headlines, Link, Links, Table, Text
from neoanalytics.web.addresses import address, lens_of, of_command
from neoanalytics.web.card import Card
from neoanalytics.web.orders import Order
from neoanalytics.web.questions import CARD

if TYPE_CHECKING:
    from neoanalytics.analyses.circles.result import Circles
    from neoanalytics.analyses.communities.parts import Part
    from neoanalytics.analyses.communities.result import Communities
    from neoanalytics.analyses.outliers.result import Outliers
    from neoanalytics.analyses.report.result import Report

ROWS = 40
"""The rows on each page of a label's nodes."""
_MEMBERS, _FELLOWS = 1_000, 8


@dataclass(frozen=True)
class Context:
    order: Order
    source: Source
    model: str | None

    @property
    def lens(self) -> dict[str, Any]:
        return lens_of(self.order.question.values)

    @cached_property
    def nodes(self) -> Nodes:
        return self.source.mapped_graph(Lens.of(self.model, **self.lens)).nodes

    def number(self) -> int:
        at = self.order.at
        if not (at.isdecimal() and len(at) < 10):
            raise InputError(f"The address has {at!r} where a number belongs. Correct it.")
        return int(at)


def whole(result: Result, context: Context) -> list[Block]:
    """All that its offline page shows."""
    return result.opening() + details(result, context)


def headlines(result: Result, _context: Context) -> list[Block]:
    return result.opening()


def details(result: Result, _context: Context) -> list[Block]:
    try:
        return result.verdict() + result.page()
    except LimitError as error:
        return [Text(str(error), faint=True), *result.blocks()]


def brief(result: Result, _context: Context) -> list[Block]:
    """What the terminal shows."""
    return result.opening() + result.blocks()


def glance(card: Card, context: Context) -> list[Block]:
    """A node's properties, and the first few of each kind of neighbour."""
    every = Link("List them all", address("/ties", context.order.question.values))
    return [*card.at_a_glance(), Links([every]) if card.ties else Text("It has none.")]


def real_circles(result: "Circles", context: Context) -> list[Block]:
    """No table where chance explains them all."""
    real = any(circle.significant for circle in result.circles)
    return brief(result, context) if real else result.opening()


def findings(report: "Report", context: Context) -> list[Block]:
    """The report's findings, each with the way to the view that says it."""
    found, full = report.top_findings, address("/report", context.lens)
    sources = [Link("see why", of_command(str(finding.command)) or full) for finding in found]
    return [
        Text(report.overview[0]),
        Heading("Most worth your time"),
        Headlines(found, sources)
        if found
        else Text("Nothing in this graph stands out beyond chance."),
        Links([Link("The whole report", full)]),
    ]


def diagram(schema: Result, context: Context) -> list[Block]:
    """The labels and types. A label opens its nodes, in the filters that `at` holds as a query."""

    def opened(mark: dict[str, Any]) -> dict[str, Any]:
        page = address("/label", label=mark["group"]) + f"&{context.order.at}".rstrip("&")
        return mark if mark["group"] == NO_LABEL else mark | {"href": page}

    return [
        replace(figure, data={**figure.data, "nodes": list(map(opened, figure.data["nodes"]))})
        for figure in schema.figures()
        if isinstance(figure, Figure)
    ]


def ranked(result: Result, context: Context) -> list[Block]:
    """One page of a ranking by centrality."""
    table, *rest = result.blocks()
    if not isinstance(table, Table):  # several labels, each ranked by itself
        return brief(result, context)
    return [*_paged(result, context, replace(table, rows=table.rows[_page(context)])), *rest]


def standing_out(result: "Outliers", context: Context) -> list[Block]:
    """One page of a ranking by `outliers`, which unlike its own table lists the ordinary too."""
    page, nodes = _page(context), context.nodes
    listed = result.nodes[page]
    names = nodes.shown(nodes.find_all(node.id for node in listed))
    rows = [
        (place, name, f"{own.score:.2f}", "yes" if own.significant else "", "; ".join(own.reasons))
        for place, (name, own) in enumerate(zip(names, listed, strict=True), page.start + 1)
    ]
    table = Table(("#", "Node", "Score", "Stands out", "What is least usual"), rows)
    return _paged(result, context, table)


def communities(result: "Communities", context: Context) -> list[Block]:
    """`whole`, with the table's ids as links to the communities."""

    def opened(block: Block) -> Block:
        if not isinstance(block, Table):
            return block
        links = (_link(result, context, part.id, "Community") for part in result.communities)
        rows = [(link, *row[1:]) for link, row in zip(links, block.rows, strict=False)]
        return Table(("Open", *block.columns[1:]), rows)

    return list(map(opened, whole(result, context)))


def community(result: "Communities", context: Context) -> list[Block]:
    """One community, with its members."""
    number, count, nodes = context.number(), len(result.communities), context.nodes
    if number >= count:
        raise InputError(f"The communities are now numbered from 0 to {count - 1}. Choose one.")
    part = result.communities[number]
    names = nodes.shown(nodes.find_all(part.members[:_MEMBERS]))
    opening = f"Community {part.id} of {count:,} has {_size(part, nodes)}."
    blocks: list[Block] = [Headlines([opening, *_marks(result, part, nodes)])]
    if part.touches:
        touched = [_link(result, context, touch.id) for touch in part.touches]
        blocks.append(Links(touched, "It has most links to"))
    cut = f" (the first {_MEMBERS:,}; CSV has all)" if part.size > _MEMBERS else ""
    beside = [("Previous:", number - 1), ("Next:", number + 1)]
    return [
        *blocks,
        Heading(f"Members, the most typical first{cut}"),
        Table(("#", "Member"), list(enumerate(names, 1))),
        Links([_link(result, context, at, word) for word, at in beside if 0 <= at < count]),
    ]


def membership(result: "Communities", context: Context) -> list[Block]:
    """The community of the node `at`."""
    nodes = context.nodes
    node = nodes.find(context.order.at)
    key, (name,) = nodes.keys[node], nodes.shown([node])
    part = next((part for part in result.communities if key in part.members), None)
    if part is None:
        return [Text(f"{name} is not among the nodes that were grouped.")]
    if not result.significant:
        return result.opening()
    others = nodes.find_all(other for other in part.members[: _FELLOWS + 1] if other != key)
    said = f"{name} is in community {part.id}, which has {_size(part, nodes)}"
    fellows = f"The others, the most typical first: {some(nodes, others, part.size - 1, _FELLOWS)}."
    sentences = [f"{said}.", *_marks(result, part, nodes), *([fellows] if part.size > 1 else [])]
    return [Headlines(sentences), Links([_link(result, context, part.id, "All of community")])]


def _marks(result: "Communities", part: "Part", nodes: Nodes) -> Iterator[str]:
    if not result.significant:
        yield "This split is no better than chance."
    if part.traits:
        noun = nodes.noun(nodes.find_all(part.members[:_MEMBERS]))
        yield f"It is marked by {in_sentence(part.traits, noun, 3)}."
    if part.inside is not None:
        yield f"{percent(part.inside)} of its members' links are to each other."
    elif not part.traits:
        yield "Its members have no link, and no attribute marks them."


def _size(part: "Part", nodes: Nodes) -> str:
    return counted(part.size, nodes.noun(nodes.find_all(part.members[:_MEMBERS])))


def _link(result: "Communities", context: Context, number: int, word: str = "") -> Link:
    """The way to a community, by its number after `word`, or else before its name."""
    text = f"{word} {number}" if word else f"{number}: {result.communities[number].name}"
    return Link(text, address("/community", context.order.question.values, id=number))


def _page(context: Context) -> slice:
    start = max(context.number() - 1, 0) * ROWS
    return slice(start, start + ROWS)


def _paged(result: Result, context: Context, table: Table) -> list[Block]:
    opening = result.opening() if context.number() == 1 else []
    return [*opening, table if table.rows else Text("There are no more. Go back a page.")]


PRESENTERS: dict[str, tuple[Callable[[Any, Context], list[Block]], str | None]] = {
    presenter.__name__: (presenter, analysis)
    for analysis, presenters in {
        None: (whole, headlines, details, brief),
        CARD: (glance,),
        "circles": (real_circles,),
        "report": (findings,),
        "schema": (diagram,),
        "centrality": (ranked,),
        "outliers": (standing_out,),
        "communities": (communities, community, membership),
    }.items()
    for presenter in presenters
}
"""Each by its name, with the only analysis that it fits, if it does not fit all."""
