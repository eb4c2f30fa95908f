"""The addresses of views. Their parameters are the options' Python names."""

import shlex
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from neoanalytics.options.shared import FILTERS
from neoanalytics.web.questions import offered, pairs_of


def address(path: str, values: Mapping[str, Any] | None = None, **more: Any) -> str:
    """
    >>> address("/focus", {"exemplar": ("A & B", "C"), "top": None}, local=True)
    '/focus?exemplar=A+%26+B&exemplar=C&local=true'
    """
    query = urlencode(pairs_of({**(values or {}), **more}), errors="replace")
    return f"{path}?{query}" if query else path


def lens_of(values: Mapping[str, Any]) -> dict[str, Any]:
    """The filters, which every link passes on."""
    return {name: values[name] for name in FILTERS if values.get(name)}


def of_command(line: str) -> str | None:
    """The view that shows what a command line of ours prints, if there is one.

    >>> of_command("neoanalytics abstract --ego 'Meg Ryan' --local --model m.toml")
    '/node?ego=Meg+Ryan&local=true'
    """
    _, analysis, *words = shlex.split(line)
    by_flag = {option.flag: option for option in offered(analysis).values()}
    values: dict[str, list[Any]] = {}
    rest = iter(words)
    for flag in rest:
        if option := by_flag.get(flag):
            values.setdefault(option.name, []).append(option.kind == "flag" or next(rest))
        elif flag == "--model":  # the server's own, which applies to every view
            next(rest)
        else:
            return None
    page = "/node" if analysis == "abstract" else f"/{analysis}"
    return address(page, values) if by_flag else None
