"""The data's own faults: likely duplicates, isolated nodes, missing values and mixed types."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Literal

import numpy as np

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.encoding import KIND_OF_FORM, SURVEYED, UNUSABLE_DATES, Stock
from neoanalytics.graph.lens import Lens
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.source import Properties, Source
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import noun_of, singular_of, split_name

Kind = Literal["duplicates", "isolated", "missing", "mixed"]

_MOSTLY = 0.5
"""A property that fewer of a label's nodes have is optional, and not missing on the others."""
_MOST_NAMESAKES = 12  # a name that more nodes have is a common name
_MOST_READ = 5_000_000  # items of one property of one relationship type; more take minutes to read
_PUNCTUATION = re.compile(r"(?<![0-9])[\s.,'’\"_-]+|[\s.,'’\"_-]+(?![0-9])")
"""Unless it stands between digits, where it parts two numbers."""


@dataclass(frozen=True, eq=False)
class Fault:
    kind: Kind
    label: str
    count: int
    """The nodes that have the fault."""
    of: int
    property: str | None = None
    groups: tuple[Ints, ...] = ()
    """Those nodes, if they are known. Duplicates of each other are one group."""
    forms: Mapping[str, int] | None = None
    """For mixed types: how many nodes store each."""
    of_relationships: bool = False
    """Whether `label` is a relationship type, and the counts are of its relationships."""
    dated: bool = False
    """Whether a relationship's date outside the years 1 to 9999 may be among the missing."""


def faults_of(graph: TypedGraph, properties: Properties) -> Iterator[Fault]:
    """The faults of each main label."""
    nodes, degrees = graph.nodes, graph.degrees()
    for name, label in nodes.model.labels.items():
        rows = np.flatnonzero(nodes.of_main(name))
        if not len(rows):
            continue
        if groups := tuple(_duplicates(graph, rows, name, properties)):
            yield Fault("duplicates", name, sum(map(len, groups)), len(rows), groups=groups)
        if len(alone := rows[degrees[rows] == 0]):
            yield Fault("isolated", name, len(alone), len(rows), groups=(alone,))
        names = [prop for prop in label.properties if prop not in graph.sieve.properties]
        survey = properties.survey(nodes.take(rows), names) if names else {}
        for prop, forms in sorted(survey.items()):
            yield from _of_values(name, len(rows), prop, forms)


def relationship_faults(source: Source, lens: Lens) -> tuple[list[Fault], list[str]]:
    """The faults in relationships' properties, and as `TYPE.property` those too large to read."""
    graph, unread = source.mapped_graph(lens), []
    found: list[Fault] = []
    for kind, survey in source.relationship_survey(lens).items():
        span = graph.span(kind)
        size = span.stop - span.start
        whole = size < SURVEYED and not lens.filters
        for name, forms in survey.items():
            if whole and not any(_of_values(kind, size, name, forms)):
                continue
            if size * max(stock.longest for stock in forms.values()) > _MOST_READ:
                unread.append(f"{kind}.{name}")
                continue
            _, (column,) = source.relationship_columns([name], lens, [kind])
            read = column[span].forms()
            dated = any(kind_of(own) in ("date", *UNUSABLE_DATES) for own in (*forms, *read))
            faults = _of_values(kind, size, name, read)
            found += (replace(own, of_relationships=True, dated=dated) for own in faults)
    return found, unread


def kind_of(form: str) -> str:
    """What counts as one type. A date with a time is a date, and a list of texts is text."""
    kind = KIND_OF_FORM.get(form, form)
    return form.removesuffix(" list") if kind == "category" else kind


def _of_values(label: str, size: int, name: str, forms: Mapping[str, Stock]) -> Iterator[Fault]:
    kinds: Counter[str] = Counter()
    for form, stock in sorted(forms.items()):
        kinds[kind_of(form)] += stock.nodes
    holders = kinds.total()
    if _MOSTLY * size <= holders < size:
        yield Fault("missing", label, size - holders, size, name)
    if len(kinds) > 1:
        odd = holders - max(kinds.values())
        yield Fault("mixed", label, odd, holders, name, forms=dict(kinds.most_common()))


def _duplicates(graph: TypedGraph, rows: Ints, name: str, properties: Properties) -> Iterator[Ints]:
    """Namesakes, but for case, accents and punctuation, that nothing but their keys tells apart."""
    label = graph.nodes.model.labels[name]
    namesakes = _namesakes(graph.nodes, rows) if label.is_named else []
    if not namesakes:
        return
    involved = np.sort(np.concatenate(namesakes))
    usual_key = graph.nodes.origin.key_property if graph.nodes.origin else "id"
    names = sorted(label.properties.keys() - {*label.caption, label.key, usual_key})
    names = [own for own in names if not _numbers_off(own, name)]
    columns = properties.texts(graph.nodes.take(involved), names) if names else []
    values = {row: [own[at] for own in columns] for at, row in enumerate(involved.tolist())}
    among = np.isin(graph.start, involved) & np.isin(graph.end, involved)
    tied = set(
        map(frozenset, zip(graph.start[among].tolist(), graph.end[among].tolist(), strict=True))
    )

    def alike(first: int, second: int) -> bool:
        pairs = zip(values[first], values[second], strict=True)
        return frozenset((first, second)) not in tied and all(a == b for a, b in pairs if a and b)

    for group in namesakes:
        if pairs := [pair for pair in combinations(group, 2) if alike(*pair)]:
            yield np.unique(pairs)


def _numbers_off(prop: str, label: str) -> bool:
    """Whether a property is its label's own id, which every doubled row gets afresh.

    >>> [_numbers_off(name, "Playlists") for name in ("PlaylistId", "ID", "owner_id")]
    [True, True, False]
    """
    *words, last = split_name(prop) or [""]
    return last == "id" and singular_of(" ".join(words)) in (
        "",
        singular_of(noun_of(label).lower()),
    )


def _namesakes(nodes: Nodes, rows: Ints) -> list[list[int]]:
    by_name = defaultdict(list)
    for row, name in zip(rows.tolist(), nodes.folded("names")[rows], strict=True):
        by_name[_PUNCTUATION.sub("", name)].append(row)
    return [group for group in by_name.values() if 1 < len(group) <= _MOST_NAMESAKES]
