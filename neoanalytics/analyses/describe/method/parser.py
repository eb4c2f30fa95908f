"""Descriptions to and from text, in the language of `grammar`."""

from functools import partial

from neoanalytics import limits
from neoanalytics.errors import InputError
from neoanalytics.graph.attributes import Attributes
from neoanalytics.graph.lookup import unknown
from neoanalytics.query.expression import Condition, Expression, negated, written
from neoanalytics.query.grammar import Grammar
from neoanalytics.query.tokens import Token, quoted


def check_size(query: str) -> None:
    limits.QUERY_SIZE.check(len(query), "--query has", "Shorten it")


def parse(query: str, attributes: Attributes) -> Expression:
    """The description that `query` spells. Raises `InputError`, which points at the place."""
    check_size(query)
    return _Parser(query, attributes).whole()


def spell(expression: Expression, attributes: Attributes, inner: bool = False) -> str:
    """The text that `parse` reads back as `expression`, in brackets if it is an `inner` part."""
    return written(expression, partial(_spell_condition, attributes), inner)


def _spell_condition(attributes: Attributes, condition: Condition) -> str:
    name, value = _name_and_value(attributes, condition.attribute)
    if condition.comparison:
        number = attributes.spell(condition.attribute, condition.value, condition.rest)
        return f"{quoted(name)} {condition.comparison} {number}"
    return quoted(name) if value is None else f"{quoted(name)}={quoted(value)}"


def _name_and_value(attributes: Attributes, attribute: int) -> tuple[str, str | None]:
    """`tags` and `metal` for `tags=metal`. Either may hold a `=` of its own."""
    whole = str(attributes.names[attribute])
    if attribute < attributes.numeric_count or "=" not in whole:
        return whole, None
    at = len(attributes.encoding_of(attribute).name) if attributes.encodings else whole.index("=")
    return whole[:at], whole[at + 1 :]


class _Parser(Grammar):
    """Reads conditions on the attributes of a projection."""

    def __init__(self, query: str, attributes: Attributes) -> None:
        super().__init__(query, "--query")
        self._attributes = attributes
        self._known: dict[str, dict[str | None, int]] = {}
        for attribute in range(len(attributes)):
            name, value = _name_and_value(attributes, attribute)
            self._known.setdefault(name, {})[value] = attribute

    def _condition(self) -> Expression:
        name = self._name()
        if name.text not in self._known:
            raise self._error(name, self._no_such_name(name.text))
        if (comparison := self._comparison()) is None:
            return self._flag(name)
        sign, value = comparison
        number = self._number(name)
        if number is None or value.text in self._known[name.text]:
            condition = self._category(name, sign, value)
        else:
            condition = self._compared(number, sign, value)
        return negated(condition) if sign.text == "!=" else condition

    def _number(self, name: Token) -> int | None:
        attribute = self._known[name.text].get(None, len(self._attributes))
        return attribute if attribute < self._attributes.numeric_count else None

    def _flag(self, name: Token) -> Condition:
        """A name alone, which stands for `name=true`."""
        values = self._known[name.text]
        if self._number(name) is None and (None in values or "true" in values):
            return Condition(values[None if None in values else "true"])
        first = next(iter(values.values()))
        example = Condition(first)
        if self._number(name) is not None:
            example = Condition(first, "<=", float(self._attributes.high[first]))
        raise self._error(name, f"Compare it with a value: {spell(example, self._attributes)}.")

    def _category(self, name: Token, sign: Token, value: Token) -> Condition:
        values = self._known[name.text]
        if sign.text not in ("=", "!="):
            raise self._error(sign, f"{name.text!r} is no number or date. Use = or !=.")
        if value.text not in values:
            problem = str(unknown(f"{name.text!r} value", value.text, filter(None, values)))
            if self._ahead[-1].kind == "comparison":
                problem = "Two conditions run together here. Join them with AND or OR."
            raise self._error(value, problem)
        return Condition(values[value.text])

    def _compared(self, attribute: int, sign: Token, value: Token) -> Condition:
        try:
            number, rest = self._attributes.parse_exactly(attribute, value.text)
            # A time zone can push a date out of the years that can be read back.
            self._attributes.parse(attribute, self._attributes.spell(attribute, number))
        except InputError as error:
            raise self._error(value, str(error)) from None
        return Condition(attribute, sign.text.removeprefix("!"), number, rest)

    def _no_such_name(self, text: str) -> str:
        for name, values in self._known.items():
            if text in values:
                meant = spell(Condition(values[text]), self._attributes)
                return f"{text!r} is a value of {name!r}. Did you mean {meant}?"
        return str(unknown("attribute", text, self._known))
