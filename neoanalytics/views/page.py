"""Blocks as one HTML page that needs no network."""

import html
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path

import jinja2
from markupsafe import Markup

from neoanalytics import __version__
from neoanalytics.plain import plain
from neoanalytics.views.blocks import Block, Figure, Heading
from neoanalytics.views.text import browser_link, cell, is_number

_ASSETS = Path(__file__).parent / "assets"
_SHARED = ("base", "layout", "network", "chart")
_MOST_ROWS = 1_000


def render_page(
    title: str, blocks: Sequence[Block], notes: Sequence[str] = (), browser: str | None = None
) -> str:
    """The page, with its styles, scripts and data inside."""
    kinds = dict.fromkeys([*_SHARED, *(b.kind for b in blocks if isinstance(b, Figure))])
    return _template().render(
        title=title,
        blocks=[(type(block).__name__, block) for block in blocks],
        contents=_contents(blocks),
        notes=notes,
        styles=_assets(kinds, ".css"),
        scripts=_assets(kinds, ".js"),
        link=partial(browser_link, browser),
        most_rows=_MOST_ROWS,
        version=__version__,
    )


def _contents(blocks: Sequence[Block]) -> list[tuple[int, str]]:
    """The parts, or else the chapters, each with its place among the blocks."""
    headings = [(at, block) for at, block in enumerate(blocks) if isinstance(block, Heading)]
    parts = [(at, heading.text) for at, heading in headings if heading.part]
    return parts or [(at, heading.text) for at, heading in headings if heading.chapter]


def framed(page: str) -> str:
    """`page` in a frame, so that a notebook and the page keep their own styles and scripts."""
    return (
        f'<iframe srcdoc="{html.escape(page)}" sandbox="allow-scripts allow-downloads allow-popups"'
        ' style="width:100%;height:820px;border:0"></iframe>'
    )


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_ASSETS),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters.update(cell=cell, plain=plain)
    environment.tests["numeric"] = is_number
    return environment.get_template("page.html")


def _assets(kinds: dict[str, None], ending: str) -> Markup:
    """Our own files, which hold no user's text. `<kind>.part.js` precedes `<kind>.js`."""
    files = [
        file
        for kind in kinds
        for file in (*sorted(_ASSETS.glob(f"{kind}.*{ending}")), _ASSETS / f"{kind}{ending}")
    ]
    return Markup("\n".join(file.read_text(encoding="utf-8") for file in files if file.exists()))
