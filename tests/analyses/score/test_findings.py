"""What `score`, `anomalies` and `circles` say: true figures, said once, and noise called noise."""

import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import neoanalytics as na
from benchmarks.amen import projected
from benchmarks.amen_chance import findings, held_out_shares, true_groups, with_shuffled_attributes
from benchmarks.amen_planting import average_precision, noise, planted_circles
from neoanalytics.analyses.score.method.chance import grow
from neoanalytics.analyses.score.method.likeness import Likeness
from neoanalytics.methods.groups.arrays import GraphArrays
from neoanalytics.methods.groups.parts import Part, Parts
from neoanalytics.methods.projection.parts import HeldSurroundings
from tests.analyses.score.obvious import CO_STARS, analysed
from tests.support.data import dataset


def towns(seed, strangers=()):
    """30 towns of 10 people, who share a town, an age and words. `strangers` have another's."""
    random = np.random.default_rng(seed)
    graph = nx.planted_partition_graph(30, 10, 0.6, 0.004, seed=seed)
    for node in graph:
        home = int(random.integers(10, 30)) if node in strangers else node // 10
        words = [f"w{home * 6 + at}" for at in range(6) if random.random() < 0.6]
        graph.nodes[node].clear()
        graph.nodes[node].update(
            town=f"t{home}", age=20 + 2 * home + random.normal(), words=words, locale="en"
        )
        if node % 20 == 19:
            graph.nodes[node]["locale"] = "fr"
    return graph


BLOCKS = {f"b{at}": range(10 * at, 10 * at + 10) for at in range(30)}


@pytest.mark.parametrize("shape", [{"degree": 4}, {"degree": 30}, {"hubs": True}], ids=str)
def test_noise_is_called_noise(shape):
    claims = np.array([findings(noise(seed, size=150, **shape)) for seed in range(100, 106)])
    assert not claims[:, :2].any()
    graph = noise(100, size=150, **shape)
    egonets = graph.score(ego=[str(node) for node in range(150)])
    assert np.mean([bool(each and each.significant) for each in egonets.chance]) <= 0.05
    whole = graph.project()
    for result in (graph.anomalies(), graph.circles(whole.nodes.keys[whole.degrees.argmax()])):
        assert result.headlines[0].startswith("Nothing beyond chance")


def test_noise_is_called_noise_around_every_ego():
    result = noise(0, size=60, degree=8).circles(all=True)
    assert [each[:21] for each in result.headlines] == ["Nothing beyond chance"]
    assert result.circles


def test_structure_is_not_called_noise():
    assert findings(planted_circles(4, 100)[0]) == [True] * 3


def test_a_real_community_beats_random_connected_groups_and_those_do_not():
    source = towns(0)
    graph = analysed(source)
    whole = graph.project()
    component = whole.nodes.find_all(max(nx.connected_components(source), key=len))
    grown = [grow(GraphArrays.of(whole), component, 10, 500 + at) for at in range(60)]
    groups = {at: list(map(int, whole.nodes.keys_at(group))) for at, group in enumerate(grown)}
    assert all(nx.is_connected(source.subgraph(g)) and len(set(g)) == 10 for g in groups.values())
    real, control = (
        np.mean([each.significant for each in graph.score(communities=given).chance])
        for given in (BLOCKS, groups)
    )
    assert real > 0.5 > 0.15 > control


def test_score_explains_by_what_is_rare_elsewhere():
    result = analysed(towns(0)).score(communities={"home": range(10)})
    [found] = result.to_dict()["communities"]
    assert found["traits"][0] == {"attribute": "town=t0", "share": 1, "elsewhere": 0}
    assert "locale=en" in found["focus"]
    assert "locale" not in " ".join(result.headlines)
    assert f"{found['chance']['groups']} random connected groups" in result.headlines[0]
    by_town = analysed(towns(0)).score(by="town").communities
    assert not any("town" in trait.attribute for each in by_town for trait in each.traits)


def test_the_headline_counts_the_verdicts_of_the_table():
    """One real group among four was once called nothing beyond chance."""
    scattered = {f"s{at}": range(10 + at, 300, 29) for at in range(3)}
    result = analysed(towns(0)).score(communities={"home": range(10), **scattered})
    assert [each.significant for each in result.chance] == [True, False, False, False]
    assert result.headlines[0].startswith("Of 4 communities, 1 stands out")
    assert "is a real community" in result.headlines[1]
    assert "beyond chance" not in " ".join(result.headlines)
    table = result.blocks()[0]
    verdicts = [row[list(table.columns).index("Verdict")] for row in table.rows]
    assert verdicts == ["real community", *["does not stand out"] * 3]


