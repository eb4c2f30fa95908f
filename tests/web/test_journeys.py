"""Whole visits in Chromium, to the command itself on a real Neo4j."""

import csv
import io
import json
import re
import shlex
import subprocess
from urllib.parse import parse_qs, urlsplit

import pytest

from neoanalytics.analyses.listing import ANALYSES
from neoanalytics.web.pages import MENU
from tests.store.relay import Relay
from tests.support.data import dataset
from tests.web.serving import Reader, started

PHONE = {"width": 390, "height": 800}


@pytest.fixture
def reproduce(cli, server, monkeypatch, tmp_path):
    """`reproduce(reader)` checks that the page's command and Python both give its headlines."""
    monkeypatch.chdir(tmp_path)
    for variable, value in server.environment.items():
        monkeypatch.setenv(variable, value)

    def check(reader):
        shell, python = reader.reproduction()
        *before, command = shell.splitlines()
        for line in before:
            subprocess.run(line, shell=True, check=True)
        names = {}
        exec(python, names)
        printed = cli(*shlex.split(command)[1:], "--format", "json").json()
        assert printed["headlines"] == list(names["result"].headlines) == reader.headlines

    return check


def test_the_demo(demo, server, cypher, page, reproduce):
    with Relay(server.uri) as relay:
        login = server.environment | {"NEO4J_URI": relay.uri("bolt")}
        with started("--allow-write", env=login) as app:
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{43}", app.entry)
            asked = set()
            page.on("request", lambda request: asked.add(request.url))
            reader = Reader(page, app)
            from_a_finding_to_a_node(reader, cypher)
            the_basket(reader, reproduce)
            communities_and_the_filter(reader, reproduce, cypher)
            for address in filter(lambda url: url.startswith(app.base), asked):
                response = app.client.get(address)
                assert server.password not in response.text + str(response.headers)
            a_write_and_a_change(reader, cypher)
            a_lost_database(reader, relay)


def from_a_finding_to_a_node(reader, cypher):
    page = reader.open("/")
    assert "404 people and 139 movies" in reader.text
    reader.click("Meg Ryan", ".headlines")
    assert reader.title == "Meg Ryan" and "acted in 29 movies" in reader.headlines[0]
    assert "1961" in page.inner_text(".card") and page.locator("[data-view]").count() == 4
    assert reader.section("by their kinds of path").locator("td a.name").count() == 8
    sharers = reader.section("by their neighbours")
    assert "shares 4 with Tom Hanks" in sharers.inner_text()
    shares = [
        f"{row['shared']} of {row['theirs']}"
        for row in cypher(sharers.locator("pre").text_content())
    ]
    assert sharers.locator('[data-column="Shares"]').all_inner_texts() == shares
    assert "neighbours" in reader.section("Its circles").inner_text()
    assert "Meg Ryan is in community" in reader.section("Its community").inner_text()
    assert page.locator(".failed").count() == 0

    drawn = page.locator('[data-view="local-rarity"] a[aria-label="Dennis Quaid"] circle')
    reader.go(drawn.click)
    assert reader.title == "Dennis Quaid"
    reader.go(page.go_back)
    assert reader.title == "Meg Ryan" and page.locator("[data-view] circle").count() > 50
    reader.click("List them all")
    assert "ACTED_IN → 29 movies" in reader.text and "Top Gun" in reader.text


def the_basket(reader, reproduce):
    page = reader.page
    reader.search("TOM HNAKS")
    assert reader.title == "Tom Hanks"
    page.keyboard.press("b")
    for typed, name in [("pullman", "Bill Pullman"), ("meg-ryan", "Meg Ryan")]:
        reader.open(f"/search?q={typed}")
        reader.collect(name)
    reader.click("Basket 3")
    reader.click("Is this a real group")
    assert "3 people" in reader.headlines[0] and "Tom Hanks" in page.inner_text(".heading")
    reproduce(reader)
    reader.go(page.go_back)
    reader.click("More like these")
    assert page.locator(".main td a.name").count() >= 10
    assert json.loads(reader.download("JSON"))["headlines"] == reader.headlines


def communities_and_the_filter(reader, reproduce, cypher):
    page = reader.click("Communities", "nav")
    assert reader.headlines[0].startswith("404 people fall into")
    assert len(list(csv.DictReader(io.StringIO(reader.download("CSV"))))) == 404
    assert reader.headlines[0] in reader.download("Offline page")
    link = page.get_by_role("link", name="Neo4j Browser", exact=True).get_attribute("href")
    assert cypher(parse_qs(urlsplit(link).query)["arg"][0])
    reader.click("Community 1")
    assert f"has {page.locator('.main tbody tr').count()} people" in reader.headlines[0]

    reader.click("Outliers", "nav")
    reader.filter("born>3000")
    assert "leaves nothing" in page.inner_text(".failed")
    reader.filter("born>1950")
    page.click(".options summary")
    page.get_by_label("--top").fill("3")
    reader.go(page.get_by_role("button", name="Run").click)
    assert page.locator(".main tbody tr").count() == 3
    assert "--where 'born>1950'" in page.text_content(".command")
    reproduce(reader)
    page.set_viewport_size(PHONE)
    assert "born%3E1950" in reader.go(page.locator(".main td a.name").first.click).url
    assert reader.fits()


