"""A name or a value of a megabyte is clipped in every sentence and table."""

import networkx as nx
import pytest

import neoanalytics as na
from neoanalytics.views.terminal import as_text
from tests.support.commands import calls

LONG = "Lorem ipsum " * 90_000
CALLS = list(calls("0", ["0", "1", "2"]))


@pytest.fixture(scope="module")
def graph():
    ties = nx.ring_of_cliques(6, 6)
    ties.add_edges_from((0, node) for node in range(7, 36, 2))
    for node, own in ties.nodes.items():
        own |= {"name": f"Member {node}", "club": LONG if node < 6 else f"club {node // 6}"}
    ties.nodes[0]["name"] = LONG
    nx.set_edge_attributes(ties, 3, "amount")
    return na.from_networkx(ties)


@pytest.mark.parametrize("call", CALLS, ids=str)
def test_the_terminal_shows_a_screenful(graph, call):
    try:
        result = call.on(graph)
    except na.InputError as error:
        shown = str(error)
    else:
        shown = as_text(result.title, result.opening() + result.blocks()) + " ".join(result.notes)
        assert all(len(finding.text) < 3_000 for finding in result.findings)
    assert 0 < len(shown) < 40_000