def test_a_clique_whose_ties_lead_out_is_real_by_its_density():
    source = nx.random_regular_graph(4, 300, seed=0)
    source.add_edges_from(nx.complete_graph(5).edges)
    source.add_edges_from((node % 5, node) for node in range(10, 40))
    result = analysed(source).score(communities={"five": range(5)})
    [chance] = result.chance
    assert (chance.leads, chance.grounds, chance.significant) == (False, ("density",), True)
    assert "is a real community: 100% of its pairs are linked" in result.headlines[0]


def test_describe_gives_a_group_the_verdict_of_score():
    graph = analysed(towns(0))
    described = graph.describe(top=5, candidates=20)
    real = [each for each in described.communities if each.significant]
    scored = graph.score(communities={each.id: each.members for each in real})
    assert real and [described._chances[each.id] for each in real] == list(scored.chance)


def test_only_a_group_beyond_chance_is_called_unusual():
    for seed in range(5):
        plain = analysed(towns(seed)).anomalies(communities=BLOCKS)
        assert plain.significant and plain.communities[0].combined > 0
        assert [each.kind for each in plain.findings] == ["none_unusual", "ranked_group"]
    source = towns(0)
    source.add_edges_from((node % 10, node) for node in range(20, 300, 5))
    result = analysed(source).anomalies(communities=BLOCKS, top=0)
    assert [each.id for each in result.communities if each.unusual] == ["b0"]
    assert result.headlines[0].startswith("The community b0 (10 nodes) is unusual. Leaky")
    by_density = analysed(source).anomalies(communities=BLOCKS, rank="density")
    assert not any(each.news or "unusual" in each.text for each in by_density.findings)


@pytest.mark.parametrize(("command", "kind"), [("anomalies", "unusual_group"), ("describe", None)])
def test_a_bare_command_leads_with_the_best_subject_and_lists_the_whole_graph(command, kind):
    run = getattr(na.demo(), command)
    bare, about, whole = run(), run(about="Person"), run(top=0)
    lead, best = bare.findings[0], about.findings[0]
    assert best.text in lead.text and lead.kind == (kind or best.kind) != "advice"
    assert (lead.figures, lead.nodes) == (best.figures, best.nodes)
    assert lead.command == f"neoanalytics {command} --about Person"
    assert whole.findings[0].kind == "advice" and "about" not in bare.parameters
    assert bare.communities[0].members == whole.communities[0].members


def test_a_large_graph_is_explained_from_a_part(demo, monkeypatch):
    monkeypatch.setattr("neoanalytics.analyses.score.request._SMALL_GRAPH", 0)
    for ego, options in [("Val Kilmer", CO_STARS), ("Alfred Hitchcock", {})]:
        part, whole = (graph.score(ego=ego, **options) for graph in (demo, na.demo()))
        assert part.communities[0].traits == whole.communities[0].traits != ()
        assert part.chance == (None,) != whole.chance


def test_traits_hold_for_unseen_members_of_facebook_circles():
    dataset("facebook")
    graph = projected("facebook")
    groups = true_groups(graph)
    gaps = {name: row[-1] for name, row in held_out_shares(graph, groups, 9).items()}
    control = held_out_shares(with_shuffled_attributes(graph, 9), groups, 9)["Traits"][-1]
    assert gaps.pop("Traits") > 0.25 > max(*gaps.values(), control)


def test_members_with_a_strangers_attributes_are_found_and_named():
    strangers = {node for block in (0, 2, 4) for node in range(10 * block, 10 * block + 3)}
    result = analysed(towns(1, strangers)).anomalies(communities=BLOCKS, top=0)
    damaged = np.array([each.id in ("b0", "b2", "b4") for each in result.communities])
    control = np.random.default_rng(0).permutation(30)
    assert average_precision(np.arange(30), damaged) > 0.9 > average_precision(control, damaged)
    worst = result.communities[0]
    assert set(map(int, worst.unlike)) == strangers & set(BLOCKS[worst.id])
    assert worst.reason.startswith("Unalike: 3 of its 10 members")


def test_fits_are_the_same_from_a_part_and_equal_their_definition():
    graph = analysed(towns(2)).project()
    keys, some = list(graph.nodes.keys), list(graph.nodes.keys[:7])
    model, reader = Likeness.learn(Part(graph), keys), Parts(HeldSurroundings(graph))
    part = reader.around(some, 1)
    fits = Likeness.learn(reader, keys).fits(part.graph, part.indices(some))[part.indices(some)]
    assert fits.tolist() == model.fits(graph)[:7].tolist()
    for node, fit in enumerate(fits):
        othis = graph.neighbours(node)
        features = model.features.of(graph, np.full(len(othis), node), othis)
        odds = np.nansum((features - model.centre) * model.weights)
        assert fit == pytest.approx(odds / len(othis) ** 0.7)
    assert set(model.properties) == {"town", "age", "words"}


