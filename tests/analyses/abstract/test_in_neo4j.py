"""`profile` and `abstract` on a real Neo4j, against its own pattern matching."""

from collections import Counter

import pytest

from tests.support import multigraphs as slow
from tests.support.neo4j_browser import follow

ONE_STEP = """
MATCH (a {id: $key})-[r]->() RETURN [type(r)] AS steps
UNION ALL MATCH (a {id: $key})<-[r]-() RETURN ['~' + type(r)] AS steps
"""
ARROWS = {"": "-[%s]->", "~": "<-[%s]-"}
TWO_STEPS = " UNION ALL ".join(
    f"MATCH (a {{id: $key}}){ARROWS[x] % 'r'}(){ARROWS[y] % 's'}() "
    f"RETURN ['{x}' + type(r), '{y}' + type(s)] AS steps"
    for x in ARROWS
    for y in ARROWS
)


def counts(profile):
    return {found.sequence: found.count for found in profile.sequences}


@pytest.mark.parametrize("seed", range(3))
def test_profiles_equal_match_at_two_steps_and_enumeration_beyond(db, cypher, seed):
    labels, triples = slow.random_multigraph(seed, count=9)
    slow.create(cypher, labels, triples)
    for node in range(len(labels)):
        rows = cypher(f"{ONE_STEP} UNION ALL {TWO_STEPS}", key=slow.key(node))
        assert counts(db.profile(slow.key(node))) == Counter(tuple(row["steps"]) for row in rows)
    for node, steps in [(0, 3), (1, 3), (0, 4)]:
        for local in (False, True):
            profile = db.profile(slow.key(node), steps=steps, local=local)
            assert counts(profile) == slow.profile(triples, node, steps)


@pytest.mark.parametrize(("steps", "symmetric"), [(2, None), (3, slow.TYPES[1]), (4, None)])
def test_each_views_query_returns_exactly_its_relationships(db, cypher, steps, symmetric):
    slow.create(cypher, *slow.random_multigraph(steps, count=8))
    options = {"steps": steps, "symmetric": symmetric, "keep": 0.3 / steps**2, "weighting": "walk"}
    result = db.abstract(slow.key(0), **options)
    for view in result.views.values():
        drawn = {tie for row in cypher(view.cypher) for tie in row["p"].relationships}
        triples = [(tie.start_node["id"], tie.type, tie.end_node["id"]) for tie in drawn]
        assert sorted(triples) == sorted(view.relationships)
        assert set(view.nodes) == {key for a, _, b in triples for key in (a, b)}
    for name, view in db.abstract(slow.key(0), local=True, **options).views.items():
        assert view.relationships == result.views[name].relationships
        assert view.sequences[0].rank is None


def test_the_link_draws_the_view_in_neo4j_browser(demo, cli, server, page):
    arguments = ["abstract", "--ego", "Meg Ryan", "--view", "relative-frequency"]
    (view,) = cli(*arguments, "--format", "json").json()["views"].values()
    link = cli(*arguments).stdout.partition("Open in Neo4j Browser: ")[2].split()[0]

    assert follow(page, link, server.password).count() == len(view["nodes"]) > 1
    page.errors.clear()  # Browser's own scripts complain about the requests that were blocked


@pytest.mark.parametrize(
    ("arguments", "field", "property"),
    [
        (["abstract", "--ego", "Meg Ryan"], "views", "na_abstraction"),
        (["profile", "--ego", "Meg Ryan"], "sequences", "na_profile_counts"),
        (["profile", "--like", "Meg Ryan"], "nodes", "na_alike"),
        (["centrality", "--measure", "all"], "measures", "na_centrality_similarity"),
        (["roles", "--label", "Actor"], "roles", "na_role"),
    ],
)
def test_write_back_reaches_the_ego(demo, cli, cypher, arguments, field, property):
    assert cli(*arguments, "--write", "--format", "json").json()[field]
    (run,) = demo.runs().runs
    assert cypher(run.query)
    (row,) = cypher("MATCH (n {name: 'Meg Ryan'}) RETURN n[$key] AS value", key=property)
    assert row["value"] is not None


def test_the_written_membership_is_that_of_the_views(demo, cypher):
    result = demo.abstract("Meg Ryan")
    demo.write(result)
    for name, view in result.views.items():
        rows = cypher("MATCH (n) WHERE $name IN n.na_abstraction RETURN n.id AS id", name=name)
        assert sorted(row["id"] for row in rows) == list(view.nodes)


def test_unknown_and_ambiguous_names(db, cypher, cli):
    cypher("CREATE (:A {id: 'a', name: 'Sabrina'})-[:T]->(:B {id: 'b', name: 'Sabrina'})")
    for local in ([], ["--local"]):
        ambiguous = cli("abstract", "--ego", "sabrína", *local)
        assert ambiguous.exit_code == 2
        assert "a  Sabrina  :A" in ambiguous.stderr and "b  Sabrina  :B" in ambiguous.stderr
        unknown = cli("abstract", "--ego", "Sabrian", *local)
        assert unknown.exit_code == 2 and "Did you mean 'Sabrina'?" in unknown.stderr


def test_the_known_values_of_uci_movies(load_dataset):
    db = load_dataset("uci-movies")
    assert len(db.profiles().columns) == 731
    found = {s.text: (s.count, s.total, s.rank) for s in db.profile("Meg Ryan").sequences}
    assert len(found) == 21
    assert found["ACTED_IN,~ACTED_IN"] == (103, 302_844, 463)
    assert found["SPOUSE_OF,SIBLING_OF"] == (1, 15, 3)
    assert found["ACTED_IN,REMAKE_OF"] == (7, 5_429, 18)

    relative = db.abstract("Meg Ryan").views["relative-frequency"]
    assert {"SPOUSE_OF,SIBLING_OF", "ACTED_IN,REMAKE_OF"} <= {s.text for s in relative.sequences}
    assert "randy-quaid" in relative.nodes

    for measure, score in [("contribution", 20.3028), ("diversity", 96)]:
        leader = db.centrality(measure, label="Person").nodes[0]
        assert (leader.name, round(leader.score, 4)) == ("Alfred Hitchcock", score)

    for count in (None, 8):
        roles = db.roles("Actor", count=count).roles
        leading = {role.sequences[0][0].strip("~") for role in roles}
        assert "DIRECTED" in leading and leading & {"SPOUSE_OF", "SIBLING_OF", "PARENT_OF"}


def test_the_known_values_of_neo4j_movies(load_dataset):
    db = load_dataset("neo4j-movies")
    assert len(db.profiles().columns) == 59
    found = {s.text: (s.count, s.total, s.rank) for s in db.profile("Meg Ryan").sequences}
    assert len(found) == 5 and found["ACTED_IN,~ACTED_IN"] == (20, 768, 4)
    leader = db.centrality(label="Person").nodes[0]
    assert (leader.name, round(leader.score, 4)) == ("Jessica Thompson", 7.1279)
    leaders = db.centrality("diversity", label="Person", top=2).nodes
    assert [(node.name.split()[1], node.score) for node in leaders] == [("Wachowski", 16)] * 2
