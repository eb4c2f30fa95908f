"""Folders of tables with foreign keys."""

from collections import Counter

import pytest

from neoanalytics.errors import InputError
from neoanalytics.loading import read_tables
from tests.loading.plain import labels, nodes, relationships, triples
from tests.support.data import dataset

CLIENTS = "id,name,area\n1,Ann,NULL\n2,Bo,north\n"
GOODS = "id,name\n1,Tea\n2,Rice\n"


def test_a_label_a_table_and_a_type_a_foreign_key(folder):
    found = folder(
        clients=CLIENTS,
        goods=GOODS,
        sales="id,client_id,sort_good\n1,2,1\n2,NULL,2\n",
        sale_lines="id,sale_id,good_id,amount\n1,1,2,5\n2,1,1,3\n",
    )
    assert Counter(labels(found).values()) == {"Client": 2, "Good": 2, "Sale": 2}
    assert relationships(found) == [
        ("Sale:1", "SALE_LINES", "Good:2", {"id": 1, "amount": 5}),
        ("Sale:1", "SALE_LINES", "Good:1", {"id": 2, "amount": 3}),
        ("Sale:1", "HAS_CLIENT", "Client:2", {}),
    ]
    assert "area" not in nodes(found)["Client:1"][1]


def test_named_files_read_as_their_folder_does(tables, folder):
    texts = {"clients": "client_id,name\nc1,Ann\n", "sales": "sale_id,client_id\ns1,c1\n"}
    for found in (tables(**texts), folder(**texts)):
        assert (labels(found), triples(found)) == (
            {"c1": "Client", "s1": "Sale"},
            [("s1", "HAS_CLIENT", "c1")],
        )


def test_beside_a_list_of_relationships_a_key_stays_a_property(tables):
    found = tables(
        clients="id\nc1\n", sales="id,client_id\ns1,c1\n", links="source,target\ns1,c1\n"
    )
    assert (set(labels(found).values()), triples(found)) == ({"Node"}, [("s1", "LINKED", "c1")])


def test_a_table_may_refer_to_itself(tables):
    staff = "id,name,manager_id,floor\n1,Ann,,2\n2,Bo,1,1\n"
    assert triples(tables(staff=staff)) == [("2", "HAS_MANAGER", "1")]
    assert triples(tables(staff=staff.replace("Bo,1", "Bo,1.0"))) == [("2", "HAS_MANAGER", "1")]
    assert triples(tables({"foreign_key": "staff.manager_id=none"}, staff=staff)) == []


def test_keys_that_are_codes_are_found_by_their_values(folder):
    found = folder(
        ports="code,city\nULM,Ulm\nOSL,Oslo\n",
        ships="ship_id,home\n1,OSL\n2,ULM\n3,OSL\n",
    )
    assert triples(found)[0] == ("1", "HAS_HOME", "OSL")


def test_a_table_that_joins_three_becomes_nodes(folder):
    found = folder(
        clients=CLIENTS, goods=GOODS, shops=GOODS, sales="client_id,good_id,shop_id,n\n1,2,1,9\n"
    )
    assert nodes(found)["sales:1"][0] == ("Sale",)
    assert [end for *_, end in triples(found)] == ["Client:1", "Good:2", "Shop:1"]


def test_a_table_of_further_ids_is_no_join(tables):
    found = tables(goods=GOODS, barcodes="good_id,ean_id,upc_id\n1,7,8\n2,9,6\n")
    assert triples(found) == [("barcodes:1", "HAS_GOOD", "1"), ("barcodes:2", "HAS_GOOD", "2")]


def test_an_id_that_names_no_table_is_pointed_out(folder):
    texts = {"clients": CLIENTS, "notes": "id,text,author_id\n7,a,1\n8,b,1\n"}
    assert "give --foreign-key notes.author_id=clients" in " ".join(folder(**texts).notes)
    found = folder({"foreign_key": "notes.author_id=clients"}, **texts)
    assert triples(found)[0] == ("7", "HAS_AUTHOR", "1")
    for wrong in ("notes.writer=clients", "notes.author_id=people"):
        with pytest.raises(InputError, match="--foreign-key"):
            folder({"foreign_key": wrong}, **texts)


def test_a_foreign_key_that_names_no_row_is_reported(folder):
    found = folder(clients=CLIENTS, sales="id,client_id\n1,1\n2,2\n3,9\n")
    assert len(found.start) == 2 and "'9' on line 4" in " ".join(found.notes)
    with pytest.raises(InputError, match=r"visits\.csv, line 4: the source '9'"):
        folder(visits="client_id,sale_id\n1,1\n2,1\n9,1\n")


def test_northwind():
    found = read_tables(dataset("northwind") / "tables")
    orders = Counter(end for _, kind, end in triples(found) if kind == "HAS_CUSTOMER")
    assert orders.most_common(1) == [("SAVEA", 31)]
    assert nodes(found)["SAVEA"][1]["companyName"] == "Save-a-lot Markets"
    # 3 foreign keys an order, 2 a product, 1 a territory, 8 superiors, and two join tables.
    assert len(found.start) == 3 * 830 + 2 * 77 + 53 + 8 + 2155 + 49
