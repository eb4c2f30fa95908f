"""The words of a `--query` or `--where`, and errors that point at one of them."""

import re
import unicodedata
from dataclasses import dataclass

from neoanalytics.errors import InputError

_WORD = r"""(?:[^\s()<>=!"']|!(?!=))(?:[^\s()<>=!]|!(?!=))*"""
_TOKEN = re.compile(
    rf"""(?P<quoted>"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+')|(?P<bracket>[()])"""
    rf"""|(?P<comparison><=|>=|==|!=|<>|[<>=])|(?P<word>{_WORD})|(?P<unclosed>\S)""",
    re.DOTALL,
)
_ESCAPE = re.compile(r"""\\(?:(["'\\])|u([0-9a-fA-F]{4})|U(00(?:0[0-9a-fA-F]|10)[0-9a-fA-F]{4}))""")
_KEYWORDS = ("AND", "OR", "NOT")
_CONTEXT = 32


@dataclass(frozen=True)
class Token:
    kind: str
    """`word`, `quoted`, `comparison`, `end`, a bracket, or a keyword in capitals."""
    text: str
    start: int
    stop: int


def tokens_of(query: str, option: str = "--query") -> list[Token]:
    """The tokens of `query`, and one of the kind `end`.

    >>> [token.kind for token in tokens_of('not (tags="hip hop")')]
    ['NOT', '(', 'word', 'comparison', 'quoted', ')', 'end']
    """
    tokens = []
    for match in _TOKEN.finditer(query):
        kind, text = str(match.lastgroup), match[0]
        if kind == "unclosed":
            problem = f"This quotation is never closed. End it with {text}."
            raise pointing(query, match.start(), match.end(), problem, option)
        if kind == "quoted":
            text = _ESCAPE.sub(lambda found: found[1] or chr(int(found[0][2:], 16)), text[1:-1])
        elif kind == "bracket" or text.upper() in _KEYWORDS:
            kind = text.upper()
        tokens.append(Token(kind, text, *match.span()))
    end = len(query.rstrip())
    return [*tokens, Token("end", "", end, end)]


def quoted(text: str) -> str:
    r"""`text` as one token: bare if it can be, else in double quotes.

    >>> print(quoted("metal"), quoted("hip hop"), quoted("or"), quoted('12"\n'))
    metal "hip hop" "or" "12\"\u000a"
    """
    if re.fullmatch(_WORD, text) and text.isprintable() and text.upper() not in _KEYWORDS:
        return text
    return '"' + "".join(map(_escaped, text)) + '"'


def pointing(
    query: str, start: int, stop: int, problem: str, option: str = "--query"
) -> InputError:
    """An error that shows the query around `start`, with carets under the place."""
    first, stop = max(start - _CONTEXT, 0), min(stop, start + _CONTEXT)
    last = stop + _CONTEXT // 3
    before = "…" * (first > 0) + _printable(query[first:start])
    place, after = _printable(query[start:stop]), _printable(query[stop:last])
    return InputError(
        f"{option}, character {start + 1}: {problem}\n"
        f"  {before}{place}{after}{'…' * (last < len(query))}\n"
        f"  {' ' * _width(before)}{'^' * max(_width(place), 1)}"
    )


def _escaped(character: str) -> str:
    if character.isprintable():
        return "\\" + character if character in '"\\' else character
    code = ord(character)
    return f"\\u{code:04x}" if code < 2**16 else f"\\U{code:08x}"


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _width(text: str) -> int:
    """Columns in a terminal."""
    visible = (character for character in text if not unicodedata.combining(character))
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in visible)
