"""`describe` as a Python user calls it, on graphs in memory."""

from datetime import date
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import neoanalytics as na
from neoanalytics import parallel
from tests.analyses.describe import reference
from tests.analyses.describe.reference import scene

ACTORS = {"via": "ACTED_IN,~ACTED_IN", "attribute_via": "ACTED_IN.genres"}


@pytest.fixture(scope="module")
def scenes():
    return na.from_networkx(reference.scenes())


def members(result):
    return {community.members for community in result.communities}


def noisy(seed):
    random = np.random.default_rng(seed)
    graph = nx.Graph(nx.planted_partition_graph(5, 12, 0.6, 0.05, seed).edges)
    for node, properties in graph.nodes.items():
        tags = {node // 12, *random.integers(0, 12, 2).tolist()}
        properties.update(tags=[f"t{tag}" for tag in tags], weight=random.normal(node // 12))
    return nx.relabel_nodes(graph, str)


def test_planted_scenes_are_found_with_their_descriptions(scenes):
    found = {community.members: community for community in scenes.describe(distance=1).communities}
    assert {key: community.description for key, community in found.items()} == {
        scene("young"): "age <= 15",
        scene("pop"): "tags=metal AND tags=pop",
        scene("metal"): "tags=metal AND tags=live",
    }
    young = found[scene("young")]
    # Eight nodes with 28 edges score 3 × 28 − 28, and are a fifth of the graph: 0.722 bits.
    assert (young.id, young.community_score, young.complexity) == (0, 56, 1)
    assert (young.precision, young.recall, young.group) == (1, 1, young.members)
    assert young.tags[0].gain == pytest.approx(0.7219, abs=1e-4)
    assert young.summary == "All have age <= 15 (others: none)."


@pytest.mark.parametrize(
    ("options", "kinds"),
    [
        ({"start": "pop3"}, ["pop"]),
        ({"start": ["pop3", "young1"]}, ["pop", "young"]),
        ({"start": "pop1, pop2,pop3,young1"}, ["pop"]),
        ({"start": [["pop1", "pop2", "pop3", "young1"]]}, ["pop"]),
        ({"communities": {"a": ["metal1", "metal2", "loner4"]}}, ["metal"]),
        ({"query": "tags=metal AND NOT tags=pop"}, ["metal"]),
        ({"query": "age < 28"}, ["young"]),
        ({"query": "age < 28", "start": "pop3"}, ["young", "pop"]),
    ],
)
def test_each_kind_of_start_leads_to_its_scene(scenes, options, kinds):
    result = scenes.describe(**options)
    assert members(result) == {scene(kind) for kind in kinds}
    if "communities" not in options:
        assert members(scenes.describe(**result.parameters)) == members(result)


def test_sets_come_from_a_file_or_a_property(scenes, tmp_path):
    (tmp_path / "sets.csv").write_text("community,node\na,pop1\na,pop2\nb,young4\n")
    from_file = scenes.describe(communities=tmp_path / "sets.csv")
    assert members(from_file) == {scene("pop"), scene("young")}
    assert scene("young") in members(scenes.describe(by="age"))


def test_no_rounds_score_the_query_as_it_stands(scenes):
    (community,) = scenes.describe(query="age <= 26 and not tags=metal", rounds=0).communities
    assert community.description == "age <= 26 AND NOT tags=metal"
    assert community.members == ("loner0", "loner1", *scene("young"))
    assert (community.precision, community.recall) == (0.8, 1)
    assert [tag.negated for tag in community.tags] == [False, True]


@settings(max_examples=8)
@given(st.integers(0, 10**6))
def test_results_keep_their_promises(seed):
    network = noisy(seed)
    graph = na.from_networkx(network)
    found = graph.describe(top=0).communities
    ratios = [community.community_score / community.complexity for community in found]
    assert len(found) >= 3
    assert ratios == sorted(ratios, reverse=True)
    for one, other in combinations([set(community.members) for community in found], 2):
        assert len(one & other) / len(one | other) <= 0.25
    for community in found:
        both = len(set(community.members) & set(community.group))
        assert community.community_score == reference.score(network, community.members) > 0
        assert community.precision == both / len(community.members)
        assert community.recall == both / len(community.group)
        assert members(graph.describe(query=community.description, rounds=0)) == {community.members}


def test_more_rounds_never_lose_the_best_community():
    graph = na.from_networkx(noisy(1))
    best = [graph.describe(rounds=rounds, top=1).communities[0] for rounds in (1, 5)]
    once, often = (community.community_score / community.complexity for community in best)
    assert often >= once


def test_the_number_of_cores_changes_nothing(monkeypatch):
    graph, outcomes = na.demo(), []
    for cores in (1, 4):
        monkeypatch.setattr(parallel, "cores", lambda cores=cores: cores)
        outcomes.append(graph.describe(**ACTORS).to_dict())
    assert outcomes[0] == outcomes[1]
    assert len(outcomes[0]["communities"]) == 10


def test_descriptions_stay_within_the_size_of_a_query(monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_MAX_QUERY_SIZE", "120")
    graph = na.demo()
    found = graph.describe(**ACTORS).communities
    assert len(found) > 3
    for community in found:
        again = graph.describe(query=community.description, rounds=0, **ACTORS)
        assert members(again) == {community.members}


def test_the_leaves_of_a_hub_are_not_all_tried():
    star = nx.star_graph(10_000)
    nx.set_node_attributes(star, {node: node % 7 for node in star}, "rest")
    assert na.from_networkx(star).describe(candidates=1).notes[-1].startswith("10 starts")


@pytest.mark.parametrize("moment", ["0001-01-01T00:00+23:00", "9999-12-31T23:59:59-23:00"])
def test_a_date_that_could_not_be_printed_back_is_refused(moment):
    network = nx.path_graph(3)
    nx.set_node_attributes(network, {node: date(2020, 1, 1 + node) for node in network}, "day")
    with pytest.raises(na.InputError, match=r"character 8: .* a date"):
        na.from_networkx(network).describe(query=f"day != {moment}", rounds=0)


def test_a_two_mode_graph_gets_advice():
    assert "--via 'ACTED_IN,~ACTED_IN'" in na.demo().describe().notes[-1]


def test_nothing_to_tell_apart_is_an_empty_result():
    network = nx.complete_graph(5)
    nx.set_node_attributes(network, {node: node % 2 for node in network}, "parity")
    result = na.from_networkx(network).describe()
    assert result.communities == ()
    assert result.to_frame().empty
    assert "No dense group" in result.to_html()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"start": "nobody"}, "No node has the key or name 'nobody'"),
        ({"start": "pop1,pop99"}, "'pop99'"),
        ({"start": [[]]}, "--start is empty"),
        ({"query": "age > 99"}, "No node of the projection fits"),
        ({"from_run": "never"}, "runs list"),
        ({"rounds": 0}, "scores a --query"),
        ({"rounds": 0, "query": "age > 1", "start": "pop1"}, "Give no start"),
        ({"overlap": 2}, "--overlap"),
        ({"distance": 0}, "--distance"),
        ({"itemset_size": 0}, "--itemset-size"),
        ({"top": -1}, "--top"),
        ({"max_attributes": -1}, "--max-attributes"),
        ({"max_attributes": 3, "as_published": True}, "Leave out either"),
    ],
)
def test_bad_options_are_refused(scenes, options, words):
    with pytest.raises(na.InputError, match=words):
        scenes.describe(**options)


def test_a_graph_without_attributes_is_refused():
    with pytest.raises(na.InputError, match="no attributes"):
        na.from_networkx(nx.complete_graph(4)).describe()


def test_a_graph_without_properties_is_described_by_its_neighbours_or_its_paths():
    plain = na.from_networkx(nx.lollipop_graph(10, 30)).describe()
    assert "--signatures" in plain.notes[0] and "paths=" in plain.communities[0].description

    network = nx.MultiDiGraph()
    for kind in ("metal", "pop", "young"):
        network.add_node(kind, label="Town")
        network.add_nodes_from(scene(kind), label="Person")
        network.add_edges_from(combinations(scene(kind), 2), type="KNOWS")
        network.add_edges_from(((person, kind) for person in scene(kind)), type="LIVES_IN")
    typed = na.from_networkx(network).describe()
    assert "--about Person" in typed.notes[0] and scene("pop") in members(typed)
