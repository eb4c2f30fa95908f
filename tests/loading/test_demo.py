from neoanalytics.loading.demo import demo_tables
from tests.loading.plain import nodes, relationships

FAMILY = {"SPOUSE_OF", "SIBLING_OF", "PARENT_OF"}


def test_the_demo_is_consistent():
    people, links = nodes(demo_tables()), relationships(demo_tables())
    assert len(people) == len(demo_tables().keys) > 400
    assert len({link[:3] for link in links}) == len(links)
    for start, kind, end, values in links:
        (start_labels, first), (end_labels, second) = people[start], people[end]
        assert start_labels[0] == ("Movie" if kind == "REMAKE_OF" else "Person")
        assert end_labels[0] == ("Person" if kind in FAMILY else "Movie")
        assert first.get("born", 0) < second.get("year", 3000)
        assert kind != "REMAKE_OF" or first["year"] > second["year"]
        assert ("topics" in values) == (kind == "ACTED_IN")


def test_meg_ryan_has_a_brother_in_law_and_remakes():
    links = {link[:3] for link in relationships(demo_tables())}
    assert links >= {
        ("meg-ryan", "SPOUSE_OF", "dennis-quaid"),
        ("dennis-quaid", "SIBLING_OF", "randy-quaid"),
        ("meg-ryan", "ACTED_IN", "youve-got-mail-1998"),
        ("youve-got-mail-1998", "REMAKE_OF", "the-shop-around-the-corner-1940"),
    }
