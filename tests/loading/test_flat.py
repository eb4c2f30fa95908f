"""One flat table: which columns name things, describe them, or are values of the row."""

import io
import random
import re
import shlex
from collections import Counter

import pandas as pd
import pytest

import neoanalytics as na
from neoanalytics.errors import InputError
from neoanalytics.loading import read_tables
from neoanalytics.loading.advice import keywords
from neoanalytics.loading.frames import tables_from_frames
from tests.loading.plain import graph, labels, nodes, relationships, triples

PEOPLE = [f"{a} {b}" for a in ("Ann", "Bo", "Cy", "Di") for b in ("Ek", "Li", "Oz")]
TOWNS = ["Oslo", "Ulm", "Bern", "Graz", "Riga"]
GOODS = ["Tea", "Rice", "Jam", "Saw", "Ale", "Oil", "Nut", "Fig", "Awl"]
ROWS = 60


def table(header, row, seed=0, count=ROWS):
    chance = random.Random(seed)
    lines = (",".join(map(str, row(chance, number))) for number in range(count))
    return "\n".join([header, *lines]) + "\n"


def day(chance):
    return f"2024-{chance.randint(1, 12):02}-{chance.randint(1, 28):02}"


def person(chance):
    at = chance.randrange(len(PEOPLE))
    return PEOPLE[at], TOWNS[at % 5]


def good(chance):
    at = chance.randrange(len(GOODS))
    return GOODS[at], ["Food", "Tools"][at % 2], at + 0.5


def move(chance, _):
    bands = chance.sample([f"{town} Brass" for town in TOWNS], 2)
    return *person(chance), *bands, chance.randint(1, 900), chance.choice([2019, 2021])


MOVES = "musician,home,from_band,to_band,fee,season"
SALES = table(
    "order_id,date,customer,customer_city,product,category,price,quantity,status",
    lambda c, n: (n, day(c), *person(c), *good(c), c.randint(1, 5), c.choice(["paid", "open"])),
)


def sizes(found):
    return Counter(labels(found).values())


def offered(found, flag):
    """The options of the first sentence in the notes that gives `flag`, as keywords."""
    words = re.search(rf"give ({flag} .*?)(\. [A-Z]|$)", "\n".join(found.notes), re.MULTILINE)
    return keywords(tuple(shlex.split(words[1])))


@pytest.mark.parametrize("seed", range(5))
def test_every_row_can_be_told_from_the_graph(tables, seed):
    text = table(MOVES, move, seed)
    found = tables(moves=text)
    known, ends = nodes(found), {(start, kind): end for start, kind, end in triples(found)}
    assert set(sizes(found)) == {"Move", "Musician", "Band"} and len(ends) == 3 * ROWS
    for number, line in enumerate(text.splitlines()[1:], 1):
        row = f"moves:{number}"
        who, start, end = (ends[row, kind] for kind in ("HAS_MUSICIAN", "FROM_BAND", "TO_BAND"))
        told = [who, known[who][1]["home"], start, end, *known[row][1].values()]
        assert ",".join(map(str, told)) == line


def test_the_plan_names_each_column_s_part(tables):
    assert tables(moves=table(MOVES, move)).plan[0].reading.split("; ") == [
        "60 nodes (Move), one for each row, with fee, season",
        "12 nodes (Musician) named by musician, with home",
        "5 nodes (Band) named by from_band and to_band",
        "Move –HAS_MUSICIAN→ Musician",
        "Move –FROM_BAND→ Band",
        "Move –TO_BAND→ Band",
    ]


def test_two_things_make_a_relationship_a_row(tables):
    def wire(chance, _):
        a, b = chance.sample(range(7001, 7012), 2)
        return day(chance), a, TOWNS[a % 5], b, TOWNS[b % 5], chance.randint(1, 900)

    found = tables(wires=table("date,to_account,to_bank,from_account,from_bank,amount", wire))
    _, a, _, b, _, _ = wire(random.Random(0), 0)
    assert triples(found)[0] == (str(b), "WIRES", str(a)) and len(found.start) == ROWS
    assert nodes(found)["7003"] == (("Account",), {"bank": "Graz"})
    assert set(found.relationship_properties) == {"date", "amount"}


