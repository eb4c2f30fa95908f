"""Each kind of reason is found, worded with true figures, and not seen where it is absent."""

from statistics import median_low

import networkx as nx
import numpy as np
import pytest

import neoanalytics as na
from benchmarks.outliers_graphs import CLEAN, planted
from neoanalytics.analyses.outliers.method.density import triangles
from neoanalytics.analyses.outliers.method.tails import upper_chances
from tests.analyses.outliers.shop import faulty_shop, shop
from tests.support.data import dataset


@pytest.fixture(scope="module")
def found():
    graph = faulty_shop()
    result = na.from_networkx(graph).outliers(top=0)
    return graph, result, {node.id: node for node in result.nodes}


@pytest.mark.parametrize(
    ("key", "kind", "words"),
    [
        ("p1", "value", "has price 480, where a typical product has "),
        ("c6", "value", "has altitude 1200, where the median of the "),
        ("o1", "value", "has shipTo land 4, where all of the 4 other orders tied to c1"),
        ("o2", "missing", "no customer (Order ←PLACED– Customer), where 1,499 of the 1,500"),
        ("o3", "count", "2 customers (Order ←PLACED– Customer), where 1,498 of the 1,500 orders"),
        ("o4", "missing", "no product (Order –HOLDS→ Product), where 1,499 of the 1,500 orders"),
        ("o5", "count", "has 40 products (Order –HOLDS→ Product)"),
        ("c101", "dense", "pairs are tied too"),
    ],
)
def test_each_planted_fault_stands_out(found, key, kind, words):
    node = found[2][key]
    assert words in node.reasons[0]
    assert node.significant and node.evidence[0].kind == kind


def test_foreign_tags_lead_their_label():
    graph = shop()
    graph.nodes["c12"]["tastes"] = graph.nodes["c13"]["tastes"]
    worst = na.from_networkx(graph).outliers("Customer").nodes[0]
    assert worst.id == "c12" and "shares 0 of the 8 values of its tastes" in worst.reasons[0]


def test_nothing_else_stands_out_and_a_clique_is_said_once(found):
    _, result, _ = found
    faults = {"p1", "c6", "o1", "o2", "o3", "o4", "o5", "c5"}  # c5 placed o5
    clique = {f"c{at}" for at in range(101, 173, 6)}
    assert {node.id for node in result.nodes if node.significant} <= faults | clique
    scores = [node.score for node in result.nodes]
    assert scores == pytest.approx(sorted(scores, reverse=True))
    customers = na.from_networkx(found[0]).outliers("Customer")
    assert sum("pairs are tied" in line for line in customers.headlines) == 1
    assert {node.label for node in customers.nodes} == {"Customer"}


def test_figures_equal_plain_counts(found):
    graph, _, nodes = found
    knows = nx.Graph((a, b) for a, b, kind in graph.edges(data="type") if kind == "KNOWS")
    altitudes = [graph.nodes[other]["altitude"] for other in knows["c6"]]
    assert nodes["c6"].evidence[0].usual == median_low(altitudes)
    prices = nx.get_node_attributes(graph, "price").values()
    assert nodes["p1"].evidence[0].usual == median_low(prices)
    each = {node: 2 * count / knows.degree(node) for node, count in nx.triangles(knows).items()}
    dense = nodes["c101"].evidence[0]
    assert (dense.value, dense.usual) == pytest.approx((each["c101"], median_low(each.values())))


@pytest.mark.parametrize("name", [*CLEAN, "shop"])
def test_nothing_stands_out_in_clean_graphs(name):
    for seed in (0, 1):
        graph = na.from_networkx(shop(seed)) if name == "shop" else na.Graph(CLEAN[name](seed))
        result = graph.outliers()
        assert not result.significant and result.headlines[0].startswith("Nothing stands out")


def test_filters_remove_reasons():
    graph = na.from_networkx(faulty_shop())
    assert not graph.outliers("Product", without="price").significant
    assert not graph.outliers("Product", where="price < 100").significant
    assert graph.outliers("Product").nodes[0].id == "p1"
    with pytest.raises(na.InputError, match="Product"):
        graph.outliers("Prodct")


