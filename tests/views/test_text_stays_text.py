"""Users' text through Cypher, HTML, CSV, JSON and the terminal."""

import csv
import io
import json
import shlex
from html.parser import HTMLParser
from urllib.parse import parse_qs, urlsplit

import pandas as pd
from hypothesis import given, settings

from neoanalytics.cypher import literal, name
from neoanalytics.views import formats, terminal
from neoanalytics.views.blocks import Command, Figure, Heading, Query, Table, Text
from neoanalytics.views.page import render_page
from neoanalytics.views.text import browser_link, command_line, harmless
from tests.support.hostile import hostile_text


def blocks(text):
    return [
        Heading(text, chapter=True),
        Text(text),
        Table([text], [[text]]),
        Query(text),
        Command(text),
        Figure("chart", {text: [text]}, text),
    ]


class Parsed(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, [key for key, _ in attributes]))

    def handle_data(self, data):
        self.texts.append(data)


@settings(max_examples=40)
@given(text=hostile_text)
def test_cypher_names_and_literals(driver, text):
    with driver.session() as session, session.begin_transaction() as tx:
        row = tx.run(
            f"CREATE (n:{name(text)} {{{name(text)}: {literal(text)}}})-[r:{name(text)}]->(n) "
            f"RETURN labels(n), type(r), properties(n), {literal([text, -1.5e-9, 1e22, None])}"
        ).single()
        tx.rollback()
    assert list(row) == [[text], text, {text: text}, [text, -1.5e-9, 1e22, None]]


@given(hostile_text)
def test_a_page_keeps_its_structure(text):
    def page(filling):
        return Parsed(render_page(filling, blocks(filling), [filling], "http://127.0.0.1/browser/"))

    parsed = page(text)
    assert parsed.tags == page("plain").tags
    assert parsed.texts.count(text) >= 11
    assert {text: [text]} in [json.loads(data) for data in parsed.texts if data.endswith('"]}')]


@given(hostile_text)
def test_the_terminal_shows_markup_and_control_characters(text):
    shown = terminal.as_text(text, blocks(text))
    assert harmless(shown) == shown
    assert all(shown.count(word) >= 7 for word in harmless(text).split() if len(word) < 20)


@given(hostile_text)
def test_csv_holds_no_formula_and_json_the_exact_text(text):
    written = formats.to_csv(pd.DataFrame({text: [text], "": [-1.5]}))
    (header, _), (value, number) = csv.reader(io.StringIO(written, newline=""))
    assert header == value and value in (text, "'" + text) and number == "-1.5"
    assert not value.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r"))
    assert json.loads(formats.to_json({text: text})) == {text: text}


@given(hostile_text)
def test_links_and_commands_carry_the_exact_text(text):
    link = browser_link("http://127.0.0.1/browser/?dbms=bolt://neo4j@127.0.0.1:1", text)
    assert parse_qs(urlsplit(link).query)["arg"] == [text]
    assert shlex.split(command_line("abstract", {"ego": text}))[-1] == text
