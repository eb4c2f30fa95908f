"""Packed texts, their index, scratch arrays and memos, against plain Python."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from neoanalytics.analyses.profile.method import ego_profile
from neoanalytics.graph import scratch, texts
from neoanalytics.graph.arrays import objects
from neoanalytics.graph.lookup import fold
from neoanalytics.graph.scratch import Scratch
from neoanalytics.graph.text_index import TextIndex, index_entries
from neoanalytics.graph.texts import Texts, taken
from neoanalytics.methods.signatures import Steps
from neoanalytics.methods.signatures.peers import Peers
from tests.support import multigraphs as slow

words = st.lists(st.text("aAéE ß\t\n名\0", max_size=3), max_size=12)


@given(words, st.randoms())
def test_packed_texts_read_like_a_list(plain, random):
    order = np.array(random.sample(range(len(plain)), len(plain)), np.int64)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(texts, "PACKED_FROM", 0)
        patch.setattr(texts, "BLOCK", 3)
        halves = Texts.of(plain[:5]), Texts.of(Texts.of(plain).arrow()[5:])
        whole = Texts.joined(halves, Scratch())
        shuffled = [plain[at] for at in order]
        for packed, expected in (
            (whole, plain),
            (whole.reordered(order, Scratch()), shuffled),
            (pickle.loads(pickle.dumps(taken(taken(whole, order), order[::2]))), None),
        ):
            expected = [shuffled[at] for at in order[::2]] if expected is None else expected
            assert list(packed) == np.asarray(packed).tolist() == expected
            assert [packed[at] for at in range(-len(expected), 0)] == expected
            assert packed[packed == "a"].tolist() == [text for text in expected if text == "a"]
            assert ("é" in packed) == ("é" in expected)


@given(words, st.text("aAéE ß", max_size=3))
def test_the_index_finds_what_a_scan_does(plain, other):
    column = objects(plain)
    index = TextIndex(column, index_entries(column, Scratch()))
    for text in (*plain, other):
        rows = list(enumerate(plain))
        assert index.equal(text).tolist() == [at for at, own in rows if own == text]
        assert index.alike(text).tolist() == [at for at, own in rows if fold(own) == fold(text)]


def test_equal_checksums_are_told_apart():
    column = objects(["plumless", "buckeroo"])
    entries = index_entries(column, Scratch())
    assert entries[0] >> 32 == entries[1] >> 32
    assert TextIndex(column, entries).alike("Buckeroo").tolist() == [1]


def test_scratch_arrays_past_their_share_of_memory_are_nameless_files(tmp_path, monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_MAX_MEMORY", "800kB")
    monkeypatch.setattr(scratch, "_SLAB", 2**17)
    room, parts = Scratch(tmp_path), [np.arange(10_000) + first for first in range(5)]
    held = [room.hold(part) for part in parts]
    assert [own is part for own, part in zip(held, parts, strict=True)] == [True] + [False] * 4
    assert np.array_equal(room.joined(held, np.int64), np.concatenate(parts))
    assert not list(tmp_path.iterdir())


def test_a_memo_does_not_follow_a_record_to_other_arrays():
    nodes = slow.typed_graph([("A",), ("B",), ("B",)], []).nodes
    assert nodes.label_counts() == {"B": 2, "A": 1}
    assert replace(nodes, search=None).memo is nodes.memo
    for whole in (nodes, pickle.loads(pickle.dumps(nodes))):
        assert whole.take(np.array([0, 1])).label_counts() == {"A": 1, "B": 1}
        assert whole.label_counts() == {"B": 2, "A": 1}


@given(slow.multigraphs(most_relationships=9), st.frozensets(st.sampled_from(slow.TYPES)))
def test_kept_peer_figures_serve_every_later_ego(graph, symmetric):
    labels, triples = graph
    typed = slow.typed_graph(*graph)
    steps, sets = Steps.of(typed, symmetric), typed.nodes.label_set
    profiles = [slow.profile(triples, node, 2, symmetric) for node in range(len(labels))]
    for ego in range(len(labels)):
        peers = Peers.of_label_sets(typed.nodes, np.arange(sets.max() + 1) == sets[ego])
        for entry in ego_profile(steps, ego, 2, peers):
            counts = sorted(profiles[peer][entry.names] for peer in peers.members())
            assert entry.total == sum(profile[entry.names] for profile in profiles)
            assert entry.matched == sum(count >= entry.count for count in counts)
            assert entry.rank - 1 == sum(count > entry.count for count in counts)
            assert entry.spread.typical(peers) == counts[(len(counts) - 1) // 2]
