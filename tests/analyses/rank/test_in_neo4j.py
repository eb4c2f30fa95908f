"""`rank`, event times and `query` on a real Neo4j."""

from datetime import date

import pytest

import neoanalytics as na
from neoanalytics.graph.lens import Lens
from neoanalytics.model.measuring import Measuring
from neoanalytics.store.measures import every_owner, seconds_of
from neoanalytics.store.proofs import Seen
from tests.support.findings import assert_proved
from tests.support.shop import shop


@pytest.fixture
def stored(_hold, connected):
    _hold("a shop with measures", lambda: connected.load(shop()))
    return connected


def test_a_database_answers_as_memory_does(stored, cypher):
    assert stored.schema().model["measures"] == shop().schema().model["measures"]
    for options in ({}, {"by": "c3", "where": "country=Peru"}):
        result, expected = stored.rank(**options), shop().rank(**options)
        assert result.headlines == expected.headlines
        assert_proved(result, cypher)


def test_cypher_gives_the_same_event_times(stored):
    on = Measuring.of(stored._source, Lens())
    seen = Seen.of(on.graph)
    assert {owner.name for owner in on.known.times} == {"Order", "PLACED", "HOLDS", "JUDGED"}
    for owner, time in on.known.times.items():
        query = f"{every_owner(seen, owner)} RETURN {seconds_of(seen, owner, time)} AS at"
        assert sorted(stored.query(query)["at"]) == sorted(on.seconds(owner, time))


def test_a_query_gives_a_frame_of_plain_values(stored):
    text = "MATCH (f:Firm {name: $text}) RETURN f, date('2020-02-03') AS day, $n + 1 AS more"
    ((firm, day, more),) = stored.query(text, text="Fir Books", n=1).itertuples(index=False)
    assert (firm["country"], day, more) == ("Chad", date(2020, 2, 3), 2)
    assert list(stored.query(text, text="Nobody", n=1)) == ["f", "day", "more"]
    with pytest.raises(na.InputError, match=r"cannot run this query.*text"):
        stored.query(text)
    with pytest.raises(na.InputError, match="parameter cannot be sent"):
        stored.query("RETURN $it", it=object())


@pytest.mark.parametrize(
    "text",
    [
        "CREATE (:Extra)",
        "MATCH (n) DETACH DELETE n",
        "MATCH (n:Firm) CALL (n) { SET n.seen = true } IN TRANSACTIONS",
        "CREATE INDEX FOR (n:Firm) ON (n.country)",
        "CREATE USER extra SET PASSWORD 'never-created'",
        "CALL db.createLabel('Extra')",
    ],
)
def test_a_query_that_writes_is_refused(stored, text):
    before = stored._connection.state()
    with pytest.raises(na.InputError, match="only reads"):
        stored.query(text)
    assert stored._connection.state() == before


def test_a_written_ranking_is_drawn_in_its_order(stored, cypher):
    result = stored.rank(about="Firm")
    run = stored.write(result)
    drawn = cypher(run.query)
    assert [row["value"] for row in drawn] == [row.value for row in result.rows]
    assert stored.rank(about="Firm", by="sum(Firm.na_rank)").rows[0].value == result.rows[0].value
    with pytest.raises(na.InputError, match="no node gets a value"):
        stored.write(stored.rank(group="country"))
