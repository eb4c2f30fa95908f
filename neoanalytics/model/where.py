"""`--where`: which nodes meet a query on their properties.

The query's values are compared here, and never enter the text of a query to the server.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Protocol

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from neoanalytics import cypher, limits
from neoanalytics.errors import InputError
from neoanalytics.graph import spellings, units
from neoanalytics.graph.arrays import Bools, Ints
from neoanalytics.graph.encoding import Encoding, Numbers, Stock
from neoanalytics.graph.exact import ReadValues, reader_of, rests_of
from neoanalytics.graph.lens import Rule, Test
from neoanalytics.graph.lookup import suggestion
from neoanalytics.graph.model import Model, Property
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.source import Properties
from neoanalytics.language.words import counted, listing
from neoanalytics.methods.projection.choice import encoding_of
from neoanalytics.methods.projection.matrix import finite
from neoanalytics.query.expression import (
    And,
    Condition,
    Expression,
    Not,
    conditions,
    joined,
    negated,
    written,
)
from neoanalytics.query.grammar import Grammar
from neoanalytics.query.tokens import Token, pointing, quoted

_OPTION = "--where"


@dataclass(frozen=True)
class Asked:
    """A condition as it was typed."""

    label: str | None
    property: str
    sign: Token | None
    value: Token | None
    text: str
    types: tuple[str, ...] = ()
    """The relationships that it is about, if it is not about nodes."""


class TypeProperties(Protocol):
    """What `where_types.py` knows of the properties of relationships."""

    def held(self) -> dict[str, list[str]]: ...

    def has(self, kind: str, name: str) -> bool: ...

    def is_on_nodes(self, name: str) -> bool: ...


class _Reader(Grammar):
    """Reads conditions on properties. Each `Condition` holds its place in `asked`."""

    def __init__(self, query: str, model: Model, on_types: TypeProperties | None = None) -> None:
        super().__init__(query, _OPTION)
        self._model, self._on_types = model, on_types
        self.asked: list[Asked] = []

    def _condition(self) -> Expression:
        name = self._name()
        label, prop, types = self._resolved(name)
        sign, value = self._comparison() or (None, None)
        if value is not None and self._ahead[-1].kind == "comparison":
            raise self._error(value, "Two conditions run together here. Join them with AND or OR.")
        unequal = sign is not None and sign.text == "!="
        text = self._query[name.start : (value or name).stop]
        if sign and value and unequal:
            text = f"{self._query[name.start : name.stop]}={self._query[value.start : value.stop]}"
        self.asked.append(Asked(label, prop, sign, value, text, types))
        condition = Condition(len(self.asked) - 1)
        return negated(condition) if unequal else condition

    def _resolved(self, name: Token) -> tuple[str | None, str, tuple[str, ...]]:
        """`country`, or `Customer.country` for one label's alone. Failing those, a type's."""
        names = self._model.property_names
        if name.text in names and not self._is_of_types(name.text):
            return None, name.text, ()
        lacking: dict[str, Collection[str]] = {}
        for label, known in self._model.labels.items():
            if (prop := name.text.removeprefix(f"{label}.")) != name.text:
                if prop in known.properties or (prop in names and not known.complete):
                    return label, prop, ()
                lacking[label] = known.properties
        held = self._on_types.held() if self._on_types else {}
        if types := tuple(kind for kind in held if name.text in held[kind]):
            return None, name.text, types
        for kind in held:
            if (prop := name.text.removeprefix(f"{kind}.")) != name.text:
                if self._on_types and self._on_types.has(kind, prop):
                    return None, prop, (kind,)
                lacking.setdefault(kind, held[kind])
        for owner, own in lacking.items():
            prop = name.text.removeprefix(f"{owner}.")
            raise self._error(
                name, f"No {owner} has the property {prop!r}. {suggestion(prop, own)}"
            )
        spelt = [
            f"{kind}.{own}" if "." in name.text else own for kind in held for own in held[kind]
        ]
        advice = suggestion(name.text, dict.fromkeys([*names, *spelt]))
        raise self._error(name, f"The graph has no property {name.text!r}. {advice}")

    def _is_of_types(self, name: str) -> bool:
        """Whether a name that the server knows is only on relationships, or may be if they cannot
        be asked. A label's sample may have missed it, so the nodes are asked too."""
        labels = self._model.labels.values()
        if cypher.may_be_written(name) or any(name in own.properties for own in labels):
            return False
        if self._on_types is None:
            return True
        held = self._on_types.held().values()
        return any(name in own for own in held) and not self._on_types.is_on_nodes(name)


