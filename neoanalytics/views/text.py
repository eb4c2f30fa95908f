"""Spelling values, commands and links for people, the same in the terminal and on pages."""

import math
import re
import shlex
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any
from urllib.parse import quote

from neoanalytics.language.words import clipped

_LONGEST_CELL = 2_000
"""A cell may hold several sentences, and JSON and CSV have the whole of a longer one."""
LONGEST_LINK = 7_000
"""Neo4j's web server refuses a longer address."""

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def harmless(text: str) -> str:
    r"""`text` with control characters spelt out, so that a terminal shows rather than obeys them.

    >>> print(harmless("red\x1b[31m"))
    red\x1b[31m
    """
    return _CONTROLS.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


class Spelt(float):
    """A number in a table that brings its own spelling."""

    text: str

    def __new__(cls, value: float, text: str = "") -> "Spelt":
        made = super().__new__(cls, value)
        made.text = text
        return made


def is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def cell(value: Any) -> str:
    """A table cell as text.

    >>> [cell(value) for value in (1234, 0.123456, 20.30281, 1234.56, 2e-7, None, "007")]
    ['1,234', '0.1235', '20.3028', '1,234.6', '2.00e-07', '–', '007']
    """
    if isinstance(value, Spelt):
        return value.text
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "–"
    if not is_number(value):
        return clipped(str(value), _LONGEST_CELL)
    if isinstance(value, Integral):
        return f"{value:,}"
    if value and abs(value) < 1e-3:
        return f"{value:.2e}"
    return f"{value:,.1f}" if abs(value) >= 1000 else f"{value:.4f}"


def browser_link(browser: str | None, query: str) -> str | None:
    """The address that opens Neo4j Browser with `query` in its editor, if there can be one."""
    if browser is None:
        return None
    link = f"{browser}{'&' if '?' in browser else '?'}cmd=edit&arg={quote(query, safe='')}"
    return link if len(link) <= LONGEST_LINK else None


def command_line(command: str, parameters: Mapping[str, Any]) -> str:
    """The shell command with these options.

    >>> command_line("circles", {"ego": "Meg Ryan", "label": ("A", "B"), "count": None})
    "neoanalytics circles --ego 'Meg Ryan' --label A --label B"
    """
    words = ["neoanalytics", command]
    for name, value in parameters.items():
        flag = "--" + name.replace("_", "-")
        for item in value if isinstance(value, list | tuple) else [value]:
            if item is True:
                words.append(flag)
            elif item is not None and item is not False:
                words += [flag, str(item)]
    return shlex.join(words)
