"""SQLite databases: their declared keys, their values, and files that are damaged or in use."""

import gzip
import random
import shutil
import sqlite3
import zipfile
from contextlib import closing
from datetime import UTC, date, datetime
from pathlib import Path

import pytest

from neoanalytics.errors import InputError, LimitError
from neoanalytics.loading import read_tables
from tests.loading.plain import column, graph, labels, nodes, relationships, triples
from tests.support.data import dataset

SHOP = """
CREATE TABLE staff (badge TEXT PRIMARY KEY, name TEXT, boss TEXT REFERENCES Staff);
CREATE TABLE buyers (id INTEGER PRIMARY KEY, name TEXT, contact TEXT REFERENCES staff(BADGE));
CREATE TABLE goods (id INTEGER PRIMARY KEY, name TEXT, label TEXT, buyer_id INTEGER);
CREATE TABLE purchases (
    who INTEGER REFERENCES buyers, what INTEGER REFERENCES goods, price REAL,
    PRIMARY KEY (who, what)
);
CREATE VIEW dear AS SELECT * FROM purchases WHERE price > 2;
INSERT INTO staff VALUES ('007', 'Ann', NULL), ('NA', 'Bo', '007');
INSERT INTO buyers VALUES (1, 'Cy', 'NA'), (2, 'Di', NULL);
INSERT INTO goods VALUES (1, 'Tea', 'Green', 1), (2, 'Jam', 'Red', 1);
INSERT INTO purchases VALUES (1, 2, 2.5), (2, 1, 2);
"""
LINKED = """
CREATE TABLE a (id INTEGER PRIMARY KEY); INSERT INTO a VALUES (1), (2);
CREATE TABLE b (id INTEGER PRIMARY KEY); INSERT INTO b VALUES (1), (2);
"""