def is_about_nodes(query: str, model: Model) -> bool:
    """Whether the model shows that every condition is on a property of nodes."""
    limits.QUERY_SIZE.check(len(query), f"{_OPTION} has", "Shorten it")
    try:
        _Reader(query, model).whole()
    except InputError:
        return False
    return True


@dataclass(frozen=True, eq=False)
class Verdict:
    """What the query makes of the nodes that have the same ones of its properties."""

    rows: Ints
    rule: Rule
    expression: Expression
    meeting: dict[int, Bools]
    """For each condition, which of `rows` meet it."""
    texts: dict[int, list[str]]
    """For each condition on text that no node meets, the values that there are."""

    def holds(self, expression: Expression | None = None) -> Bools:
        return holds(expression or self.expression, self.meeting)


class Where:
    """A query, applied. A condition says nothing about a label that never has its property."""

    def __init__(
        self,
        query: str,
        nodes: Nodes,
        properties: Properties,
        on_types: TypeProperties | None = None,
    ) -> None:
        limits.QUERY_SIZE.check(len(query), f"{_OPTION} has", "Shorten it")
        reader = _Reader(query, nodes.model, on_types)
        self._query, self._nodes, self._properties = query, nodes, properties
        self.expression, self.asked = reader.whole(), reader.asked
        self._verdicts = [self._judge(sets, places) for (_, places), sets in self._groups().items()]
        self.kept = np.ones(len(nodes), bool)
        for verdict in self._verdicts:
            self.kept[verdict.rows] = verdict.holds()

    @property
    def rules(self) -> tuple[Rule, ...]:
        return tuple(verdict.rule for verdict in self._verdicts)

    @property
    def on_nodes(self) -> list[int]:
        """The places of the conditions that are about nodes."""
        return [place for place, asked in enumerate(self.asked) if not asked.types]

    def require_some(self, labels: Sequence[str] = ()) -> None:
        """Refuse a query that leaves none of the nodes with `labels`, or of those it filters."""
        nodes = self._nodes
        wanted = nodes.carrying(labels) if labels else np.zeros(len(nodes), bool)
        verdicts = [v for v in self._verdicts if not labels or wanted[v.rows].any()]
        for verdict in () if labels else verdicts:
            wanted[verdict.rows] = True
        if not labels and not verdicts and self.on_nodes:
            names = listing([repr(self.asked[place].property) for place in self.on_nodes])
            raise InputError(f"No node has a value of {names} for {_OPTION} to compare. Change it.")
        if verdicts and not self.kept[wanted].any():
            problems = dict.fromkeys(
                self._blame(verdict, wanted[verdict.rows]) for verdict in verdicts
            )
            raise InputError(f"{_OPTION} leaves nothing. {' '.join(problems)}")

    def notes(self) -> tuple[str, ...]:
        if not self.on_nodes:
            return ()
        counts: dict[str, list[int]] = defaultdict(lambda: [0, 0])
        for verdict in self._verdicts:
            own = counts[self._nodes.noun(verdict.rows)]
            own[:] = own[0] + int(verdict.holds().sum()), own[1] + len(verdict.rows)
        kept = [f"{left:,} of {counted(size, noun)}" for noun, (left, size) in counts.items()]
        note = f"{_OPTION} keeps {listing(kept, 8)}."
        if len(counts) > 1 and (plain := [a for a in self.asked if not (a.label or a.types)]):
            label = self._nodes.label_of(int(self._verdicts[0].rows[0]))
            note += f" To filter one label alone, write {quoted(f'{label}.{plain[0].property}')}."
        unmet = [
            self._unmet(place, [v for v in self._verdicts if place in v.meeting])
            for place in self.on_nodes
            if not any(v.meeting[place].any() for v in self._verdicts if place in v.meeting)
        ]
        return (note, *unmet)

    def _groups(self) -> dict[tuple[str, tuple[int, ...]], list[int]]:
        """The entries of `label_sets`, by their main label and the conditions that concern them."""
        nodes, groups = self._nodes, defaultdict(list)
        names = sorted({self.asked[place].property for place in self.on_nodes})
        held: dict[str, set[str]] = {}
        written = any(map(cypher.may_be_written, names))  # which the model leaves out
        for entry in np.unique(nodes.label_set).tolist():
            main, labels = nodes.main_labels[entry], nodes.label_sets[entry]
            if main not in held:
                known = nodes.model.labels.get(main)
                held[main] = set(known.properties if known else ())
                if (written or not (known and known.complete)) and not held[main] >= {*names}:
                    own = nodes.take(np.flatnonzero(nodes.of_main(main)))
                    held[main] |= self._properties.survey(own, names).keys()
            places = tuple(
                place
                for place, asked in enumerate(self.asked)
                if asked.property in held[main]
                and asked.label in (None, *labels)
                and not asked.types
            )
            if places:
                groups[main, places].append(entry)
        return groups

    def _judge(self, entries: list[int], places: tuple[int, ...]) -> Verdict:
        rows = np.flatnonzero(np.isin(self._nodes.label_set, entries))
        nodes, sets = self._nodes.take(rows), tuple(self._nodes.label_sets[e] for e in entries)
        survey = self._properties.survey(nodes, sorted({self.asked[p].property for p in places}))
        tests, meeting, texts = {}, {}, {}
        for place in places:
            asked = self.asked[place]
            known = nodes.model.property_of(sets[0], asked.property)
            test = self.test(asked, known, survey.get(asked.property, {}))
            read = reader_of(self._properties, nodes)
            tests[place], meeting[place], texts[place] = self.met(test, read, len(rows))
        expression = restricted(self.expression, places)
        assert expression is not None
        others = [labels for labels in self._nodes.label_sets if labels not in sets]
        common = [x for x in sets[0] if all(x in own for own in sets)]
        label = next((x for x in common if not any(x in own for own in others)), None)
        rule = Rule(sets, label, template_of(expression, places), tuple(tests.values()))
        return Verdict(rows, rule, expression, meeting, texts)

    def met(self, test: Test, read: ReadValues, size: int) -> tuple[Test, Bools, list[str]]:
        """The test, without its rest if that decides nothing; who meets it; and if it asks for a
        text that nobody has, the texts that there are."""
        met = np.zeros(size, bool)
        if not test.encoding.forms:
            return test, met, []
        if not isinstance(found := read(test.encoding), Numbers):
            equal = pc.equal(found.texts, pa.scalar(test.value, found.texts.type))
            met[found.rows[equal.to_numpy(zero_copy_only=False)]] = True
            return test, met, [] if met.any() else pc.unique(found.texts).to_pylist()
        numbers, values, bound, rests = (
            finite(found),
            np.full(size, np.nan),
            float(test.value),
            None,
        )
        values[numbers.rows] = numbers.values
        if (values == bound).any():
            rests = rests_of(read, size, test.encoding, abs(bound))
        met = Condition(0, test.comparison, bound, test.rest or 0).compare(values, rests)
        return test if test.rest or rests is not None else replace(test, rest=None), met, []

    def test(self, asked: Asked, known: Property | None, forms: Mapping[str, Stock]) -> Test:
        """A condition, on a property that is stored in these forms."""
        name = asked.property
        sign = "=" if asked.sign is None else asked.sign.text.removeprefix("!")
        if known is not None and known.spelling and sign != "=":
            known = replace(known, kind=spellings.spelling_of(known.spelling).kind)
        encoding = encoding_of(name, forms, known) if forms else None
        if encoding is None:
            return Test(Encoding(name, name, "category", {}), "=", "")
        token = asked.value or Token("word", "true", 0, len(self._query))
        if sign == "=" and _names_whole_text(encoding, token.text):
            return Test(Encoding(name, name, "category", forms), sign, token.text)
        if encoding.kind == "category":
            if asked.sign is not None and sign != "=":
                raise self._error(asked.sign, f"{name!r} is no number or date. Use = or !=.")
            return Test(encoding, sign, token.text)
        if encoding.kind in ("vector", "point"):
            raise self._error(token, f"{name!r} holds several numbers. Choose another.")
        try:
            return Test(encoding, sign, *units.parse_exactly(encoding, token.text))
        except (ValueError, OverflowError):
            wanted = units.EXAMPLES.get(encoding.kind, "a number")
            raise self._error(token, f"Compare {name} with {wanted}.") from None

    def _blame(self, verdict: Verdict, left: Bools) -> str:
        """The first part of the query after which none of some nodes is left."""
        whole, noun = verdict.expression, self._nodes.noun(verdict.rows[left])
        parts = whole.parts if isinstance(whole, And) else (whole,)
        for place, part in enumerate(parts):
            own = verdict.holds(part)
            if not (left & own).any():
                text = written(part, lambda condition: self.asked[condition.attribute].text)
                if place and own.any():
                    others = counted(int(left.sum()), noun)
                    return f"None of the {others} that meet the conditions before it has {text}."
                return f"No {noun} has {text}.{''.join(self._advice(part, verdict))}"
            left = left & own
        raise AssertionError("some nodes are left")

    def _advice(self, part: Expression, verdict: Verdict) -> Iterator[str]:
        for condition, _ in conditions(part):
            value = self.asked[condition.attribute].value
            if value is not None and (texts := verdict.texts.get(condition.attribute)):
                yield f" {suggestion(value.text, sorted(texts))}"

    def _unmet(self, place: int, verdicts: Sequence[Verdict]) -> str:
        advice = (text for v in verdicts for text in self._advice(Condition(place), v))
        return f"No node has {self.asked[place].text}.{next(advice, '')}"

    def _error(self, token: Token, problem: str) -> InputError:
        return pointing(self._query, token.start, token.stop, problem, _OPTION)


