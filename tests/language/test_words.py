"""Nouns in both numbers, with their articles, and the labels and keys that depend on them."""

import pytest

import neoanalytics as na
from neoanalytics.language.words import one, plural_of, singular_of

NOUNS = (
    "diagnosis/diagnoses analysis/analyses metastasis/metastases shelf/shelves status/statuses "
    "address/addresses person/people salesman/salesmen series/series timeseries/timeseries "
    "species/species data/data metadata/metadata media/media movie/movies cookie/cookies "
    "category/categories hierarchy/hierarchies cache/caches batch/batches epoch/epochs "
    "virus/viruses alias/aliases bias/biases warehouse/warehouses excuse/excuses saga/sagas "
    "menu/menus api/apis sku/skus schema/schemas specimen/specimens index/indexes "
    "vertex/vertices criterion/criteria hero/heroes photo/photos drive/drives quiz/quizzes"
)


@pytest.mark.parametrize("pair", NOUNS.split())
def test_a_noun_goes_both_ways_and_no_further(pair):
    noun, plural = pair.split("/")
    assert (plural_of(noun), plural_of(plural)) == (plural, plural)
    assert (singular_of(plural), singular_of(noun)) == (noun, noun)


@pytest.mark.parametrize("word", ["us", "our", "redis", "firmen", "用户", ""])
def test_a_word_that_is_no_english_plural_stays(word):
    assert singular_of(word) == word


def test_the_article_goes_by_the_sound():
    said = (
        "an hour, a house, a user, an usher, a unit, an uninstall, a euro, an event, an MRI, "
        "an sms, an x ray, an mp3, a URL, an urn, a school, a flight, a CPU, an IP address"
    )
    assert ", ".join(one(words.partition(" ")[2]) for words in said.split(", ")) == said


@pytest.mark.parametrize(
    ("table", "key", "noun"),
    [
        ("diagnoses", "id", "diagnosis"),
        ("analyses", "id", "analysis"),
        ("shelves", "id", "shelf"),
        ("statuses", "id", "status"),
        ("people", "id", "person"),
        ("series", "id", "series"),
        ("indices", "id", "index"),
        ("leaves", "id", "leave"),
        ("leaves", "leaf_id", "leaf"),
        ("axes", "axis_id", "axis"),
    ],
)
def test_a_table_with_an_irregular_name_keeps_its_foreign_key(tmp_path, table, key, noun):
    (tmp_path / f"{table}.csv").write_text(f"{key},name\n1,First\n2,Second\n")
    (tmp_path / "visits.csv").write_text(f"id,room,{noun}_id\n1,a,1\n2,b,2\n3,c,1\n")
    schema = na.from_files(tmp_path).schema()
    assert schema.labels == {noun.capitalize(): 2, "Visit": 3}
    assert schema.relationship_types == {f"HAS_{noun.upper()}": 3}
