"""Every finding of every command is true of random multigraphs, by its own query in Neo4j."""

import pytest

from neoanalytics.analyses.listing import ANALYSES
from neoanalytics.web.overlap import overlap
from tests.support import untidy
from tests.support.findings import assert_proved

_LENSES, _EVERY = len(untidy.LENSES), 3


def calls(command, people):
    ego, ties = people[0], {"label": "Person", "relationship": ["KNOWS", "MET"]}
    shoppers = {"via": "BOUGHT,~BOUGHT", "attribute_via": "BOUGHT.kind"}
    projections = [{}, {"about": "Person"}, {"about": "Item"}, ties, shoppers]
    return {
        "abstract": [{"ego": own} for own in (*people[:2], "Item 2", "Alone")]
        + [{"ego": ego, "local": True}, {"ego": ego, "steps": 3, "symmetric": "KNOWS"}],
        "profile": [{"ego": ego}, {"ego": people[1], "weighting": "walk"}, {"like": ego}],
        "centrality": [
            {},
            {"measure": "all"},
            {"measure": "pagerank", "about": "Person"},
            {"measure": "degree", "weight": "stars"},
            {"measure": "degree", "weight": "mean(stars)"},
            {"measure": "degree", "weight": "sum(Item.price)", "label": "Person"},
            {"measure": "degree", "weight": "fee", "label": "Member"},
            {"label": "Person", "symmetric": ["KNOWS", "MET"]},
        ],
        "roles": [
            {},
            {"about": "Item", "count": 3},
            {"count": 4, "scaling": "size"},
            {"count": 1},
            {"about": "Member", "count": 1},
            {"count": 3, "scaling": "size", "symmetric": "KNOWS"},
        ],
        "outliers": [{}, {"about": "Member"}],
        "changes": [
            {},
            {"by": "count(KNOWS)", "period": "quarter"},
            {"by": "max(stars)", "ego": people[1]},
            {"by": "sum(stars)", "about": "Shop"},
        ],
        "rank": [
            {},
            {"about": "Person", "by": "sum(price)"},
            {"about": "Person", "by": "count(Person)", "via": "KNOWS,MET", "ascending": True},
            {"about": "Member", "by": "mean(stars)", "group": "city"},
            {"about": "Person", "by": "count(KNOWS)"},
            {"about": "Item", "by": "max(age)"},
            {"about": "Person", "by": "count(Person)", "group": "age"},
            {"by": "sum(stars * stars)", "group": "kind"},
            {"about": "Item", "by": "min(price)", "ascending": True},
        ],
        "communities": [
            *projections,
            {"weight": "stars"},
            {"weight": "sum(stars)"},
            {"weight": "sum(Item.price)", "via": "BOUGHT,~BOUGHT"},
        ],
        "score": [
            {"by": "city", **ties},
            *({"ego": people, **own} for own in (ties, shoppers)),
            {"ego": ego, "relationship": "MET"},  # with no lens, a part of people alone is read
            {"ego": ego},
            {"by": "city", "about": "Person"},
            {"ego": people, "weight": "count(KNOWS)"},
        ],
        "anomalies": [*projections, {"by": "city", **ties}]
        + [{"rank": rank, "top": 1, **ties} for rank in ("normality", "flake-odf", "link-error")],
        "circles": [{"ego": own} for own in (ego, "Alone")]
        + [{"ego": ego, **ties}, {"all": True, **shoppers}],
        "focus": [{"exemplar": people, **own} for own in ({}, {"about": "Person"}, ties)]
        + [
            {"exemplar": people, "local": True},
            {"weights": "joined,age", **ties},
            {"exemplar": [f"Item {place}" for place in (2, 6, 10, 14)], "keep_exemplars": True},
        ],
        "describe": [{"candidates": 20, **own} for own in ({}, {"about": "Person"}, ties)]
        + [{}, {"query": "age > 30 AND NOT tags=tag1", "rounds": 0, **ties}],
        "summarize": [{"sweeps": 3, **own} for own in projections],
        "influence": [
            {"simulations": 50, **own}
            for own in (
                {},
                {"about": "Person", "direction": "stored"},
                {"topics": "topics", "mix": [0, 1]},
                {"about": "Person", "largest_component": True},
                {"topics": "topics", "probability": 0.1, "direction": "both", "budget": 2},
                {"relationship": ["KNOWS", "BOUGHT"], "direction": "stored"},
            )
        ],
    }.get(command, [{}])


_SLOW = [pytest.param(seed, marks=pytest.mark.slow) for seed in range(_LENSES, 4 * _LENSES)]
_people = {}


@pytest.fixture(scope="module", params=[*range(_LENSES), *_SLOW])
def seed(request):
    return request.param


@pytest.fixture
def people(_hold, cypher, seed):
    _hold(f"untidy {seed}", lambda: _people.update({seed: untidy.create(cypher, seed)}))
    return _people[seed]


@pytest.mark.parametrize("command", ANALYSES)
def test_every_number_is_proved(command, seed, people, connected, cypher):
    """Planning a query takes Neo4j long, so a lens meets some of the calls. Slow seeds try all."""
    lens = untidy.LENSES[seed % _LENSES]
    lens = {
        name: value for name, value in lens.items() if name in ANALYSES[command].options.declared()
    }
    every = calls(command, people)
    chosen = every if seed >= _LENSES else every[seed % len(every) :: _EVERY]
    results = [getattr(connected, command)(**own | lens) for own in chosen]
    for result in results:
        assert_proved(result, cypher)
    assert any(finding.figures for result in results for finding in result.findings)


def test_so_is_the_sentence_on_who_shares_most(seed, people, connected, cypher):
    result = overlap(connected._source, "Item 2", **untidy.LENSES[seed % _LENSES])
    assert result.findings[0].figures
    assert_proved(result, cypher)
