"""What the model makes of labels, properties and types."""

import json
import random
import re
from datetime import date

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import neoanalytics as na
from neoanalytics.graph import spellings
from neoanalytics.graph.sample import Cell, sampled
from neoanalytics.model.kinds import property_of
from tests.model.shop import REGULAR, shop


def labelled(*groups, ties=()):
    """A graph of (labels, properties by node) in the order given. Keys are n0, n1 and so on."""
    rows = [{":LABEL": labels, **own} for labels, nodes in groups for own in nodes]
    nodes = pd.DataFrame(rows).assign(**{":ID": [f"n{place}" for place in range(len(rows))]})
    ends = [(f"n{a}", kind, f"n{b}") for a, kind, b in ties or [(0, "T", 1)]]
    return na.from_frames(nodes, pd.DataFrame(ends, columns=[":START_ID", ":TYPE", ":END_ID"]))


def test_the_shop_is_understood(held):
    model = held.schema().model
    captions = {name: label["caption"] for name, label in model["labels"].items()}
    assert captions["Customer"] == ["companyName"] and captions["Product"] == ["productName"]
    assert captions["Employee"] == ["firstName", "lastName"]
    assert model["labels"]["Employee"]["properties"]["title"] == "category"
    order = model["labels"]["Order"]
    assert {"account": "identifier", "placed": "date", "freight": "number"}.items() <= order[
        "properties"
    ].items()
    assert "Customer.account" in order["reasons"]["properties"]["account"]
    customer = model["labels"]["Customer"]["properties"]
    assert (customer["zip"], customer["remarks"]) == ("category", "text")
    assert {"Customer", "Product"} == set(model["subjects"][:2])
    assert model["links"]["Customer"] == ["PURCHASED,ORDERS:Product"]
    assert "PURCHASED,ORDERS,PART_OF:Shelf" in model["described_by"]["Customer"]


def test_frames_files_networkx_and_neo4j_give_one_model(held, stored, tmp_path):
    nodes, ties = shop().frames()
    nodes.rename(columns={"organic": "organic:boolean", "serial": "serial:int"}).astype(
        {"serial:int": "Int64"}
    ).to_csv(tmp_path / "nodes.csv", index=False)
    ties.to_csv(tmp_path / "ties.csv", index=False)
    model = held.schema().model
    assert na.from_networkx(shop().network()).schema().model == model
    assert na.from_files(tmp_path / "nodes.csv", tmp_path / "ties.csv").schema().model == model

    # Without an `id`, each label finds a key of its own.
    theirs = stored.schema().model
    keys = {name: label["key"] for name, label in theirs["labels"].items()}
    assert (keys["Customer"], keys["Order"], keys["Product"]) == ("account", "serial", "sku")
    assert theirs["links"] == model["links"]
    assert stored._source.structure(unread=True) == held._source.structure()
    for name, label in theirs["labels"].items():
        kinds = model["labels"][name]["properties"] | {
            label["key"]: label["properties"].get(label["key"])
        }
        assert label["properties"] == {prop: kinds[prop] for prop in label["properties"]}


def test_other_names_give_the_same_findings():
    original = shop(1)
    # Reversed, so that no tie is broken the same way by the names' order.
    names = {name: f"zq{99 - place}x" for place, name in enumerate(original.names())}

    def findings(graph, name):
        about = {"about": name("Customer")}
        schema, ego = graph.schema(), graph.abstract(REGULAR)
        projected = graph.project(**about)
        own = projected.attributes
        return {
            "subjects": schema.model["subjects"],
            "kinds": {x: label["properties"] for x, label in schema.model["labels"].items()},
            "captions": {x: label["caption"] for x, label in schema.model["labels"].items()},
            "distinctive": [(d.sequence, d.name, d.count, d.expected) for d in ego.distinctive],
            "figures": [list(own.figures.values()) for own in ego.findings if own.news],
            "central": [(n.name, round(n.score, 9)) for n in graph.centrality(**about).nodes],
            "links": [side.tolist() for side in projected.adjacency.nonzero()],
            "traits": dict(zip(own.names, own.scaled.T.toarray().tolist(), strict=True)),
        }

    before = json.dumps(findings(original.graph(), lambda name: name))
    after = findings(original.renamed(names).graph(), names.get)
    expected = re.sub(r"\w+", lambda word: names.get(word[0], word[0]), before)
    assert json.loads(expected) == json.loads(json.dumps(after))
    assert after["distinctive"] and len(after["traits"]) > 10


@pytest.mark.parametrize(
    ("name", "values", "kind"),
    [
        ("x", ["1.5", "-2", "NULL", "3e4"], "number"),
        ("x", ["01234", "20000", "01234"], "category"),
        ("area_code", ["212", "415", "212"], "category"),
        ("x", ["1996-07-04 00:00:00.000", "1997-01-31"], "date"),
        ("x", ["12/31/1999", "01/02/2000"], "date"),
        ("x", ["01/02/2000", "03/04/2000"], "category"),
        ("x", ["14:44", "00:32"], "time"),
        ("ownerId", ["a", "a", "b"], "identifier"),
        ("x", ["6f1c2a9e-0b7d-4c55-9a53-1c0d2e3f4a5b"] * 3, "identifier"),
        ("x", [f"AB{number}" for number in range(9)], "identifier"),
        ("x", [f"we met on day {number} and talked for a while" for number in range(3)], "text"),
    ],
)
def test_the_kind_of_a_text(name, values, kind):
    cells = [Cell("text", value, len(value)) for value in values]
    assert property_of(name, cells, len(cells)).kind == kind


