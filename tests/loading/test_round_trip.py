"""Random typed graphs with awkward values come back as they were written, or are refused."""

import random

import pytest

from neoanalytics.errors import InputError
from neoanalytics.loading import read_tables
from tests.loading.plain import graph, triples
from tests.loading.writers import DATABASES_AND_DUMPS, TIES_ONLY, WHOLE

WORDS = ["id", "ID", "NA", "null", "1.234", "007", "7", "source", "target", "name", "a,b", "Zoë"]
FORMS = WHOLE | DATABASES_AND_DUMPS
SEEDS = range(15)


def random_graph(seed, fewest=1):
    chance = random.Random(seed)

    def some(**values):
        return {name: value for name, value in values.items() if chance.random() < 0.7}

    keys = chance.sample(WORDS, chance.randint(2, 8))
    nodes = {
        key: (
            (chance.choice(["Person", "id", "NA"]),),
            some(
                word=chance.choice(WORDS),
                count=chance.randint(-5, 2_000),
                share=chance.choice([1.234, 0.5, 1e-7]),
            ),
        )
        for key in keys
    }
    ties = {
        (chance.choice(keys), chance.choice(["KNOWS", "likes"]), chance.choice(keys)): None
        for _ in range(chance.randint(fewest, fewest + 11))
    }
    return nodes, [(*tie, some(word=chance.choice(WORDS))) for tie in ties]


def read_back(write, files):
    return read_tables([write(name, content) for name, content in files.items()])


def in_order(ties):
    return sorted(ties, key=lambda tie: tie[:3])


@pytest.mark.parametrize("form", FORMS)
def test_whole_graphs(write, form):
    for seed in SEEDS:
        nodes, ties = random_graph(seed)
        found_nodes, found_ties = graph(read_back(write, FORMS[form]((nodes, ties))))
        if form in ("GML", "GEXF"):  # NetworkX writes each key as the node's name too
            assert all(values.pop("name") == key for key, (_, values) in found_nodes.items())
        assert (found_nodes, in_order(found_ties)) == (nodes, in_order(ties)), seed


@pytest.mark.parametrize("form", TIES_ONLY)
def test_ties(write, form):
    refused = 0
    for seed in SEEDS:
        written = random_graph(seed, 12)  # a row or two of triples also make a weighted edge list
        try:
            found = triples(read_back(write, TIES_ONLY[form](written)))
        except InputError:
            refused += 1
        else:
            assert sorted(found) == sorted(tie[:3] for tie in written[1]), seed
    # Only triples have no mark of their own, so that a first row may pass for a header.
    assert refused <= (len(SEEDS) // 2 if form == "triples" else 0)
