"""The demo graph: films and people around Meg Ryan, model-labelled (see demo_data/README.md)."""

import csv
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np
import pyarrow as pa

from neoanalytics.loading.tables import Tables

_CREDITS = {
    "cast": "ACTED_IN",
    "director": "DIRECTED",
    "writer": "WROTE",
    "producer": "PRODUCED",
    "music": "COMPOSED_FOR",
    "camera": "CINEMATOGRAPHER_OF",
}
_CREDIT_LABELS = {"ACTED_IN": "Actor", "DIRECTED": "Director"}
_LIGHT_GENRES = {"Romance", "Comedy", "Family", "Animation", "Music", "Fantasy"}
_LEAST_PROBABILITY, _MOST_PROBABILITY = 0.05, 0.45


@dataclass(frozen=True)
class _Film:
    key: str
    name: str
    year: int
    genres: list[str]
    facts: dict[str, str]


@cache
def demo_tables() -> Tables:
    """The demo graph. Keys are slugs, such as `meg-ryan` and `top-gun-1986`."""
    films = {film.key: film for film in map(_film, _text("films.txt").split("\n\n"))}
    links = list(_links(list(films.values())))
    born = {name: int(year) for name, year in _rows("born.csv")}
    people = sorted({start for start, kind, _ in links if kind in _CREDITS.values()})
    keys = [*films, *map(_slug, people)]
    place = {key: number for number, key in enumerate([*films, *people])}
    credited = {(start, kind) for start, kind, _ in links}
    labels = [("Movie",)] * len(films) + [
        ("Person", *(label for kind, label in _CREDIT_LABELS.items() if (name, kind) in credited))
        for name in people
    ]
    label_sets, types = tuple(sorted(set(labels))), tuple(sorted({link[1] for link in links}))
    no_film, no_person = [None] * len(people), [None] * len(films)
    topics = [_topics(films[end].genres) if kind == "ACTED_IN" else None for _, kind, end in links]
    return Tables(
        keys=pa.array(keys),
        label_sets=label_sets,
        label_set=np.array([label_sets.index(entry) for entry in labels], np.int32),
        node_properties={
            "name": pa.array([*(film.name for film in films.values()), *people]),
            "year": pa.array([*(film.year for film in films.values()), *no_film]),
            "genres": pa.array([*(film.genres for film in films.values()), *no_film]),
            "born": pa.array([*no_person, *map(born.get, people)]),
        },
        types=types,
        kind=np.array([types.index(kind) for _, kind, _ in links], np.int32),
        start=np.array([place[start] for start, _, _ in links], np.int32),
        end=np.array([place[end] for _, _, end in links], np.int32),
        relationship_properties={"topics": pa.array(topics)},
    )


def _topics(genres: Sequence[str]) -> list[float]:
    """Illustrative probabilities of influence, [light, serious], from the shares of the genres.

    >>> _topics(["Romance", "Comedy"]), _topics(["Comedy", "Drama"])
    ([0.45, 0.05], [0.25, 0.25])
    """
    light = len(_LIGHT_GENRES.intersection(genres)) / len(genres)
    span = _MOST_PROBABILITY - _LEAST_PROBABILITY
    return [round(_LEAST_PROBABILITY + span * share, 3) for share in (light, 1 - light)]


def _links(films: Sequence[_Film]) -> Iterator[tuple[str, str, str]]:
    """(start, type, end), with people by name and films by key."""
    for film in films:
        for fact, text in film.facts.items():
            if fact == "remake of":
                yield film.key, "REMAKE_OF", _slug(text)
            else:
                yield from ((name, _CREDITS[fact], film.key) for name in text.split(", "))
    yield from ((person, kind, relative) for person, kind, relative in _rows("family.csv"))


def _film(paragraph: str) -> _Film:
    heading, *lines = paragraph.strip().splitlines()
    title, _, genres = heading.rpartition(": ")
    name, _, year = title.rstrip(")").rpartition(" (")
    facts = dict(line.split(": ", 1) for line in lines)
    return _Film(_slug(title), name, int(year), genres.split(", "), facts)


def _slug(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    return "-".join(re.findall(r"[a-z0-9]+", re.sub(r"[.']", "", plain)))


def _rows(name: str) -> list[list[str]]:
    return list(csv.reader(_text(name).splitlines()))[1:]


def _text(name: str) -> str:
    return (files("neoanalytics.loading") / "demo_data" / name).read_text(encoding="utf-8")
