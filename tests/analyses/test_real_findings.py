"""Every finding of every command is true of each real graph."""

import pytest

import neoanalytics as na
from neoanalytics.analyses.listing import ANALYSES
from tests.support.data import dataset
from tests.support.findings import faults_of

_BOTH = ("nodes.csv*", "relationships.csv*")
FILES = {
    "chinook": ("*.sqlite",),
    "northwind": ("tables",),
    **dict.fromkeys(("hospital", "high-school", "bitcoin-otc", "movielens-small"), ("*.gz",)),
    **dict.fromkeys(("umls", "kinship"), ("train.txt",)),
    "febrl": ("people.csv.gz",),
    "amazon-google": ("products.csv.gz",),
    **dict.fromkeys(("neo4j-movies", "disney", "asoiaf", "citeseer", "lastfm", "acm"), _BOTH),
    **dict.fromkeys(("air-routes", "facebook", "uci-movies", "freebase-films", "pole"), _BOTH),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", FILES)
def test_with_no_options_but_the_nodes_to_ask_about(name, db, cypher):
    files = [file for pattern in FILES[name] for file in sorted(dataset(name).glob(pattern))]
    db.load(*files, replace=True)
    subject = next(iter(db.schema().model["subjects"]), None)
    best = [node.id for node in db.centrality("degree", label=subject, top=4).nodes]
    faults, proved = [], 0
    for command, declared in ANALYSES.items():
        given = {own: best if own == "exemplar" else best[0] for own in declared.needs[:1]}
        try:
            result = getattr(db, command)(**given)
        except na.InputError:  # such as `changes` on a graph without times
            continue
        faults += (f"{command}: {fault}" for fault in faults_of(result, cypher))
        proved += any(finding.figures for finding in result.findings)
    assert not faults, "\n".join(faults)
    assert proved > (len(ANALYSES) / 2 if db.schema().relationships else 1)
