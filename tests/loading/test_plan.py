"""What each table is, decided from its names, its values and the other tables."""

import shlex

import pytest

from neoanalytics.errors import InputError
from neoanalytics.loading import read_tables
from tests.loading.plain import column, graph, labels, nodes, pairs, relationships, triples

USERS, BOOKS = "id,name\n1,Ann\n2,Bo\n3,Cy\n", "id,title\n1,Emma\n2,Kim\n3,Nana\n"


@pytest.mark.parametrize(
    ("text", "keys", "links"),
    [
        ("shop_id,name,state\ns1,A,TX\n\ns2,B,ID\ns3,C,NY\n", ["s1", "s2", "s3"], 0),
        ("from,to,n\nTX,NY,1\nID,TX,2\n", ["TX", "ID", "NY"], 2),
        ("ego self\nself id\nid mind\n", ["ego", "self", "id", "mind"], 3),
        ("well,source\nsource,target\ntarget,aim\n", ["well", "source", "target", "aim"], 3),
        ("Saved by,Ann\n\nid,x\na,1\nb,2\n", ["a", "b"], 0),
        ("Saved by,Ann\nsource,target\na,b\n", ["a", "b"], 1),
        ("id,word\n1,id\n2,ego\n", ["1", "2"], 0),
        ("#friends list\n5 6\n6 7\n", ["5", "6", "7"], 2),
        ("# from to\n5 6\n# more\n6 7\n", ["5", "6", "7"], 2),
        ("# id pairs\n5 6\n6 7\n", ["5", "6", "7"], 2),
        ("% source target weight\n5 6 1\n", ["5", "6"], 1),
    ],
)
def test_only_a_header_is_the_header(read, text, keys, links):
    tables = read(text)
    assert (list(nodes(tables)), len(tables.start)) == (keys, links)


def test_a_table_with_an_id_and_ends_goes_by_its_values(read):
    people = "id,name\n1,Ann\n2,Bo\n"
    assert pairs(read(people, "id,from,to,label\ne1,2,1,x\n")) == [("2", "1")]
    assert pairs(read("id,from,to,label\ne1,a,b,x\ne2,b,c,x\n")) == [("a", "b"), ("b", "c")]
    for text in ("id,start,end\nx,2020-01-01,2020-01-05\n", "id,label,from,to\nx,King,1509,1547\n"):
        assert list(nodes(read(text))) == ["x"]


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("paris\tin\tfrance\nfrance\tin\teurope\n", ("paris", "in", "france")),
        ("01 _part 02\n02 _part 03\n", ("01", "_part", "02")),
        ("ann\tSAW\tdawn\nbo\tMADE\tnoon\nbo\tSAW\tdawn\n", ("ann", "SAW", "dawn")),
        ("head,relation,tail\na,r,b\n", ("a", "r", "b")),
        ("<a> <p> <b> .\n<b> <p> <c> .\n", ("<a>", "<p>", "<b>")),
        ("a b knows\nb c likes\n", ("a", "knows", "b")),
    ],
)
def test_triples(read, text, first):
    assert triples(read(text))[0] == first


def test_tables_that_count_from_one_hold_different_nodes(tables):
    found = tables(users=USERS, books=BOOKS, loans="book_id,user_id,days\n1,1,7\n3,1,2\n")
    assert nodes(found)["User:1"] == (("User",), {"name": "Ann", "original_id": "1"})
    assert relationships(found)[1] == ("Book:3", "LOANS", "User:1", {"days": 2})
    assert [step.reading for step in found.plan] == [
        "3 nodes (User) keyed by id",
        "3 nodes (Book) keyed by id",
        "2 relationships (LOANS), book_id (Book) → user_id (User)",
    ]


def test_only_keys_that_collide_get_a_prefix(tables):
    found = tables(users=USERS, books=BOOKS, shops="id,city\nx,Ulm\n")
    assert {"User:1", "Book:1", "x"} <= set(nodes(found))


def test_parts_of_one_table_share_their_keys(tables):
    with pytest.raises(InputError, match="duplicate"):
        tables(users_1=USERS, users_2=USERS)
    with pytest.raises(InputError, match="LABEL=FILE"):
        tables(people="id,name\nann,Ann\n", ages="id,age\nann,3\n")
    assert len(read_tables(["A=people.csv", "B=ages.csv"]).keys) == 2


def test_an_id_column_without_a_table_is_a_kind_of_node(tables):
    found = tables(books=BOOKS, loans="reader_id,book_id\n1,1\n2,1\n")
    assert triples(found) == [("Reader:1", "LOANS", "Book:1"), ("Reader:2", "LOANS", "Book:1")]
    assert nodes(found)["Reader:2"] == (("Reader",), {"reader_id": "2"})
    assert pairs(tables(loans="DAYS,READERID,BOOKID\n7,1,1\n")) == [("Reader:1", "Book:1")]
    named = {"source_column": "reader_id", "target_column": "book_id"}
    assert len(tables(named, loans="reader_id,book_id\n1,2\n2,1\n").keys) == 4