@pytest.fixture
def make(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def make(script, name="shop.db"):
        with closing(sqlite3.connect(name)) as connection:
            connection.executescript(f"PRAGMA synchronous = OFF; {script}")
        return name

    return make


def notes(tables):
    return "\n".join(tables.notes)


def test_declared_keys_make_the_graph_whatever_the_columns_are_called(make):
    tables = read_tables(make(SHOP))
    assert nodes(tables)["NA"] == (("Staff",), {"badge": "NA", "name": "Bo", "boss": "007"})
    assert nodes(tables)["Good:2"] == (
        ("Good",),
        {"name": "Jam", "label": "Red", "buyer_id": 1, "original_id": "2"},
    )
    assert sorted(relationships(tables)) == [
        ("Buyer:1", "HAS_CONTACT", "NA", {}),
        ("Buyer:1", "PURCHASES", "Good:2", {"price": 2.5}),
        ("Buyer:2", "PURCHASES", "Good:1", {"price": 2.0}),
        ("NA", "HAS_BOSS", "007", {}),
    ]
    assert "views were left out, as they only repeat tables: 'dear'" in notes(tables)
    assert "If it refers to Buyer, give --foreign-key goods.buyer_id=buyers" in notes(tables)


def test_options_overrule_the_declarations(make):
    stated = ["goods.buyer_id=buyers", "staff.boss=none"]
    tables = read_tables(make(SHOP), foreign_key=stated, source_column="what", target_column="who")
    assert sorted(triples(tables)) == [
        ("Buyer:1", "HAS_CONTACT", "NA"),
        ("Good:1", "HAS_BUYER", "Buyer:1"),
        ("Good:1", "PURCHASES", "Buyer:2"),
        ("Good:2", "HAS_BUYER", "Buyer:1"),
        ("Good:2", "PURCHASES", "Buyer:1"),
    ]


def test_composite_keys_are_followed_whole_and_in_the_order_declared(make):
    script = """
    CREATE TABLE towns (name, land, PRIMARY KEY (land, name)) WITHOUT ROWID;
    CREATE TABLE trips (
        code TEXT PRIMARY KEY, from_town, from_land, to_land, to_town,
        FOREIGN KEY (from_town, from_land) REFERENCES towns (name, land),
        FOREIGN KEY (to_land, to_town) REFERENCES towns
    );
    CREATE TABLE inns (name, town, land, FOREIGN KEY (land, town) REFERENCES towns);
    INSERT INTO towns VALUES ('Perth', 'AU'), ('Perth', 'GB');
    INSERT INTO trips VALUES ('t', 'Perth', 'GB', 'AU', 'Perth'), ('u', 'Perth', NULL, NULL, NULL);
    INSERT INTO inns VALUES ('Swan', 'Perth', 'AU');
    """
    tables = read_tables(make(script))
    assert nodes(tables)["GB:Perth"] == (("Town",), {"name": "Perth", "land": "GB"})
    assert sorted(triples(tables)) == [
        ("inns:1", "HAS_TOWN", "AU:Perth"),
        ("t", "FROM", "GB:Perth"),
        ("t", "TO", "AU:Perth"),
    ]
    assert not tables.notes


def test_keys_that_would_read_alike_stay_apart(make):
    script = """
    CREATE TABLE pairs (x, y, size, PRIMARY KEY (x, y));
    CREATE TABLE uses (id TEXT PRIMARY KEY, x, y, FOREIGN KEY (x, y) REFERENCES pairs);
    INSERT INTO pairs VALUES ('a:b', 'c', 1), ('a', 'b:c', 2);
    INSERT INTO uses VALUES ('u', 'a', 'b:c');
    """
    tables = read_tables(make(script))
    [(_, _, end)] = triples(tables)
    assert nodes(tables)[end][1]["size"] == 2


def test_a_foreign_key_matches_as_it_does_in_sql(make):
    script = """
    CREATE TABLE users (id INTEGER PRIMARY KEY, login COLLATE NOCASE UNIQUE, token BLOB UNIQUE);
    CREATE TABLE posts (
        slug TEXT PRIMARY KEY, author REFERENCES users (login), editor TEXT REFERENCES users,
        signer REFERENCES users (token)
    );
    INSERT INTO users VALUES (7, 'Ann', x'00ff'), (8, '7', x'01');
    INSERT INTO posts VALUES ('p', 'ANN', '08', x'00ff'), ('q', '7', '', NULL), ('r', '8', 9, NULL);
    """
    tables = read_tables(make(script))
    assert sorted(triples(tables)) == [
        ("p", "HAS_AUTHOR", "7"),
        ("p", "HAS_EDITOR", "8"),
        ("p", "HAS_SIGNER", "7"),
        ("q", "HAS_AUTHOR", "8"),
    ]
    assert "'author' names no User in 1 row, as with '8' on row 3" in notes(tables)
    assert "'editor' names no User in 1 row, as with '9' on row 3" in notes(tables)


@pytest.mark.parametrize(
    ("columns", "row", "joins"),
    [
        ("x REFERENCES a, y REFERENCES b, n", "1, 2, 3", True),
        ("x REFERENCES a, y REFERENCES b, day, PRIMARY KEY (x, y, day)", "1, 2, 3", True),
        ("id PRIMARY KEY, x REFERENCES a, y REFERENCES b", "5, 1, 2", True),
        ("id PRIMARY KEY, x REFERENCES a, y REFERENCES b, title", "5, 1, 2, 'T'", False),
        ("x PRIMARY KEY REFERENCES a, y REFERENCES b", "1, 2", False),
        ("x REFERENCES a, y REFERENCES b", "1, NULL", False),
        ("x REFERENCES a, y REFERENCES b, z REFERENCES b", "1, 2, 1", False),
    ],
)
def test_a_table_is_relationships_if_it_only_joins_two_rows(make, columns, row, joins):
    tables = read_tables(
        make(f"{LINKED} CREATE TABLE ties ({columns}); INSERT INTO ties VALUES ({row})")
    )
    assert (triples(tables) == [("A:1", "TIES", "B:2")]) == joins
    assert ("Tie" in labels(tables).values()) != joins


def test_a_join_within_one_table_points_as_its_roles_say_and_notes_orphans(make):
    script = """CREATE TABLE follows (followee_id REFERENCES a, follower_id REFERENCES a);
    INSERT INTO follows VALUES (1, 2), (9, 1)"""
    tables = read_tables(make(LINKED + script))
    assert triples(tables) == [("A:2", "FOLLOWS", "A:1")]
    assert "names no A in 1 row, as with '9' on row 2. Those rows were left out." in notes(tables)


def test_tables_with_like_names_stay_apart_and_what_has_no_rows_gets_a_note(make):
    script = """
    CREATE TABLE sales_1 (id INTEGER PRIMARY KEY AUTOINCREMENT, gone REFERENCES nowhere);
    CREATE TABLE sales_2 (id INTEGER PRIMARY KEY REFERENCES sales_1);
    CREATE TABLE later (x); CREATE VIRTUAL TABLE words USING fts5(body);
    INSERT INTO sales_1 VALUES (1, 4); INSERT INTO sales_2 VALUES (1);
    INSERT INTO words VALUES ('w');
    """
    tables = read_tables(make(script))
    assert labels(tables) == {"sales_1:1": "sales_1", "sales_2:1": "sales_2"}
    assert triples(tables) == [("sales_2:1", "HAS_SALE", "sales_1:1")]
    for name in ("'later'", "'words'", "'nowhere' is missing"):
        assert name in notes(tables)


def test_without_foreign_keys_the_links_are_worked_out(make):
    script = """
    CREATE TABLE books (name TEXT, isbn TEXT PRIMARY KEY, author_id INTEGER);
    CREATE TABLE authors (id INTEGER PRIMARY KEY, name TEXT);
    CREATE TABLE settings (value, other);
    INSERT INTO books VALUES ('Emma', 'x1', 5); INSERT INTO authors VALUES (5, 'Austen');
    INSERT INTO settings VALUES (1.5, 'on'), (1.5, 'on');
    """
    tables = read_tables(make(script))
    assert triples(tables) == [("x1", "HAS_AUTHOR", "5")]
    assert sorted(labels(tables).values()) == ["Author", "Book", "Setting", "Setting"]
    script = """CREATE TABLE edges (id INTEGER PRIMARY KEY, source, target);
    INSERT INTO edges VALUES (1, 'a', 'b')"""
    assert triples(read_tables(make(script, "edges.db"))) == [("a", "LINKED", "b")]


@pytest.mark.parametrize(
    ("declared", "written", "expected"),
    [
        ("TEXT", "'007', '1.50', 'NULL', ' a;b '", ["007", "1.50", "NULL", " a;b "]),
        ("TEXT", "'2024-01-31', 'true'", ["2024-01-31", "true"]),
        ("INTEGER", "9007199254740993, '', NULL", [9007199254740993, None, None]),
        ("NUMERIC", "1, 0.30000000000000004", [1.0, 0.30000000000000004]),
        ("", "9007199254740993, 0.5", ["9007199254740993", "0.5"]),
        ("INTEGER", "1, 'many'", ["1", "many"]),
        ("", "x'ff', 'a'", [None, "a"]),
        ("BOOLEAN", "0, 1, NULL", [False, True, None]),
        ("BOOLEAN", "0, 2", [0, 2]),
        ("DATE", "'2024-01-31', ''", [date(2024, 1, 31), None]),
        ("DATETIME", "'2024-01-31 09:30:00.5'", [datetime(2024, 1, 31, 9, 30, 0, 500000)]),
        ("TIMESTAMP", "'2024-01-31T09:30:00+01:00'", [datetime(2024, 1, 31, 8, 30, tzinfo=UTC)]),
        ("DATE", "'2024-01-31', '01/02/2024'", ["2024-01-31", "01/02/2024"]),
        ("DATETIME", "1700000000", [1700000000]),
        ("TEXT", "CAST(x'4dfc6c6c6572' AS TEXT), 'é'", ["Müller", "é"]),
    ],
)
def test_values_keep_their_types(make, declared, written, expected):
    rows = "), (".join(written.split(", "))
    script = (
        f"CREATE TABLE t (id INTEGER PRIMARY KEY, v {declared}); INSERT INTO t (v) VALUES ({rows})"
    )
    found = column(read_tables(make(script)), "v")
    assert [(type(value), value) for value in found] == [(type(v), v) for v in expected]


@pytest.mark.parametrize(
    "odd", [None, 0.1 + 0.2, 1e300, float("inf"), "", "word", b"\xff\xfe", 2**63 - 1, 'a"\\\n\0é']
)
def test_a_long_table_reads_as_its_rows_do(make, odd):
    """Long tables are fetched by column, and one without a rowid never is."""
    chance = random.Random(0)
    rows = [
        (n, chance.randrange(99), f"2024-01-{n % 9 + 1:02}", chance.randrange(-999, 999) / 100)
        for n in range(4100)
    ]
    rows[3001] = (3001, odd, odd, odd)
    found = []
    for name, kind in (("a.db", ""), ("b.db", "WITHOUT ROWID")):
        make(
            f"CREATE TABLE t (id INTEGER PRIMARY KEY, n, s, x) {kind}; CREATE INDEX i ON t (x)",
            name,
        )
        with closing(sqlite3.connect(name)) as connection, connection:
            connection.executemany("INSERT INTO t VALUES (?, ?, ?, ?)", rows)
        found.append(nodes(read_tables(name)))
    assert found[0] == found[1]
    for key, *values in rows[::500]:
        stored = found[0][str(key)][1].values()
        assert all(own in (value, str(value)) for own, value in zip(stored, values, strict=True))


def test_names_stay_text(make):
    script = """
    CREATE TABLE "a""; DROP TABLE b; --" ("k""`" PRIMARY KEY, "n:int", ":LABEL", "~id");
    CREATE TABLE b (id PRIMARY KEY, "x y" REFERENCES "a""; DROP TABLE b; --");
    INSERT INTO "a""; DROP TABLE b; --" VALUES ('k', 'one', 'L', 'i');
    INSERT INTO b VALUES ('b', 'k');
    """
    tables = read_tables(make(script, "what? #1 100%.db"))
    assert nodes(tables)["k"][1] == {'k"`': "k", "n:int": "one", ":LABEL": "L", "~id": "i"}
    assert triples(tables) == [("b", "HAS_X_Y", "k")]


@pytest.mark.parametrize("mode", ["DELETE", "WAL"])
def test_it_is_read_wherever_it_lies_and_nothing_is_written(make, mode):
    Path("own").mkdir()
    path = Path(make(f"PRAGMA journal_mode = {mode}; {SHOP}", "own/shop.sqlite"))
    data = path.read_bytes()
    Path("shop.gz").write_bytes(gzip.compress(data))
    with zipfile.ZipFile("shop.zip", "w") as archive:
        archive.writestr("shop.sqlite", data)
        archive.writestr("README", "A shop")
    expected = graph(read_tables(make(SHOP)))
    for source in (path, "own", "shop.gz", "shop.zip"):
        assert graph(read_tables(source)) == expected
    assert list(Path("own").iterdir()) == [path] and path.read_bytes() == data


def test_what_is_committed_to_the_log_is_read_and_what_is_not_committed_is_not(make):
    with closing(sqlite3.connect(make(f"PRAGMA journal_mode = WAL; {SHOP}"))) as writer:
        writer.executescript("INSERT INTO staff VALUES ('new', 'Ed', NULL)")
        writer.execute("INSERT INTO staff VALUES ('open', 'Flo', NULL)")
        keys = read_tables("shop.db").keys.to_pylist()
        with zipfile.ZipFile("shop.zip", "w") as archive:
            archive.write("shop.db")
            archive.write("shop.db-wal")
    assert "new" in keys and "open" not in keys
    with pytest.raises(InputError, match="packed while it was in use"):
        read_tables("shop.zip")


def test_a_locked_file_and_one_left_in_mid_change_are_refused(make, monkeypatch):
    monkeypatch.setattr("neoanalytics.loading.sqlite.source._SECONDS_WAITED", 0)
    with closing(sqlite3.connect(make(SHOP))) as writer:
        writer.execute("PRAGMA cache_size = 1")
        writer.execute("BEGIN EXCLUSIVE")
        writer.executemany("INSERT INTO goods (name) VALUES (?)", [["x" * 3000]] * 50)
        with pytest.raises(InputError, match=r"shop\.db is locked by a program"):
            read_tables("shop.db")
        for part in ("", "-journal"):
            shutil.copy(f"shop.db{part}", f"copy.db{part}")
    with pytest.raises(InputError, match="a change that was broken off"):
        read_tables("copy.db")


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[:60],
        lambda data: data[:-1],
        lambda data: data[:-4096],
        lambda data: data[:4096] + bytes(4096) + data[8192:],
        lambda data: data[:4100] + b"\1" + data[4101:],  # the first table counts one row less
        lambda data: data.replace(b"CREATE TABLE goods", b"CREATE \xffABLE goods"),
        lambda data: random.Random(0).randbytes(len(data)),
    ],
)
def test_a_damaged_file_is_refused(make, damage):
    path = Path(make(SHOP))
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match=r"shop\.db .*damaged.* copy it again"):
        read_tables(path)