@given(st.dates(date(1000, 1, 1), date(2999, 12, 31)))
def test_a_date_reads_the_same_in_each_spelling(day):
    forms = {
        "year first": "%Y-%m-%dT10:30:00+10:30",
        "day first": "%d.%m.%Y",
        "month first": "%m/%d/%Y",
    }
    for spelling, form in forms.items():
        assert spellings.read(spelling, day.strftime(form)) == (day - date(1970, 1, 1)).days


@pytest.mark.parametrize("stride", [1, 2, 10, 1024])
def test_a_sample_holds_small_labels_whole_and_spreads_over_large_ones(stride):
    label_set = (np.arange(50_000) < 300).astype(int)
    places = sampled(np.arange(50_000) * stride, label_set)
    assert (places < 300).sum() == 300
    assert np.histogram(places[places >= 300], 5, (0, 50_000))[0].min() > 70


def test_subtypes_markers_and_bookkeeping():
    members = [{"topic": "red"}, {"topic": "green"}] * 2
    friends = [(a, "FRIEND", (a + 1) % 8) for a in range(8)]
    school = labelled(("Member;Student", members), ("Member;Teacher", members), ties=friends)
    roles = {name: (x["role"], x["parent"]) for name, x in school.schema().model["labels"].items()}
    assert roles["Member"] == ("type", None) and roles["Student"] == ("subtype", "Member")
    assert school.schema().model["subjects"] == ["Member"]

    ties = [(0, "WROTE", 4), (1, "WROTE", 4), (1, "WROTE", 5), (2, "WROTE", 5), (6, "HAS", 7)]
    things = labelled(
        ("Resource;Author", [{"born": year} for year in (1900, 1950, 1950, 1960)]),
        ("Resource;Book", [{"pages": 90}, {"pages": 300}]),
        ("_GraphConfig", [{"pages": 1}]),
        ("__Neo4jMigration", [{"pages": 2}]),
        ties=ties,
    )
    roles = {name: label["role"] for name, label in things.schema().model["labels"].items()}
    assert roles == {"Resource": "marker", "Author": "type", "Book": "type"} | dict.fromkeys(
        ["_GraphConfig", "__Neo4jMigration"], "bookkeeping"
    )
    ranking = things.centrality(top=0)
    assert {node.label for node in ranking.nodes} == {"Author", "Book"}
    assert "bookkeeping: 2 nodes" in ranking.notes[0]
    assert things.project().attributes.low.tolist() == [1900, 90]
    with pytest.raises(na.InputError, match='role = "data"'):
        things.centrality(label="_GraphConfig")


def test_events_go_by_their_kind_and_date_which_still_describe_them():
    calls = [
        {"type": kind, "at": f"2020-03-1{day} 10:00"} for day in "12" for kind in ("in", "out")
    ]
    graph = labelled(("Call", calls))
    numbered = na.from_frames(
        pd.DataFrame(calls).assign(**{":ID": range(4), ":LABEL": "Call"}), None
    )
    assert graph.schema().model["labels"]["Call"]["caption"] == ["id"]
    assert numbered.centrality(top=1).nodes[0].name == "in 2020-03-11"
    assert set(numbered.schema().attributes) == {"type", "at"}


def test_declared_undirected_ties_are_symmetric_and_others_only_get_a_note():
    ring = na.from_networkx(nx.cycle_graph(5))
    assert ring.schema().model["symmetric"] == ["LINKED"] and len(ring.roles().roles) == 1
    assert {found.text for found in ring.profile("0").sequences} == {"LINKED", "LINKED,LINKED"}
    assert ring.project(via="LINKED,LINKED").degrees.tolist() == [2] * 5

    pairs = list(nx.gnm_random_graph(40, 120, seed=0).edges)
    ordered = na.from_networkx(nx.DiGraph(map(sorted, pairs))).centrality()
    assert 'symmetric = ["LINKED"]' in ordered.notes[0]
    assert any("~" in step for reason in ordered.nodes[0].sequences for step in reason.sequence)
    shuffle = random.Random(0).sample
    assert not na.from_networkx(nx.DiGraph(shuffle(pair, 2) for pair in pairs)).centrality().notes


def test_the_page_of_schema_draws_labels_and_types(held, page, show):
    show(held.schema())
    assert page.locator(".network .node").count() == 5
    assert set(page.locator("text.type").all_text_contents()) == {
        "ORDERS",
        "PURCHASED",
        "SOLD",
        "PART_OF",
    }
    assert "a foreign key: it repeats Customer.account" in page.inner_text("main")


def test_a_label_that_pairs_one_to_one_with_another_is_no_subject():
    size = 30
    films = [{"title": f"Film {place}"} for place in range(size)]
    others = [[{"code": place % 3} for place in range(size)] for _ in range(2)]
    rated = [(size + a, "RATED", (a + step) % size) for a in range(size) for step in (0, 1, 5)]
    paired = [(2 * size + place, "OF", place) for place in range(size)]
    groups = ("Film", films), ("User", others[0]), ("Link", others[1])
    graph = labelled(*groups, ties=rated + paired)
    assert sorted(graph.schema().model["subjects"]) == ["Film", "User"]
    assert graph.project(about="Link").edge_count
    cites = [(2 * size + a, "CITES", 2 * size + (a + 7) % size) for a in range(size)]
    assert "Link" in labelled(*groups, ties=rated + paired + cites).schema().model["subjects"]
