"""Profiles, ranks and views against path enumeration."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import neoanalytics as na
from neoanalytics.analyses.profile.method import ego_profile, in_order, trace
from neoanalytics.errors import InputError, LimitError
from neoanalytics.methods.signatures import Steps, counting, parse_sequence, profile_matrix
from neoanalytics.methods.signatures.peers import Peers
from tests.support import multigraphs as slow

symmetric_types = st.frozensets(st.sampled_from(slow.TYPES))


def among(mask):
    return Peers(mask.astype(np.int8), np.array([False, True]), int(mask.sum()))


def rows_of(profiles):
    return [
        {sequence: count for sequence, count in zip(profiles.sequences, row, strict=True) if count}
        for row in profiles.counts.toarray().tolist()
    ]


def test_figure_8_of_the_paper():
    v1, v3, a, b, c = range(5)
    triples = [(v1, "A", a), (v1, "A", b), (v3, "B", a), (v3, "B", b), (v3, "C", c), (c, "D", a)]
    rows = rows_of(profile_matrix(Steps.of(slow.typed_graph([()] * 5, triples))))
    assert rows[v1] == {("A",): 2, ("A", "~B"): 2, ("A", "~D"): 1}
    assert rows[v3] == {("B",): 2, ("C",): 1, ("B", "~A"): 2, ("B", "~D"): 1, ("C", "D"): 1}


@settings(max_examples=80)
@given(slow.multigraphs(most_relationships=8), st.integers(1, 4), symmetric_types)
def test_profiles_equal_enumeration(graph, length, symmetric):
    labels, triples = graph
    steps = Steps.of(slow.typed_graph(*graph), symmetric)
    expected = [slow.profile(triples, node, length, symmetric) for node in range(len(labels))]
    assert rows_of(profile_matrix(steps, length)) == expected
    some = np.arange(len(labels))[::-2]
    assert rows_of(profile_matrix(steps, length, some)) == [expected[node] for node in some]


@settings(max_examples=60)
@given(slow.multigraphs(most_relationships=7), st.integers(1, 4), symmetric_types, st.booleans())
def test_values_and_ranks_follow_their_definitions(graph, length, symmetric, walk):
    labels, triples = graph
    typed, ego = slow.typed_graph(*graph), triples[0][0]
    peers = np.arange(len(labels)) % 2 == ego % 2
    weights = [Counter() for _ in labels]
    for node, degree in enumerate(typed.degrees().tolist()):
        for sequence, _, chance in slow.paths(triples, node, length, symmetric):
            # A walk that starts on a random arc starts at a node in proportion to its degree.
            weights[node][sequence] += chance * degree if walk else 1

    entries = ego_profile(Steps.of(typed, symmetric), ego, length, among(peers), walk=walk)

    assert {e.names: e.count for e in entries} == slow.profile(triples, ego, length, symmetric)
    for entry in entries:
        column = [weight[entry.names] for weight in weights]
        assert entry.local == pytest.approx(column[ego] / weights[ego].total())
        assert entry.relative == pytest.approx(column[ego] / sum(column))
        assert entry.rank == 1 + sum(column[peer] > column[ego] for peer in peers.nonzero()[0])
        assert entry.holders == sum(column[peer] > 0 for peer in peers.nonzero()[0])


@settings(max_examples=50)
@given(slow.multigraphs(most_relationships=7), st.integers(1, 4), symmetric_types)
def test_a_trace_is_the_union_of_complete_paths(graph, length, symmetric):
    labels, triples = graph
    triples = sorted(triples, key=lambda triple: (triple[1], triple[0], triple[2]))
    steps, ego = Steps.of(slow.typed_graph(labels, triples), symmetric), triples[0][2]
    paths = slow.paths(triples, ego, length, symmetric)
    for entry in ego_profile(steps, ego, length, among(np.ones(len(labels), bool)))[::3]:
        own = [used for sequence, used, _ in paths if sequence == entry.names]
        assert set(trace(steps, ego, entry.sequence).tolist()) == set().union(*own)
        hops = [{a, b} for a, b in zip(entry.example, entry.example[1:], strict=False)]
        assert hops in [[{triples[r][0], triples[r][2]} for r in used] for used in own]


def test_each_view_has_its_order_and_ties_go_by_length_then_name():
    # Node 0 has A 2, B 1, C 1 and B,D 1. Node 5 has three A, and node 6 one C.
    triples = [(0, "A", 1), (0, "A", 2), (0, "B", 3), (0, "C", 4), (3, "D", 7), (6, "C", 9)]
    triples += [(5, "A", 8)] * 3
    entries = ego_profile(
        Steps.of(slow.typed_graph([()] * 10, triples)), 0, 2, among(np.ones(10, bool))
    )

    def order(view):
        return [",".join(entry.names) for entry in in_order(entries, view)]

    assert order("local-frequency") == ["A", "B", "C", "B,D"]
    assert order("local-rarity") == ["B", "C", "B,D", "A"]
    assert order("relative-frequency") == ["B", "B,D", "C", "A"]


def test_counts_pass_32_bits_and_stop_before_64():
    # Between two nodes with p parallel relationships, k steps give p (p − 1)^(k − 1) paths.
    steps = Steps.of(slow.typed_graph([(), ()], [(0, "A", 1)] * 3000))
    assert profile_matrix(steps, 5).counts.max() == 3000 * 2999**4
    with pytest.raises(LimitError, match="fewer --steps"):
        profile_matrix(steps, 6)


def test_a_hub_of_many_types_is_refused_before_its_sequences_are_listed():
    triples = [(0, f"T{kind}", 1) for kind in range(30)]
    steps = Steps.of(slow.typed_graph([(), ()], triples))
    with pytest.raises(LimitError, match=r"fewer --steps.*NEOANALYTICS_MAX_SEQUENCES"):
        ego_profile(steps, 0, 6, among(np.ones(2, bool)))
    with pytest.raises(LimitError, match="NEOANALYTICS_MAX_PATH_WORK"):
        profile_matrix(steps, 6)
    with pytest.raises(LimitError, match="NEOANALYTICS_MAX_STEPS"):
        ego_profile(steps, 0, 9, among(np.ones(2, bool)))


def test_a_type_is_the_commonest_label_that_not_all_nodes_carry():
    labels = [("All", "Person", "Actor"), ("All", "Person"), ("All", "Film"), ("All",)]
    nodes = slow.typed_graph(labels, []).nodes

    def types(*priority):
        names, chosen = nodes.types(priority)
        return [names[place] for place in chosen]

    assert types() == ["Person", "Person", "Film", "All"]
    assert types("Actor", "Person") == ["Actor", "Person", "Film", "All"]


def test_a_type_that_starts_with_a_tilde_is_not_taken_for_a_backward_step():
    steps = Steps.of(slow.typed_graph([(), ()], [(0, "A", 1), (0, "~A", 1)]))
    assert len({step.name for step in steps.all}) == 4


def test_sequences_parse_with_commas_in_types_and_name_an_unknown_step():
    assert parse_sequence("~a,b, C", ["a,b", "C"]) == (("a,b", False), ("C", True))
    with pytest.raises(InputError, match="Did you mean 'ACTED_IN'"):
        parse_sequence("~acted_in", ["ACTED_IN"])
    with pytest.raises(InputError, match="empty step"):
        parse_sequence("A,,A", ["A"])


def test_the_routes_for_large_graphs_give_the_same_counts(monkeypatch):
    graph = na.Graph(na.power_law(300, 6000, types=2, exponent=2.1))

    def counted():
        matrix = graph.profiles(steps=4).matrix.toarray()
        return matrix, graph.centrality(steps=3).to_dict()

    matrix, ranking = counted()
    assert matrix.max() > 2**16
    monkeypatch.setattr(counting, "_SCIPY_FROM", 1)
    monkeypatch.setattr(counting, "_BLOCK", 97)
    again, ranked_again = counted()
    assert np.array_equal(again, matrix) and ranked_again == ranking