def _names_whole_text(encoding: Encoding, text: str) -> bool:
    """Whether `text` can only mean a text as it is stored, such as `Comedy|Drama` or `free`."""
    if spellings.is_list(encoding.spelling):
        return spellings.items(encoding.spelling, text) != [text]
    if spellings.unit_of(encoding.spelling):
        return not any(map(str.isdigit, text))
    return encoding.spelling == spellings.NUMBERS and text.startswith("[")


def holds(expression: Expression, meeting: Mapping[int, Bools]) -> Bools:
    """Who meets `expression`, given who meets each of its conditions."""
    if isinstance(expression, Condition):
        return meeting[expression.attribute]
    if isinstance(expression, Not):
        return ~holds(expression.part, meeting)
    combine = np.logical_and if isinstance(expression, And) else np.logical_or
    return np.asarray(reduce(combine, (holds(part, meeting) for part in expression.parts)))


def template_of(expression: Expression, places: tuple[int, ...]) -> str:
    return written(expression, lambda part: f"{{{places.index(part.attribute)}}}")


def restricted(expression: Expression, places: Sequence[int]) -> Expression | None:
    """`expression` with only the conditions at `places`, or None if that leaves nothing."""
    if isinstance(expression, Condition):
        return expression if expression.attribute in places else None
    if isinstance(expression, Not):
        part = restricted(expression.part, places)
        return None if part is None else negated(part)
    parts = [own for part in expression.parts if (own := restricted(part, places)) is not None]
    return joined(type(expression), parts) if parts else None
