"""Blocks as one HTML page that needs no network."""

import html
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path

import jinja2
from markupsafe import Markup

from neoanalytics import __version__
from neoanalytics.findings import Finding
from neoanalytics.plain import plain
from neoanalytics.views.blocks import Block, Figure, Heading, Link
from neoanalytics.views.links import Linker
from neoanalytics.views.text import browser_link, cell, is_number

_ASSETS = Path(__file__).parent / "assets"
_SHARED = ("base", "layout", "network", "chart")
_MOST_ROWS = 1_000
_TERSE, _WORDY = 13, 45


def render_page(
    title: str, blocks: Sequence[Block], notes: Sequence[str] = (), browser: str | None = None
) -> str:
    """The page, with its styles, scripts and data inside."""
    kinds = [block.kind for block in blocks if isinstance(block, Figure)]
    return template("page").render(
        title=title,
        body=render_blocks(blocks, browser),
        notes=notes,
        styles=assets(".css", kinds),
        scripts=assets(".js", kinds),
        version=__version__,
    )


def render_blocks(
    blocks: Sequence[Block], browser: str | None = None, linker: Linker | None = None
) -> Markup:
    """The HTML of `blocks`. Queries link to the Neo4j Browser at `browser`."""
    body = template("blocks").render(
        blocks=[(type(block).__name__, block) for block in blocks],
        contents=_contents(blocks),
        in_browser=partial(browser_link, browser),
        shown_query=_shown_query,
        linker=linker or Linker(),
        most_rows=_MOST_ROWS,
    )
    return Markup(body)


def _shown_query(finding: Finding) -> str | None:
    """With its parameters written out, unless they would swamp the page."""
    items = sum(len(own) for own in finding.parameters.values() if isinstance(own, list | dict))
    return finding.runnable if items <= _MOST_ROWS else finding.cypher


def _contents(blocks: Sequence[Block]) -> list[tuple[int, str]]:
    """The parts, or else the chapters, each with its place among the blocks."""
    headings = [(at, block) for at, block in enumerate(blocks) if isinstance(block, Heading)]
    parts = [(at, heading.text) for at, heading in headings if heading.part]
    return parts or [(at, heading.text) for at, heading in headings if heading.chapter]


def _shape(value: object) -> str:
    """The class of a table's cell."""
    if value is None or is_number(value):
        return "number"
    length = len(value.text if isinstance(value, Link) else cell(value))
    return "terse" if length <= _TERSE else "wordy" if length > _WORDY else "text"


def framed(page: str) -> str:
    """`page` in a frame, so that a notebook and the page keep their own styles and scripts."""
    return (
        f'<iframe srcdoc="{html.escape(page)}" sandbox="allow-scripts allow-downloads allow-popups"'
        ' style="width:100%;height:820px;border:0"></iframe>'
    )


@cache
def template(name: str, folder: Path = _ASSETS) -> jinja2.Template:
    """`<name>.html` in `folder`, which escapes all that it is given."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folder),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters.update(cell=cell, plain=plain, shape=_shape)
    environment.tests["numeric"] = is_number
    environment.tests["link"] = lambda value: isinstance(value, Link)
    return environment.get_template(f"{name}.html")


def assets(ending: str, kinds: Sequence[str] | None = None) -> Markup:
    """The styles or scripts of some kinds of figure, or of all. They hold no user's text.

    `<kind>.part.js` precedes `<kind>.js`.
    """
    if kinds is None:
        kinds = sorted(file.name.partition(".")[0] for file in _ASSETS.glob("*.js"))
    files = [
        file
        for kind in dict.fromkeys([*_SHARED, *kinds])
        for file in (*sorted(_ASSETS.glob(f"{kind}.*{ending}")), _ASSETS / f"{kind}{ending}")
    ]
    return Markup("\n".join(file.read_text(encoding="utf-8") for file in files if file.exists()))