def test_one_clique_is_one_row():
    source = towns(3)
    clique = range(300, 310)
    source.add_edges_from([*nx.complete_graph(clique).edges, (300, 0)])
    for at, node in enumerate(clique):
        source.nodes[node].update(source.nodes[30 * at])
    graph = analysed(source)
    assert {int(each.id) for each in graph.anomalies(top=0).communities[:10]} == set(clique)
    first, *othis = graph.anomalies(top=5).communities
    assert {int(key) for key in (first.id, *first.similar)} == set(clique)
    assert [each.rank > 10 for each in othis] == [True] * 4


def test_every_reason_agrees_with_its_figures():
    seen = set()
    for each in na.demo().anomalies(top=0, **CO_STARS).communities:
        if found := re.search(r"Leaky: (\d+)% .*? where (\d+)%", each.reason):
            outward = each.cut / (each.cut + 2 * each.edges)
            assert int(found[1]) == round(100 * outward) > int(found[2])
        if found := re.search(
            r"Sparse: its (\d+) neighbours have (\w+) .*? have (\d+)", each.reason
        ):
            ties = each.edges - int(found[1])
            assert found[2] == str(ties or "no") and ties < int(found[3])
        if found := re.search(r"Unalike: (\d+) of .*? where (\d+)%", each.reason):
            assert int(found[1]) == len(each.unlike) > each.size * int(found[2]) / 100
        assert each.reason.startswith("Nothing") == (each.combined == 0)
        seen.add(each.reason.partition(":")[0])
    assert seen == {"Leaky", "Sparse", "Unalike", "Nothing stands out"}


def test_a_ranking_that_ties_says_so():
    graph = analysed(nx.ring_of_cliques(8, 5))
    assert "The first 16 tie on density" in graph.anomalies(rank="density").headlines[0]
    assert "All 12 tie" in analysed(nx.cycle_graph(12)).anomalies().headlines[1]


def test_egonets_are_compared_within_their_type():
    """Each of five regions is linked to six whole towns, which is no oddity for a region."""
    source = towns(4)
    people = pd.DataFrame({"id": list(source), "label": "Person"})
    regions = pd.DataFrame({"id": range(300, 305), "label": "Region"})
    edges = [*source.edges, *((node, 300 + node // 60) for node in source)]
    graph = na.from_frames(
        pd.concat([people, regions]), pd.DataFrame(edges, columns=["source", "target"])
    )
    assert {each.label for each in graph.anomalies(top=5).communities} == {"Person"}


def test_an_ego_among_unlinked_films_gets_the_circles_of_its_own_kind():
    result = na.demo().circles("Meg Ryan")
    about = result.parameters["about"]
    assert any(f"--about {about}" in note for note in result.notes)
    assert result.circles == na.demo().circles("Meg Ryan", about=about).circles
    assert any(circle.significant for circle in result.circles)
    assert "about" not in na.demo().circles("Meg Ryan", relationship="ACTED_IN").parameters


def test_a_trait_counts_only_the_nodes_whose_type_has_its_property():
    result, graph = na.demo().score(ego="Alfred Hitchcock"), na.demo().project()
    [trait] = (t for t in result.communities[0].traits if t.attribute.startswith("year"))
    films, has = graph.nodes.with_label("Movie"), trait.holders(graph.attributes)
    his = np.isin(graph.nodes.keys, result.communities[0].members)
    assert trait.share == pytest.approx(has[films & his].mean())
    assert trait.elsewhere == pytest.approx(has[films & ~his].mean())
    assert "100% of its movies" in result.headlines[-1]


def test_circles_are_explained_by_traits_and_keep_their_focus():
    result = na.demo().circles("Meg Ryan", **CO_STARS)
    graph = na.demo().project(**CO_STARS)
    assert result.to_dict()["egos"][0]["label"] == graph.nodes.label_of(
        graph.nodes.find("Meg Ryan")
    )
    marked = [circle for circle in result.circles if circle.traits]
    assert len(marked) >= 4 and all(circle.focus and circle.significant for circle in marked)
    for circle in marked:
        friends = graph.nodes.find_all(set(circle.members) - {circle.ego})
        has = circle.traits[0].holders(graph.attributes)
        shares = has[friends].mean(), np.delete(has, friends).mean()
        assert (circle.traits[0].share, circle.traits[0].elsewhere) == pytest.approx(shares)
        assert circle.ties == graph.adjacency[friends][:, friends].nnz // 2
    assert any("Tom Cruise" in each and "Action" in each for each in result.headlines)
