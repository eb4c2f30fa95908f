"""What a page may ask: an analysis, with those of its declared options that name no file."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from neoanalytics.analyses.listing import ANALYSES
from neoanalytics.errors import InputError
from neoanalytics.options import Option
from neoanalytics.options.shared import FILTERS

CARD, OVERLAP = "node", "overlap"
LOOKUPS = (CARD, OVERLAP)
"""No analyses, but asked like one about an `ego`. Cypher reproduces them, and no command does."""
MEMBER = "member"
"""A node of the basket. For `score`, the members stand in for the file of `--communities`."""
MOST_MEMBERS = 200

_ONLY_FROM_A_TERMINAL = ("file", "address")
_QUICK_STEPS = 2


@dataclass(frozen=True)
class Question:
    analysis: str
    given: tuple[tuple[str, Any], ...]
    """The options that differ from their defaults, in the order of their declaration."""

    @classmethod
    def of(cls, analysis: str, pairs: Iterable[tuple[str, str]]) -> "Question":
        """From the parameters of an address. Raises `InputError`, without reading the graph."""
        if analysis not in (*ANALYSES, *LOOKUPS):
            raise InputError(f"There is no analysis {analysis!r}.")
        options, texts = offered(analysis), grouped(pairs)
        members = tuple(texts.pop(MEMBER, ())) if analysis == "score" else ()
        for name in texts.keys() - options.keys():
            raise InputError(
                f"A page cannot give `{analysis}` the option {name!r}. Take it out of the address."
            )
        if max(map(len, [members, *texts.values()])) > MOST_MEMBERS:
            raise InputError(f"A page can name {MOST_MEMBERS} nodes at most. Use the command.")
        values = {name: own.parse(texts[name]) for name, own in options.items() if name in texts}
        given = [
            (name, tuple(value) if isinstance(value, list) else value)
            for name, value in values.items()
            if value != options[name].default
        ]
        question = cls(analysis, (*given, (MEMBER, members)) if members else tuple(given))
        ANALYSES["abstract" if analysis in LOOKUPS else analysis].options(**question.arguments())
        return question

    @property
    def values(self) -> dict[str, Any]:
        return dict(self.given)

    @property
    def is_quick(self) -> bool:
        """Whether it is about one node's near surroundings, and so may never wait for slow work."""
        steps = self.values.get("steps", _QUICK_STEPS)
        return self.analysis in (CARD, "abstract") and steps <= _QUICK_STEPS

    def arguments(self, model: str | None = None) -> dict[str, Any]:
        """The keywords of its method."""
        values = {name: list(own) if isinstance(own, tuple) else own for name, own in self.given}
        if members := values.pop(MEMBER, None):
            values["communities"] = {"in the basket": members}
        return values | ({"model": model} if model else {})


@cache
def offered(analysis: str) -> dict[str, Option]:
    """The options that a page may give. A file or a scheduler is never among them."""
    if analysis in LOOKUPS:
        return {name: offered("abstract")[name] for name in ("ego", *FILTERS)}
    declared = ANALYSES[analysis].options.declared() if analysis in ANALYSES else {}
    return {name: own for name, own in declared.items() if own.kind not in _ONLY_FROM_A_TERMINAL}


def grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """Each parameter's values. A form also sends its empty fields, which are dropped."""
    texts: dict[str, list[str]] = {}
    for name, text in pairs:
        if text.strip():
            texts.setdefault(name, []).append(text)
    return texts


def pairs_of(values: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Options as the parameters of an address."""
    return [
        (name, "true" if item is True else str(item))
        for name, value in values.items()
        for item in (value if isinstance(value, list | tuple) else [value])
        if item is not None and item is not False
    ]
