"""The soak's checks pass what the manual allows, and find each kind of damage."""

import pytest

from benchmarks.soak_checks import (
    AFTER,
    BEFORE,
    MARKED,
    DamageError,
    check_load,
    check_runs,
    read_contents,
)
from tests.store.load.faults import write_chain


@pytest.fixture
def damaged(driver):
    """`damaged(query)` is what the database would hold after the query."""

    def contents(query="RETURN 1"):
        with driver.session() as session, session.begin_transaction() as tx:
            tx.run(query).consume()
            found = read_contents(lambda text: tx.run(text).data())
            tx.rollback()
        return found

    return contents


def test_damage_to_a_load_is_found(db, damaged, tmp_path):
    db.load(*write_chain(tmp_path, "old", 3))
    before = damaged()
    db.load(*write_chain(tmp_path, "new", 3), append=True)
    after = damaged()

    def check(found, in_batches=True):
        return check_load(found, before, [after.graph], in_batches=in_batches)

    cut, mark = "MATCH (n {id: 'new2'}) DETACH DELETE n", " CREATE (:NA_Load)"
    assert [check(found) for found in (before, after, damaged(cut + mark))] == [
        BEFORE,
        AFTER,
        MARKED,
    ]
    for query, complaint in [
        (cut, "nothing marks it"),
        ("MATCH (n {id: 'new2'}) SET n.place = 7", "nothing marks it"),
        ("CREATE (:Thing {id: 'new0', place: 0})" + mark, "rows twice"),
        (cut.replace("new", "old") + mark, "lost rows"),
    ]:
        with pytest.raises(DamageError, match=complaint):
            check(damaged(query))
    with pytest.raises(DamageError, match="whole or nothing"):
        check(damaged(cut + mark), in_batches=False)


def test_damage_to_a_run_is_found(db, damaged, tmp_path):
    db.load(*write_chain(tmp_path, "n", 3))
    db.write(db.centrality(measure="degree"), name="other")
    before = damaged()
    db.write(db.centrality(measure="degree"), name="mine")
    after = damaged()

    def check(found):
        return check_runs(found, before, "mine", [after.written["mine"]])

    run = "MATCH (run:NA_Run {name: 'mine'}), (n {id: 'n1'}) "
    part = run + "SET n = {id: 'n1', place: 1}"
    lose = run + "FOREACH (name IN run.properties | REMOVE n[name])"
    marked = damaged(lose + " SET run.status = 'unfinished'")
    assert [check(found) for found in (before, after, marked)] == [BEFORE, AFTER, MARKED]
    for query, complaint in [
        (lose, "not whole"),
        (part, "run other has changed"),
        (run + "DELETE run", "no run owns"),
        (run + "CREATE (:NA_Community {run: 'gone'})", "no run owns"),
        (run + "SET n.place = 7", "graph has changed"),
    ]:
        with pytest.raises(DamageError, match=complaint):
            check(damaged(query))