def test_a_database_without_rows_or_past_the_limit_is_refused(make, monkeypatch):
    with pytest.raises(InputError, match="no table with rows"):
        read_tables(make("CREATE TABLE t (x); CREATE VIEW v AS SELECT 1"))
    monkeypatch.setenv("NEOANALYTICS_MAX_MEMORY", "1MB")
    script = "CREATE TABLE t (id, big AS (hex(zeroblob(400000)))); INSERT INTO t VALUES (1)"
    with pytest.raises(LimitError):
        read_tables(make(script, "big.db"))


def test_an_id_that_names_no_table_is_offered_every_table_that_has_its_values(folder):
    tables = folder(
        sizes="size_id,name\n1,S\n2,M",
        agents="agent_id,name\n1,Ann\n2,Bo\n3,Cy",
        depots="depot_id,name\n7,North",
        clients="client_id,name,size_id,helper_id\n11,Di,1,2\n12,Ed,2,2\n13,Flo,2,1",
    )
    assert (
        "in each of Agent, Size. If it refers to one, say which, as with --foreign-key "
        "clients.helper_id=agents or --foreign-key clients.helper_id=sizes"
    ) in notes(tables)


def test_chinook_needs_no_option():
    tables = read_tables(dataset("chinook") / "chinook.sqlite")
    found = nodes(tables)
    assert (len(found), len(tables.start)) == (6892, 24529)
    assert ("Customer:1", "HAS_SUPPORT_REP", "Employee:3") in triples(tables)
    lines = [values for own, values in found.values() if own == ("InvoiceLine",)]
    assert sum(line["UnitPrice"] * line["Quantity"] for line in lines) == pytest.approx(2328.60)
