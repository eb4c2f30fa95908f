import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import sparse

from neoanalytics import InputError, LimitError
from neoanalytics.analyses.describe.method.parser import parse, spell
from neoanalytics.graph.attributes import Attributes
from neoanalytics.query.expression import And, Condition, Matcher, Or, joined, negated
from tests.support.hostile import hostile_text

HOLDERS = {
    "tags=metal": [0, 1],
    "tags=pop": [1, 2],
    "tags=hip hop": [3],
    "tags=80's": [0],
    "state=OR": [2],
    "active=true": [0, 3],
}
ATTRIBUTES = Attributes.of(
    ["price", *HOLDERS],
    np.array([[5.0], [12.5], [20.0], [np.nan]]),
    sparse.csr_array([[node in nodes for nodes in HOLDERS.values()] for node in range(4)]),
)


def nodes(query):
    return np.flatnonzero(Matcher(ATTRIBUTES).matches(parse(query, ATTRIBUTES))).tolist()


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("tags=metal AND NOT tags=pop", [0]),
        ("tags = metal and not(tags==pop)", [0]),
        ("state=OR OR tags=metal AND tags=80's", [0, 2]),
        ("(state=OR OR tags=metal) AND tags=80's", [0]),
        ("tags=hip hop OR tags='80\\'s'", [0, 3]),
        ('"tags"="hip\\u0020hop"', [3]),
        ("tags!=metal", [2, 3]),
        ("NOT NOT active", [0, 3]),
        ("price <= 12.5", [0, 1]),
        ("price<12.5", [0]),
        ("price >= 1.25e1", [1, 2]),
        ("price > -1", [0, 1, 2]),
        ("price = 20", [2]),
        ("price <> 20", [0, 1, 3]),
        ("NOT price <= 12.5", [2, 3]),
    ],
)
def test_queries_select(query, expected):
    assert nodes(query) == expected


@pytest.mark.parametrize(
    ("query", "place", "words"),
    [
        ("", "", "Expected a condition"),
        ("tags=metal AND ", "", "Expected a condition"),
        ("tags=metal AND OR tags=pop", "OR", "Expected a condition"),
        ("tags=pop OR tags=metl", "metl", "Did you mean 'metal'"),
        ("tags=pop OR tag=metal", "tag", "Did you mean 'tags'"),
        ("NOT metal", "metal", "Did you mean tags=metal"),
        ("tags=metal && tags=pop", "metal && tags", "AND or OR"),
        ("tags=metal NOT tags=pop", "NOT", "Expected AND, OR"),
        ("active AND (tags=metal OR active", "(", "never closed"),
        ("tags=metal)", ")", "closes nothing"),
        ('tags="hip hop', '"', "never closed"),
        ("tags <= 3", "<=", "no number"),
        ("price <= cheap", "cheap", "a number"),
        ("price <= nan", "nan", "a number"),
        ("price", "price", "price <= 20"),
        ("tags=", "", "Expected a value"),
        ("active OR " * 30 + "tags=metl" + " OR active" * 30, "metl", "Did you mean"),
    ],
)
def test_errors_point_at_the_place(query, place, words):
    with pytest.raises(InputError, match=words) as caught:
        parse(query, ATTRIBUTES)
    _, excerpt, carets = str(caught.value).split("\n")
    assert excerpt[carets.index("^") : len(carets)].strip() == place
    assert len(excerpt) < 80


@pytest.mark.parametrize(
    ("query", "variable"),
    [
        ("active OR " * 3_000 + "active", "NEOANALYTICS_MAX_QUERY_SIZE"),
        ("(" * 51 + "active" + ")" * 51, "NEOANALYTICS_MAX_QUERY_NESTING"),
        ("NOT " * 4_000 + "active", "NEOANALYTICS_MAX_QUERY_NESTING"),
    ],
    ids=["size", "brackets", "negations"],
)
def test_limits_refuse_and_name_their_variable(query, variable):
    with pytest.raises(LimitError, match=variable):
        parse(query, ATTRIBUTES)


def test_raising_the_nesting_limit_cannot_overflow_the_stack(monkeypatch):
    monkeypatch.setenv("NEOANALYTICS_MAX_QUERY_NESTING", "100000")
    deepest = "(active OR state=OR AND " * 99 + "active" + ")" * 99
    assert nodes(spell(parse(deepest, ATTRIBUTES), ATTRIBUTES)) == [0, 3]
    with pytest.raises(LimitError):
        parse("(" * 9_000, ATTRIBUTES)


def test_a_product_of_sums_is_not_multiplied_out():
    query = " AND ".join(f"(price > -{number} OR tags=pop)" for number in range(1, 500))
    assert spell(parse(query, ATTRIBUTES), ATTRIBUTES) == query
    assert nodes(query) == [0, 1, 2]


PIECES = [
    *HOLDERS,
    *(" AND ", " OR ", "NOT ", "price", "tags", "!=", ">=", *"()=<!'\"\\ "),
    *("\\u12", "\\U00110000", "1e999", "-0", "1_0"),
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=9).map("".join))
@example('tags="\\ud800"')
@example("price <= 1\x00")
def test_any_text_is_read_or_refused(query):
    try:
        expression = parse(query, ATTRIBUTES)
    except InputError as error:
        assert str(error).count("\n") == 2
        assert str(error).replace("\n", "").isprintable()
    else:
        assert parse(spell(expression, ATTRIBUTES), ATTRIBUTES) == expression


expressions = st.recursive(
    st.builds(Condition, st.just(0), st.sampled_from(["<=", ">"]), st.floats(-1e30, 1e30))
    | st.builds(Condition, st.integers(1, 2)),
    lambda inner: (
        inner.map(negated)
        | st.builds(joined, st.sampled_from([And, Or]), st.lists(inner, min_size=1, max_size=3))
    ),
    max_leaves=8,
)
awkward = hostile_text | st.sampled_from(
    ["and", "Not", "a=b", "wow!", "!", " ", "(", "\x85", "\ud800"]
)


@settings(max_examples=100)
@given(expressions, awkward, awkward, awkward | st.just(""))
def test_what_is_spelt_parses_back_whatever_the_names(expression, number, name, value):
    names = [number, f"tags {name}={value}", f"tags {name}={value}!"]
    attributes = Attributes.of(names, np.ones((1, 1)), sparse.csr_array([[1, 1]]))
    text = spell(expression, attributes)
    assert text.isprintable()
    assert parse(text, attributes) == expression
