"""A focused cluster's usual values, and its outliers' deviations, in words."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from neoanalytics.graph.attributes import Attributes
from neoanalytics.language.words import percent

if TYPE_CHECKING:
    from neoanalytics.analyses.focus.method.explanation import Deviation

_BRIEF = 2
_NONE = "is linked like a member, and no value stands out"


class Words:
    """Spells the values of one graph's attributes."""

    def __init__(self, attributes: Attributes) -> None:
        self._attributes = attributes
        numeric = attributes.names[: attributes.numeric_count]
        self._columns = {name: column for column, name in enumerate(numeric)}

    def usual(self, profile: Mapping[str, float]) -> list[str]:
        """Such as `price 12.5` and `tags=metal (90%)`."""
        return [
            f"{name} {self._value(name, value)}"
            if name in self._columns
            else f"{name} ({value:.0%})"
            for name, value in profile.items()
        ]

    def reason(self, deviations: "Sequence[Deviation]") -> str:
        """All deviations, by the attributes' own names."""
        return "; ".join(self._clause(*deviation) for deviation in deviations) or _NONE

    def brief(self, deviations: "Sequence[Deviation]") -> str:
        """The largest deviations, in words."""
        clauses = [self._clause(*deviation, word=self.phrase) for deviation in deviations[:_BRIEF]]
        rest = [f"and {len(deviations) - _BRIEF} more"] * (len(deviations) > _BRIEF)
        return "; ".join(clauses + rest) or _NONE

    def contrast(self, deviation: "Deviation") -> str:
        """One deviation for a sentence: `has city Rome, while all members have city Oslo`."""
        name, value, usual, instead = deviation
        if name in self._columns:
            own, theirs = self._value(name, value, usual), self._value(name, usual, value)
            return f"has {self.phrase(name)} {own}, while the members have about {theirs}"
        holders = "all members" if usual == 1 else f"{percent(usual)} of the members"
        if instead:
            return f"has {self.phrase(instead)}, while {holders} have {self.phrase(name)}"
        return f"lacks {self.phrase(name)}, which {holders} have"

    def phrase(self, name: str) -> str:
        column = self._places.get(name)
        return name if column is None else self._attributes.phrase(column)

    @cached_property
    def _places(self) -> dict[str, int]:
        return {name: column for column, name in enumerate(self._attributes.names)}

    def _clause(
        self,
        name: str,
        value: float,
        usual: float,
        instead: str | None,
        word: Callable[[str], str] = str,
    ) -> str:
        if name in self._columns:
            own, theirs = self._value(name, value, usual), self._value(name, usual, value)
            return f"{word(name)} is {own}, not about {theirs}"
        start = f"has {word(instead)}, not" if instead else "lacks"
        return f"{start} {word(name)} (held by {usual:.0%})"

    def _value(self, name: str, value: float, beside: float = 0.0) -> str:
        if math.isnan(value):
            return "unknown"
        if self._attributes.kind_of(self._columns[name]) in ("date", "time"):
            return self._attributes.spell(self._columns[name], value)
        return _number(value, beside)


def _number(value: float, beside: float = 0.0) -> str:
    """`value` to four digits, or as many more as it takes to tell it from `beside`.

    >>> _number(38985.0), _number(0.123456), _number(1.00002, beside=1.0), _number(1961.0)
    ('38985', '0.1235', '1.00002', '1961')
    """
    least = max(4, len(f"{abs(value):.0f}"))
    digits = next((d for d in range(least, 17) if f"{value:.{d}g}" != f"{beside:.{d}g}"), least)
    return f"{value:.{min(digits, 17)}g}"
