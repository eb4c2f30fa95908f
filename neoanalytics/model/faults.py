"""The data's own faults: likely duplicates, isolated nodes, missing values and mixed types."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np

from neoanalytics.graph.arrays import Ints
from neoanalytics.graph.encoding import KIND_OF_FORM, Stock
from neoanalytics.graph.model import Label
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.source import Properties
from neoanalytics.graph.typed import TypedGraph

Kind = Literal["duplicates", "isolated", "missing", "mixed"]

_MOSTLY = 0.5
"""A property that fewer of a label's nodes have is optional, and not missing on the others."""
_MOST_NAMESAKES = 12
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


def faults_of(graph: TypedGraph, properties: Properties) -> Iterator[Fault]:
    """The faults of each main label."""
    nodes, degrees = graph.nodes, graph.degrees()
    for name, label in nodes.model.labels.items():
        rows = np.flatnonzero(nodes.of_main(name))
        if not len(rows):
            continue
        if groups := tuple(_duplicates(graph, rows, label, properties)):
            yield Fault("duplicates", name, sum(map(len, groups)), len(rows), groups=groups)
        if len(alone := rows[degrees[rows] == 0]):
            yield Fault("isolated", name, len(alone), len(rows), groups=(alone,))
        names = [prop for prop in label.properties if prop not in graph.sieve.properties]
        survey = properties.survey(nodes.take(rows), names) if names else {}
        for prop, forms in sorted(survey.items()):
            holders = sum(stock.nodes for stock in forms.values())
            if _MOSTLY * len(rows) <= holders < len(rows):
                yield Fault("missing", name, len(rows) - holders, len(rows), prop)
            if len(kinds := _kinds(forms)) > 1:
                odd = holders - max(kinds.values())
                yield Fault("mixed", name, odd, holders, prop, forms=dict(kinds.most_common()))


def _kinds(forms: Mapping[str, Stock]) -> Counter[str]:
    """The nodes by what they store. A date with a time is a date, and a list of texts is text."""
    kinds: Counter[str] = Counter()
    for form, stock in forms.items():
        kind = KIND_OF_FORM.get(form, form)
        kinds[form.removesuffix(" list") if kind == "category" else kind] += stock.nodes
    return kinds


def _duplicates(
    graph: TypedGraph, rows: Ints, label: Label, properties: Properties
) -> Iterator[Ints]:
    """Namesakes, but for case, accents and punctuation, that nothing but their keys tells apart."""
    namesakes = _namesakes(graph.nodes, rows) if label.is_named else []
    if not namesakes:
        return
    involved = np.sort(np.concatenate(namesakes))
    usual_key = graph.nodes.origin.key_property if graph.nodes.origin else "id"
    names = sorted(label.properties.keys() - {*label.caption, label.key, usual_key})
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


def _namesakes(nodes: Nodes, rows: Ints) -> list[list[int]]:
    by_name = defaultdict(list)
    for row, name in zip(rows.tolist(), nodes.folded("names")[rows], strict=True):
        by_name[_PUNCTUATION.sub("", name)].append(row)
    return [group for group in by_name.values() if 1 < len(group) <= _MOST_NAMESAKES]