def test_events_with_a_key_keep_it_and_their_price(tables):
    found = tables(sales=SALES)
    assert sizes(found) == {"Order": ROWS, "Customer": 12, "Product": 9}
    assert set(nodes(found)["7"][1]) == {"order_id", "date", "price", "quantity", "status"}
    assert nodes(found)["Rice"][1] == {"name": "Rice", "category": "Tools", "price": 1.5}
    assert nodes(found)["Ann Li"][1] == {"name": "Ann Li", "city": "Ulm"}
    assert sizes(tables({"id_column": "order_id"}, sales=SALES)) == {"Node": ROWS}


def test_events_with_a_date_of_their_own_need_no_known_names(tables):
    rows = table("id,guest,dish,date", lambda c, n: (n, c.choice(PEOPLE), c.choice(GOODS), day(c)))
    assert sizes(tables(meals=rows)) == {"Meal": ROWS, "Guest": 12, "Dish": 9}


def test_the_lines_of_an_order(tables):
    def line(chance, number):
        order = random.Random(number // 3)
        who, what = order.randrange(12), chance.randrange(9)
        customer = who, PEOPLE[who], TOWNS[who % 5]
        return number // 3, day(order), *customer, what, GOODS[what], chance.randint(1, 5)

    header = "Order ID,Order Date,Customer ID,Customer Name,City,Product ID,Product Name,Quantity"
    found = tables(orders=table(header, line))
    assert Counter(kind for _, kind, _ in triples(found)) == {"ORDERS": ROWS, "HAS_CUSTOMER": 20}
    assert nodes(found)["Customer:6"][1] == {"name": "Cy Ek", "city": "Ulm"}
    assert set(nodes(found)["Order:0"][1]) == {"order id", "date"}


def test_two_ids_keep_their_keys_and_gain_what_describes_them(tables):
    def rating(chance, _):
        film = chance.randrange(9)
        return chance.randrange(9), film, GOODS[film], chance.randint(1, 5)

    text = table("user_id,film_id,title,rating", rating)
    found, bare = tables(seen=text), tables(seen=re.sub(r",[A-Z]\w+|,title", "", text))
    assert relationships(found) == relationships(bare) and labels(found) == labels(bare)
    assert nodes(found)["Film:2"][1] == {"film_id": "2", "title": "Jam"}


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("id,name,town,likes", lambda c, n: (n, f"P {n}", c.choice(PEOPLE), c.choice(GOODS))),
        ("user_id,team,company,age", lambda c, n: (n, c.choice(TOWNS), c.choice(GOODS), n % 50)),
        ("id,town,likes,joined", lambda c, n: (n, c.choice(PEOPLE), c.choice(GOODS), day(c))),
    ],
)
def test_a_list_of_nodes_stays_one_and_gets_an_offer(tables, header, row):
    text = table(header, row)
    found = tables(members=text)
    assert (sizes(found), len(found.start)) == ({"Node": ROWS}, 0)
    assert len(tables(offered(found, "--thing-column"), members=text).start) == 2 * ROWS


def test_named_ends_stay_the_ends_unless_asked(tables):
    text = table("musician,home,from,to,fee,season", move)
    found = tables(moves=text)
    assert (sizes(found), len(found.start)) == ({"Node": 5}, ROWS)
    asked = tables(offered(found, "--thing-column"), moves=text)
    assert sizes(asked) == {"Move": ROWS, "Musician": 12, "Node": 5}


def test_options_overrule_the_plan(tables):
    text = table(MOVES, move)
    found = tables({"value_column": "musician"}, moves=text)
    assert sizes(found) == {"Band": 5} and "musician" in found.relationship_properties
    found = tables({"thing_column": ["6", "from_band=Group", "home=Town"]}, moves=text)
    assert sizes(found) == {"Move": ROWS, "Musician": 12, "Group": 5, "Season": 2, "Town": 5}
    assert ("Ann Li", "HAS_HOME", "Ulm") in triples(found)
    with pytest.raises(InputError, match="'coach', but no table has such a column"):
        tables({"thing_column": "coach"}, moves=text)
    with pytest.raises(InputError, match="cannot both"):
        tables({"thing_column": "fee", "value_column": "fee"}, moves=text)


def test_the_note_s_option_reverses_the_relationships(tables):
    text = "patient,doctor,cost\nAnn,Ek,1\nBo,Ek,2\nAnn,Li,3\n"
    found = tables(visits=text)
    assert triples(found)[0] == ("Ann", "VISITS", "Ek")
    assert triples(tables(offered(found, "--thing-column"), visits=text))[0][::2] == ("Ek", "Ann")


