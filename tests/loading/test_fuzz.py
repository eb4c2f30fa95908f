"""Damaged files give a consistent graph or an `InputError`, and both CSV readers agree."""

import csv
import io
import random
import unicodedata

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from neoanalytics.errors import InputError
from neoanalytics.loading import delimited, read_columns
from tests.loading.plain import column, graph
from tests.support.hostile import hostile_text

SEEDS = [
    b"id:ID(A),name,:LABEL,n:int,x:float[],d:date,t:datetime,l:localtime,b:boolean\n"
    b'a,"Zo\xc3\xab, ""Z""",P;Q,1,0.5;2,2020-01-31,2020-01-31T10:00+01:00,10:00,true\nb,,,,,,,,\n',
    b"Title\n\nID;Name;Score;Seen\n1;Ann;1.234,5;14/03/2021 2:05 PM\n2;Bo;NA;5 Jan 2020\n",
    b":START_ID(A),:END_ID(B),:TYPE,w\n1,2,X,1e3\n2,1,Y,-4\n",
    b"# edges\n1 2 {'weight': 1}\n2 3 {}\n",
    b"1,2,0.5\n2,3,1\n",
    b"community,node\n1,a\n",
    b'<graphml><key id="k" for="node" attr.name="n" attr.type="int"><default>1</default></key>'
    b'<graph><node id="a" labels=":P"><data key="k">2</data></node>'
    b'<edge source="a" target="a"/></graph></graphml>',
]
PIECES = [
    *(bytes([byte]) for byte in b',;\t "\\\n\r:{}[]()#.-+/09e<>&\0\xe9\xff'),
    *b":ID :LABEL :TYPE :END_ID :int :date[] id source label name".split(),
    *b"0000 9999 NaN inf sep= \xff\xfe".split(),
    *map(str.encode, "\xa0\u2028٣²İ\u0301\x1c\x85"),
]
OPTIONS = [{}, {}, {"no_header": True}, {"array_delimiter": ";"}, {"date_order": "ymd"}]


def mutated(seed):
    generator = random.Random(seed)
    data = bytearray(generator.choice(SEEDS))
    for _ in range(generator.randint(1, 4)):
        place = generator.randrange(len(data) + 1)
        cut = generator.choice([0, 0, 1, 1, 4, 30])
        data[place : place + cut] = generator.choice([b"", *PIECES])
    return bytes(data), generator.choice(OPTIONS)


def outcome(read, data, **options):
    try:
        tables = read(data, **options)
    except InputError as error:
        assert "a.csv" in str(error)
        return None
    found = graph(tables)
    assert len(found[0]) == len(tables.keys)
    assert all(found[0]) and all(tables.types) and all(map(all, tables.label_sets))
    return found


def check(read, monkeypatch, data, options):
    fast = outcome(read, data, **options)
    with monkeypatch.context() as patch:
        patch.setattr(delimited, "_by_arrow", lambda *_: None)
        assert outcome(read, data, **options) == fast
    try:
        assert all(read_columns("a.csv", ["community", "node"])["node"])
    except InputError as error:
        assert "a.csv" in str(error)


def test_mutated_files(read, monkeypatch):
    for seed in range(80):
        check(read, monkeypatch, *mutated(seed))


@settings(
    max_examples=40,
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.lists(hostile_text, min_size=1, max_size=4), st.sampled_from(",;\t"))
def test_what_the_csv_module_writes_is_read_back(read, texts, delimiter):
    texts = [unicodedata.normalize("NFC", f"<{text}>") for text in texts]
    writer = csv.writer(buffer := io.StringIO(), delimiter=delimiter)
    writer.writerows([("id", "name"), *enumerate(texts)])
    assert column(read(buffer.getvalue()), "name") == texts