def test_two_roles_of_one_kind_stay_one_kind(tables):
    friends = tables(users=USERS, knows="user_id,friend_id\n1,2\n")
    assert (triples(friends), set(labels(friends).values())) == ([("1", "LINKED", "2")], {"Node"})
    assert len(tables(knows="follower_id,followee_id\n1,2\n2,1\n").keys) == 2
    everyone = "".join(f"{a},{b}\n" for a in "123" for b in "123" if a != b) * 2
    assert len(tables(users=USERS, knows="user_id,pal_id\n" + everyone).keys) == 3


def test_ends_may_be_any_unique_column(tables):
    found = tables(books=BOOKS, sequels="source,target\nEmma,Nana\n")
    assert triples(found) == [("1", "LINKED", "3")]
    found = tables(users=USERS, books=BOOKS, read="source,target\nBo,Emma\n")
    assert triples(found) == [("User:2", "READ", "Book:1")]
    found = tables(ports="code,name\nULM,Ulm\nOSL,Oslo\n", routes="from,to\nULM,OSL\n")
    assert pairs(found) == [("ULM", "OSL")]
    with pytest.raises(InputError, match="line 3: the target 'Nano'"):
        tables(books=BOOKS, sequels="source,target\nEmma,Nana\nKim,Nano\nKim,Emma\n")


def test_the_table_s_name_may_say_which_end_is_which(tables):
    found = tables(users=USERS, books=BOOKS, book_users="source,target\n1,2\n")
    assert pairs(found) == [("Book:1", "User:2")]


def test_appending_finds_the_stored_spaces(tables):
    stored = {"existing": {"User:1", "Book:1", "Book:2"}}
    found = tables(stored, users="id,name\n2,Bo\n", loans="user_id,book_id\n2,1\n1,2\n")
    assert (list(nodes(found)), pairs(found)) == (
        ["User:2"],
        [("User:2", "Book:1"), ("User:1", "Book:2")],
    )


def test_appending_does_not_take_numbers_for_the_stored_ones(tables):
    stored, loans = {"existing": {"1", "2"}}, "reader_id,book_id\n1,1\n2,1\n"
    with pytest.raises(InputError, match="the one that you mean") as refusal:
        tables(stored, loans=loans)
    offers = map(as_keywords, str(refusal.value).splitlines()[1:])
    assert [pairs(tables(stored | offer, loans=loans))[1] for offer in offers] == [
        ("Reader:2", "1"),
        ("2", "Book:1"),
        ("2", "1"),
    ]


def test_konect_s_two_sides_and_directions(read):
    assert pairs(read("% bip unweighted\n% 2 2 1\n1 1\n2 1\n")) == [
        ("Left:1", "Right:1"),
        ("Left:2", "Right:1"),
    ]
    assert read("% sym unweighted\n1 2\n").symmetric == ("LINKED",)
    assert read("% asym unweighted\n1 2\n").symmetric == ()
    assert read("# Undirected graph: x.txt\n# FromNodeId\tToNodeId\n1\t2\n").symmetric == (
        "LINKED",
    )


def test_as_many_labels_as_nodes_are_names(read):
    gephi = read("Id,Label,timeset\n0,Ann,\n1,Bo,\n2,Ann,\n")
    assert (column(gephi, "name"), gephi.label_sets) == (["Ann", "Bo", "Ann"], (("Node",),))
    rows = "".join(f"{n},n{n},Item {n % 38}\n" for n in range(40))
    assert nodes(read("id,name,label\n" + rows))["1"][1] == {"name": "n1", "label": "Item 1"}
    assert len(read("id,name,label\n" + rows, label_column="label").label_sets) == 38


def as_keywords(line):
    """The options at the end of a line of a message, as the reader's keywords."""
    words = shlex.split(line[line.index("--") :])
    flags = [word for word in words if word.startswith("--")]
    values = [word for word in words if word not in flags] or [True]
    if "--foreign-key" in flags:
        return {"foreign_key": values}
    return {flag[2:].replace("-", "_"): value for flag, value in zip(flags, values, strict=True)}


@pytest.mark.parametrize(
    "texts",
    [
        {"words": "id lock\nlock key\nkey id\n"},
        {"facts": "a b c\nd e f\n"},
        {"rows": "id,label,from,to\nx,y,a,b\n"},
        {"users": USERS, "likes": "user_id,song_id\n1,2\n2,3\n"},
        {"users": USERS, "books": BOOKS, "likes": "source,target\n1,2\n"},
        {"my users": USERS, "books": BOOKS, "likes": "book_id,target,source\n1,Emma,1\n"},
    ],
)
def test_each_option_of_a_refusal_picks_another_reading(tables, texts):
    with pytest.raises(InputError, match="the one that you mean") as refusal:
        tables(**texts)
    offers = str(refusal.value).splitlines()[1:]
    readings = {repr(graph(tables(as_keywords(offer), **texts))) for offer in offers}
    assert len(readings) == len(offers) > 1