def test_a_slip_loses_nothing(tables):
    found = tables(moves=table(MOVES, move) + "Ann Li,Rome,Ulm Brass,Riga Brass,1,2019\n")
    assert nodes(found)["Ann Li"][1]["home"] == "Ulm"
    assert nodes(found)["moves:61"][1]["home"] == "Rome"
    assert "'Ann Li' has another 'home' on line 62" in " ".join(found.notes)


def test_a_row_without_one_of_its_two_things_is_kept(tables):
    found = tables(visits="patient,doctor,cost\nAnn,Ek,1\nBo,Ek,2\nAnn,NULL,3\n")
    assert sizes(found) == {"Visit": 3, "Patient": 2, "Doctor": 1} and len(found.start) == 5


def test_rows_that_list_their_own_superiors(tables):
    found = tables(staff="employee,manager,floor\nAnn,,1\nBo,Ann,2\nCy,Ann,2\nDi,Bo,3\n")
    assert triples(found)[2] == ("Di", "HAS_MANAGER", "Bo")
    assert nodes(found)["Ann"] == (("Employee",), {"employee": "Ann", "floor": 1})


def test_files_frames_and_workbooks_agree(tables, write):
    text = table(MOVES, move)
    lines, whole = text.splitlines(keepends=True), graph(tables(moves=text))
    assert graph(tables(moves="".join(lines[:9] + lines[:1] + lines[9:]))) == whole
    parts = tables(moves_1="".join(lines[:9]), moves_2="".join(lines[:1] + lines[9:]))
    assert repr(graph(parts)).replace("moves_1", "moves") == repr(whole)
    frame = pd.read_csv(io.StringIO(text))
    frame.to_excel("moves.xlsx", index=False)
    assert graph(read_tables("moves.xlsx")) == whole
    assert sizes(tables_from_frames(None, frame)) == {"Row": ROWS, "Musician": 12, "Band": 5}


def test_different_tables_share_their_things(tables):
    lessons = table("musician,teacher,date", lambda c, _: (person(c)[0], c.choice(GOODS), day(c)))
    found = tables(moves=table(MOVES, move), lessons=lessons)
    assert sizes(found) == {"Move": ROWS, "Musician": 12, "Band": 5, "Teacher": 9}


def test_appending_finds_the_things_that_are_there(tables):
    stored = set(nodes(tables(moves=table(MOVES, move))))
    later = table(MOVES, move, 1) + "Ed Yu,Rome,Ulm Brass,Riga Brass,1,2019\n"
    found = tables({"existing": stored}, moves_2=later)
    assert sizes(found) == {"Move": ROWS + 1, "Musician": 1} and len(found.start) == 3 * ROWS + 3


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("age,q1,q2", lambda c, _: (c.randint(20, 60), c.choice("abc"), c.choice("abc"))),
        ("pulse,upper,lower", lambda c, _: (c.randint(60, 99), c.randint(90, 130), 70)),
        ("when,position,fee", lambda c, _: (day(c), c.choice(GOODS), c.random())),
    ],
)
def test_a_table_of_measurements_gets_no_ends_and_no_advice(tables, header, row):
    with pytest.raises(InputError, match="no column of keys") as refusal:
        tables(results=table(header, row))
    assert "--" not in str(refusal.value)


def test_a_first_row_that_may_be_data_gives_no_labels(tables):
    with pytest.raises(InputError, match="--no-header"):
        tables(likes="ann,tea\nbo,rice\nbo,jam\ncy,rice\n")


def test_advice_that_would_fail_is_not_given(tables):
    with pytest.raises(InputError, match="--source-column who --target-column what"):
        tables(likes="who,what,n\nann,tea,1\nbo,jam,2\n")
    with pytest.raises(InputError, match="no column of keys") as refusal:
        tables(likes="who,what,n\nann,tea,1\nbo,,2\n")
    assert "--source-column" not in str(refusal.value)


def test_only_exact_copies_are_to_be_removed(read):
    for rows, removable in (("a,1\na,1\n", True), ("a,1\na,2\n", False)):
        with pytest.raises(InputError, match="duplicate") as refusal:
            read("id,n\n" + rows)
        assert ("Remove" in str(refusal.value)) == removable


def test_python_gets_keywords(write):
    with pytest.raises(InputError, match='source_column="who", target_column="what"') as refusal:
        na.from_files(write("likes.csv", "who,what,n\nann,tea,1\nbo,jam,2\n"))
    assert "--" not in str(refusal.value)
    with pytest.raises(InputError, match='date_order="dmy"'):
        na.from_files(write("days.csv", "id,day\na,01/02/2024\n"))
