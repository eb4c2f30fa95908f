"""Driving the real Neo4j Browser in a Playwright page."""


def follow(page, link, password):
    """Open a printed link, log in, run its query, and return the nodes drawn."""
    page.set_default_timeout(120_000)
    page.goto(link)
    page.get_by_test_id("password").fill(password)
    page.get_by_test_id("connect").click()
    page.get_by_test_id("password").wait_for(state="detached")
    page.get_by_test_id("editor-Run").click()
    nodes = page.locator("svg g.node")
    nodes.first.wait_for()
    return nodes


def drop_style_sheet(page, path):
    """Drop a GraSS file on the window, as a user does."""
    dragged = page.evaluate_handle(
        """([text, name]) => {
            const dragged = new DataTransfer();
            dragged.items.add(new File([text], name));
            return dragged;
        }""",
        [path.read_text(encoding="utf-8"), path.name],
    )
    for event in ("dragover", "drop"):
        page.get_by_test_id("editor-Run").dispatch_event(event, {"dataTransfer": dragged})