def test_an_embedding_unlike_the_neighbours():
    rng, graph = np.random.default_rng(0), shop()
    centres = rng.normal(size=(6, 32))
    for at in range(300):
        graph.nodes[f"c{at}"]["vector"] = (centres[at % 6] + rng.normal(0, 0.3, 32)).tolist()
    graph.nodes["c0"]["vector"] = graph.nodes["c1"]["vector"]
    worst = na.from_networkx(graph).outliers().nodes[0]
    assert worst.id == "c0" and worst.significant and "cosine" in worst.reasons[0]


@pytest.mark.parametrize(("name", "wraps"), [("lon", True), ("homeLng", True), ("salon", False)])
def test_a_longitude_wraps_round_at_the_date_line(name, wraps):
    graph = nx.power(nx.path_graph(400), 3)
    nx.set_node_attributes(graph, dict(enumerate(np.linspace(-179.9, 179.9, 400))), name)
    graph.nodes[398][name], graph.nodes[100][name] = -179.5, 90.0
    found = {node.id for node in na.from_networkx(graph).outliers().nodes if node.significant}
    assert found == ({"100"} if wraps else {"100", "398"})


def test_what_the_schema_implies_is_no_finding():
    graph = nx.DiGraph((f"e{at}", f"e{(at - 1) // 3}") for at in range(1, 364))
    assert not na.from_networkx(graph).outliers().significant  # a tree has a root
    films = nx.DiGraph()
    films.add_nodes_from((f"f{at}" for at in range(50)), **{":LABEL": "Film"})
    films.add_nodes_from((f"a{at}" for at in range(500)), **{":LABEL": "Person;Actor"})
    films.add_node("d", **{":LABEL": "Person;Director"})
    films.add_edges_from(((f"a{at}", f"f{at % 50}") for at in range(500)), type="ACTED_IN")
    assert not na.from_networkx(films).outliers().significant


def test_tiny_and_unlinked_labels():
    graph = nx.DiGraph([("a", "b")])
    assert "Too few" in " ".join(na.from_networkx(graph).outliers().notes)
    for at, celsius in enumerate([*np.random.default_rng(0).normal(20, 2, 99), 95.0]):
        graph.add_node(f"r{at}", label="Reading", celsius=float(celsius))
    result = na.from_networkx(graph).outliers("Reading")
    assert result.standing_out == 1 and result.nodes[0].id == "r99"


def test_triangles_equal_networkx():
    for seed in range(3):
        graph = nx.powerlaw_cluster_graph(80, 4, 0.5, seed)
        assert triangles(nx.to_scipy_sparse_array(graph)).tolist() == [
            *nx.triangles(graph).values()
        ]


@pytest.mark.parametrize("law", ["normal", "exponential", "lognormal", "standard_cauchy"])
def test_the_largest_of_a_sample_is_seldom_a_surprise(law):
    draw = getattr(np.random.default_rng(0), law)
    least = [500 * upper_chances(draw(size=500), 1e-6).min() for _ in range(200)]
    assert np.mean(np.array(least) < 0.05) <= 0.08


def test_planted_papers_in_citeseer():
    folder = dataset("citeseer")
    tables = na.from_files(folder / "nodes.csv", folder / "relationships.csv").tables
    changed, truth = planted(tables, "words", 0)
    listed = {node.id for node in na.Graph(changed).outliers(top=150).nodes}
    assert len(listed & {*changed.keys.filter(truth).to_pylist()}) >= 90  # chance gives 7


def test_northwinds_largest_order():
    worst = na.from_files(dataset("northwind") / "tables").outliers("Order").nodes[0]
    assert "11077" in worst.name and worst.significant and "25 products" in worst.reasons[0]


def test_no_sales_yet_is_no_news_but_an_order_without_its_customer_is(found):
    graph = shop()
    graph.add_node("unsold", label="Product", price=50.0)
    nothing, unsold = na.from_networkx(graph).outliers().findings
    assert (nothing.kind, unsold.kind, unsold.nodes) == ("no_outliers", "no_tie_yet", ("unsold",))
    assert not nothing.news and not unsold.news
    by_topic = {finding.topic: finding for finding in found[1].findings}
    assert by_topic["ties", "o2", "PLACED"].news
    assert by_topic["ties", "o5", "HOLDS"].text.startswith("o5 (Order) holds 40 products, where")
