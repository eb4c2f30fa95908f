"""`python -m docs.pictures` photographs two pages of the demo, and Neo4j Browser after a write."""

from pathlib import Path

import neoanalytics as na
from benchmarks.processes import own_home
from neoanalytics.cypher import FOLDER
from neoanalytics.store.local import LocalDatabase
from neoanalytics.views.text import browser_link
from tests.support.browser import chromium, offline_page
from tests.support.neo4j_browser import drop_style_sheet, follow

_IMAGES = Path(__file__).with_name("images")
_SETTLING_MILLISECONDS = 4_000


def main() -> None:
    with own_home() as home, na.connect() as db, chromium() as browser:
        abstraction = db.abstract("Meg Ryan")
        pages = {
            "abstraction": abstraction,
            "summary": db.summarize(supernodes=30, largest_component=True),
        }
        for name, result in pages.items():
            with offline_page(browser) as page:
                page.set_content(result.to_html())
                page.locator("figure .drawing").first.screenshot(path=_IMAGES / f"{name}.png")
        summary = db.summarize(
            supernodes=14,
            largest_component=True,
            via="ACTED_IN,~ACTED_IN",
            attribute_via="ACTED_IN.genres",
        )
        queries = {
            "abstraction": abstraction.views["relative-frequency"].cypher,
            "summary": db.write(summary).query,
        }
        for name, query in queries.items():
            with offline_page(browser) as page:
                follow(page, browser_link(db.browser_url, query), LocalDatabase(home).password())
                if name == "summary":
                    drop_style_sheet(page, FOLDER / "browser" / "neoanalytics.grass")
                page.wait_for_timeout(_SETTLING_MILLISECONDS)
                frame = page.get_by_test_id("frame").filter(has=page.locator("svg g.node"))
                frame.screenshot(path=_IMAGES / f"browser-{name}.png")


if __name__ == "__main__":
    main()
