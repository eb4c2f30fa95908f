"""The language of `--query` and `--where`.

    query     = term { OR term }
    term      = factor { AND factor }
    factor    = NOT factor | "(" query ")" | condition
    condition = name [ ( "=" | "!=" | "<" | "<=" | ">" | ">=" ) value ]

A name or value is a quotation or a run of words. Keywords may be in any letter case.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace

from neoanalytics import limits
from neoanalytics.errors import InputError, LimitError
from neoanalytics.query.expression import And, Expression, Or, joined, negated
from neoanalytics.query.tokens import Token, pointing, tokens_of

_SYNONYMS = {"==": "=", "<>": "!="}
_DEEPEST = 100
"""Whatever the limit is raised to, Python's stack must hold the expression."""


class Grammar(ABC):
    """Recursive descent, with one method for each line. A subclass says what a condition means."""

    def __init__(self, query: str, option: str) -> None:
        self._query, self._option = query, option
        self._ahead = tokens_of(query, option)[::-1]

    @abstractmethod
    def _condition(self) -> Expression: ...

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
        where = f"{self._option}, character {opening.start + 1}: brackets and NOTs nest"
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

    def _name(self) -> Token:
        return self._phrase("a condition, such as tags=metal or price <= 12.5", "word")

    def _comparison(self) -> tuple[Token, Token] | None:
        """The sign and the value after a name, unless it stands alone."""
        sign = self._take("comparison")
        if sign is None:
            return None
        value = self._phrase(f"a value after {sign.text}", "word", "AND", "OR", "NOT")
        return replace(sign, text=_SYNONYMS.get(sign.text, sign.text)), value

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
        return pointing(self._query, token.start, token.stop, problem, self._option)
