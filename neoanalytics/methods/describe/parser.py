"""Descriptions to and from text.

    query     = term { OR term }
    term      = factor { AND factor }
    factor    = NOT factor | "(" query ")" | condition
    condition = name [ ( "=" | "!=" | "<" | "<=" | ">" | ">=" ) value ]

A name or value is a quotation or a run of words. Keywords may be in any letter case.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from neoanalytics import limits
from neoanalytics.errors import InputError, LimitError
from neoanalytics.graph.attributes import Attributes
from neoanalytics.graph.lookup import unknown
from neoanalytics.methods.describe.expression import (
    And,
    Condition,
    Expression,
    Or,
    joined,
    negated,
    written,
)
from neoanalytics.methods.describe.tokens import Token, pointing, quoted, tokens_of

_SYNONYMS = {"==": "=", "<>": "!="}
_DEEPEST = 100
"""Whatever the limit is raised to, Python's stack must hold the expression."""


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
        number = attributes.spell(condition.attribute, condition.value)
        return f"{quoted(name)} {condition.comparison} {number}"
    return quoted(name) if value is None else f"{quoted(name)}={quoted(value)}"


def _name_and_value(attributes: Attributes, attribute: int) -> tuple[str, str | None]:
    """`tags` and `metal` for `tags=metal`. Either may hold a `=` of its own."""
    whole = str(attributes.names[attribute])
    if attribute < attributes.numeric_count or "=" not in whole:
        return whole, None
    at = len(attributes.encoding_of(attribute).name) if attributes.encodings else whole.index("=")
    return whole[:at], whole[at + 1 :]


class _Parser:
    """Recursive descent, with one method for each line of the grammar."""

    def __init__(self, query: str, attributes: Attributes) -> None:
        self._query, self._attributes = query, attributes
        self._ahead = tokens_of(query)[::-1]
        self._known: dict[str, dict[str | None, int]] = {}
        for attribute in range(len(attributes)):
            name, value = _name_and_value(attributes, attribute)
            self._known.setdefault(name, {})[value] = attribute

    def whole(self) -> Expression:
        expression = self._any(0)
        if token := self._take(")"):
            raise self._error(token, "This bracket closes nothing. Remove it, or open one.")
        if not self._take("end"):
            raise self._error(self._ahead[-1], "Expected AND, OR or the end of the query.")
        return expression

    def _any(self, depth: int) -> Expression:
        return joined(Or, self._several("OR", lambda: self._all(depth)))

    def _all(self, depth: int) -> Expression:
        return joined(And, self._several("AND", lambda: self._factor(depth)))

    def _several(self, keyword: str, read: Callable[[], Expression]) -> list[Expression]:
        parts = [read()]
        while self._take(keyword):
            parts.append(read())
        return parts

    def _factor(self, depth: int) -> Expression:
        opening = self._take("NOT", "(")
        if opening is None:
            return self._condition()
        where = f"--query, character {opening.start + 1}: brackets and NOTs nest"
        limits.QUERY_NESTING.check(depth + 1, where, "Flatten the query")
        if depth == _DEEPEST:
            raise LimitError(f"{where} more than {_DEEPEST} levels. Flatten the query.")
        if opening.kind == "NOT":
            return negated(self._factor(depth + 1))
        inner = self._any(depth + 1)
        if self._ahead[-1].kind == "end":
            raise self._error(opening, "This bracket is never closed. Add a ).")
        if not self._take(")"):
            raise self._error(self._ahead[-1], "Expected AND, OR or a closing bracket.")
        return inner

    def _condition(self) -> Expression:
        name = self._phrase("a condition, such as tags=metal or price <= 12.5", "word")
        if name.text not in self._known:
            raise self._error(name, self._no_such_name(name.text))
        sign = self._take("comparison")
        if sign is None:
            return self._flag(name)
        value = self._phrase(f"a value after {sign.text}", "word", "AND", "OR", "NOT")
        sign = replace(sign, text=_SYNONYMS.get(sign.text, sign.text))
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
            number = self._attributes.parse(attribute, value.text)
            # A time zone can push a date out of the years that can be read back.
            self._attributes.parse(attribute, self._attributes.spell(attribute, number))
        except InputError as error:
            raise self._error(value, str(error)) from None
        return Condition(attribute, sign.text.removeprefix("!"), number)

    def _no_such_name(self, text: str) -> str:
        for name, values in self._known.items():
            if text in values:
                meant = spell(Condition(values[text]), self._attributes)
                return f"{text!r} is a value of {name!r}. Did you mean {meant}?"
        return str(unknown("attribute", text, self._known))

    def _phrase(self, expected: str, *first_words: str) -> Token:
        """A quotation, or words up to the next keyword, bracket or comparison, as one token."""
        first = last = self._take("quoted", *first_words)
        if first is None or last is None:
            raise self._error(self._ahead[-1], f"Expected {expected}.")
        if first.kind == "quoted":
            return first
        while word := self._take("word"):
            last = word
        return Token("word", self._query[first.start : last.stop], first.start, last.stop)

    def _take(self, *kinds: str) -> Token | None:
        return self._ahead.pop() if self._ahead[-1].kind in kinds else None

    def _error(self, token: Token, problem: str) -> InputError:
        return pointing(self._query, token.start, token.stop, problem)