def a_write_and_a_change(reader, cypher):
    page = reader.open("/label?label=Movie")
    by_ties = page.locator("td a.name").all_inner_texts()
    reader.click("standing out")
    assert len(by_ties) == 40 and page.locator("td a.name").all_inner_texts() != by_ties
    page.get_by_text("Write to Neo4j").click()
    page.get_by_label("The run's name").fill("odd")
    page.get_by_role("button", name="Write").click()
    page.wait_for_selector("text=Wrote the run odd")
    assert cypher("MATCH (n:Movie) RETURN count(n.na_odd) AS n") == [{"n": 139}]

    reader.open("/search?q=zebulon")
    assert "No node has such a name" in reader.text
    cypher("CREATE (:Person {id: 'z', name: 'Zébulon'})")
    page.evaluate("NA.checkHealth()")
    assert "The graph has changed" in page.inner_text("#banner")
    page.get_by_role("button", name="Refresh").click()
    while not page.get_by_role("link", name="Zébulon").count():  # it is read in the background
        reader.go(page.reload)


def a_lost_database(reader, relay):
    page = reader.page
    relay.go_away()
    page.evaluate("NA.checkHealth()")
    assert "The database is lost" in page.inner_text("#banner")
    relay.go_away(0)
    page.wait_for_selector("#banner", state="hidden")
    reader.click("Person", "main")
    assert "405 people" in reader.headlines[0]


def every_view_fits_a_phone(reader):
    page = reader.open("/")
    views = [
        page.get_attribute(f'nav a[href^="/{name}"]', "href")
        for name in MENU
        if not ANALYSES[name].timed
    ]
    page.set_viewport_size(PHONE)
    for view in ["/", *views]:
        reader.open(view)
        assert reader.fits() and page.locator(".failed").all_inner_texts() == [], view
        assert page.locator(".tools .command").count(), view


@pytest.mark.slow
def test_northwind(db, server, page, reproduce):
    db.load(dataset("northwind") / "graph.cypher")
    with started(env=server.environment) as app:
        reader = Reader(page, app)
        reader.open("/")
        reader.click("Order 11077", ".headlines")
        assert "ORDERS → 25 products" in page.inner_text(".card")
        reader.click("Rattlesnake Canyon Grocery", ".card")
        reader.click("Customer", ".heading")
        assert "Save-a-lot Markets has the most relationships: 31" in reader.headlines[0]
        reader.filter("country=Germany")
        assert page.locator("td a.name").all_inner_texts()[0] == "QUICK-Stop"
        assert page.locator("tbody tr").count() == 11
        reader.click("Clear")

        for typed, name in [("cote de blay", "Côte de Blaye"), ("ipoh cofee", "Ipoh Coffee")]:
            reader.search(typed)
            assert reader.title == name
            page.keyboard.press("b")
        reader.click("Beverages", ".card")
        reader.click("List them all")
        reader.collect("Chai", "Chang", "Outback Lager")
        reader.click("Basket 5")
        reader.click("More like these")
        assert "Beverages" in reader.headlines[0]
        reproduce(reader)
        reader.search("SAVEA")
        assert "purchased 31 orders" in reader.headlines[0]
        assert "no communities beyond chance" in reader.section("Its community").inner_text()
        every_view_fits_a_phone(reader)


@pytest.mark.slow
def test_pole(db, server, page, reproduce):
    folder = dataset("pole")
    db.load(folder / "nodes.csv.gz", folder / "relationships.csv.gz")
    with started(env=server.environment) as app:
        reader = Reader(page, app)
        page.goto(app.base)  # the diagram does not wait for the findings
        reader.go(reader.section("How it hangs").locator('a[href$="=Person"] circle').click)
        assert reader.title == "People" and "369 people" in reader.text
        reader.search("jack powel")
        assert "Jack Powell is party to 4 crimes. Of 369 people, only" in " ".join(reader.headlines)
        reader.go(reader.section("Its community").get_by_text("All of community").click)
        assert "Jack Powell" in reader.text
        page.get_by_role("button", name="Add them all").click()
        reader.click("Basket")
        reader.click("Is this a real group")
        reproduce(reader)
        reader.click("Outliers", "nav")
        reader.click("Officer", ".tabs")
        reproduce(reader)
        reader.go(page.locator(".main td a.name").first.click)
        assert page.inner_text(".badge") == "Officer"
        every_view_fits_a_phone(reader)
