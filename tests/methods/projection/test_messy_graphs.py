"""On random graphs in Neo4j: the whole projection, its parts and its conditions all agree."""

import random

import numpy as np
import pytest

from neoanalytics.graph.projection import Projection
from neoanalytics.methods.projection.parts import HeldSurroundings
from neoanalytics.store import conditions, surroundings
from tests.methods.projection import obvious
from tests.methods.projection.messy import PROJECTIONS, VALUES, messy_graph, store

each_projection = pytest.mark.parametrize("options", PROJECTIONS, ids=lambda o: "-".join(o))


@pytest.fixture(scope="module", params=[0, 1], ids="seed {}".format)
def seed(request):
    return request.param


@pytest.fixture
def graph(seed, _hold, cypher):
    graph = messy_graph(seed)
    _hold(f"messy {seed}", lambda: store(cypher, graph))
    return graph


@each_projection
def test_whole_projection_equals_the_obvious_one(graph, connected, options):
    projected = connected.project(**options)
    keys, arcs = obvious.structure(graph, **options)
    assert list(projected.nodes.keys) == keys
    assert obvious.arcs_of(projected) == pytest.approx(arcs)
    properties = (
        obvious.several(options.get("attribute")) if options else VALUES.keys() - {"ragged"}
    )
    derived = {name: options[name] for name in ("attribute_via", "signatures") if name in options}
    expected = obvious.attributes(graph, keys, properties, **derived)
    assert obvious.values_of(projected) == pytest.approx(expected, rel=1e-12)
    own = projected.attributes
    assert own.mean == pytest.approx(np.nanmean(own.numeric, axis=0))
    centred = own.numeric - own.low
    assert own.deviation == pytest.approx(np.nanstd(centred, axis=0))
    assert own.frequency == pytest.approx(own.binary.sum(axis=0) / len(keys))


@each_projection
def test_parts_equal_the_whole(graph, connected, options, monkeypatch):
    monkeypatch.setattr(surroundings, "_HUB", 5)
    whole = connected.project(**options)
    reader = connected._source.surroundings(Projection.of(**options))
    for hops, count in ((0, 3), (1, 1), (2, 2)):
        keys = random.Random(hops).sample(list(whole.nodes.keys), count)
        part, expected = reader.read(keys, hops), HeldSurroundings(whole).read(keys, hops)
        assert list(part.nodes.keys) == list(expected.nodes.keys)
        assert part.degrees.tolist() == expected.degrees.tolist()
        assert (part.node_count, part.edge_count) == (len(whole.nodes), whole.edge_count)
        assert obvious.arcs_of(part) == pytest.approx(obvious.arcs_of(expected), rel=1e-12)
        assert part.adjacency.toarray() == pytest.approx(expected.adjacency.toarray(), rel=1e-12)
        assert obvious.values_of(part) == obvious.values_of(expected)
        present = np.isin(whole.attributes.names, part.attributes.names)
        assert list(part.attributes.names) == list(whole.attributes.names[present])
        binary = present[whole.attributes.numeric_count :]
        assert part.attributes.frequency.tolist() == whole.attributes.frequency[binary].tolist()
        ordinary = np.array([name != "huge" for name in part.attributes.names])[
            part.attributes.is_numeric
        ]
        for statistic in ("low", "high", "mean", "deviation"):
            ours, theirs = (getattr(g.attributes, statistic)[ordinary] for g in (part, whole))
            assert ours.tolist() == theirs.tolist()
        assert part.notes[: len(whole.notes)] == whole.notes
    assert list(reader.nodes().keys) == list(whole.nodes.keys)
    assert reader.read(keys, hops).degrees.tolist() == expected.degrees.tolist()
    falls_back = bool({"largest_component", "signatures"} & set(options))
    assert any("whole graph was read" in note for note in part.notes) == falls_back


@each_projection
def test_conditions_select_what_the_matrices_hold(graph, connected, cypher, options):
    projected = connected.project(**options)
    own, r = projected.attributes, random.Random(0)
    tests, expected = [], []
    for at in range(own.numeric_count):
        column = own.numeric[:, at]
        threshold = r.choice(column[~np.isnan(column)].tolist()) + r.choice([0, 0, 0, 0.3])
        tests += [c(projected, at, threshold, "x") for c in (conditions.at_most, conditions.above)]
        expected += [column <= threshold, column > threshold]
    binary = range(own.numeric_count, len(own))
    for at in r.sample(binary, min(len(binary), 8 if "attribute_via" in options else 24)):
        tests.append(conditions.has(projected, at, "x"))
        expected.append(own.binary[:, [at - own.numeric_count]].toarray().ravel() > 0)
    member = conditions.in_projection(projected, "x")
    negated = ", ".join(f"NOT {test}" for test in tests)
    rows = cypher(f"MATCH (x) RETURN x.id AS key, NOT {member} AS outside, [{negated}] AS fails")
    assert all(type(answer) is bool for row in rows for answer in (row["outside"], *row["fails"]))
    answers = {row["key"]: row["fails"] for row in rows if not row["outside"]}
    assert sorted(answers) == list(projected.nodes.keys)
    for at, (test, truth) in enumerate(zip(tests, expected, strict=True)):
        assert [not answers[key][at] for key in projected.nodes.keys] == truth.tolist(), test
