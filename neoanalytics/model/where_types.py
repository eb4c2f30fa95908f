"""`--where` on the properties of relationships, as in `RATED.rating < 0`."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from neoanalytics.errors import InputError
from neoanalytics.graph.arrays import Bools
from neoanalytics.graph.encoding import Survey
from neoanalytics.graph.lens import TypeRule
from neoanalytics.graph.lookup import suggestion
from neoanalytics.graph.measures import Owner, Quantities
from neoanalytics.graph.model import Property
from neoanalytics.graph.source import Properties, ReadColumn
from neoanalytics.graph.typed import TypedGraph
from neoanalytics.language.words import counted, listing
from neoanalytics.model.where import Where, holds, restricted, template_of
from neoanalytics.query.expression import written


@dataclass(frozen=True, eq=False)
class OnTypes:
    """The properties of a stored graph's relationships. Nothing is read until it is asked for."""

    graph: TypedGraph
    types: tuple[str, ...]
    """Those that the lens shows."""
    properties: Properties
    surveys: Callable[[], dict[str, Survey]]
    column: ReadColumn
    quantities: Callable[[], Quantities]

    def held(self) -> dict[str, list[str]]:
        """The properties of each type, by a survey of its first relationships."""
        surveys = self.surveys()
        return {kind: sorted(surveys[kind]) for kind in self.types}

    def has(self, kind: str, name: str) -> bool:
        """Whether any relationship of a type has a property, surveyed or not."""
        return bool(self.column(kind, name).parts)

    def is_on_nodes(self, name: str) -> bool:
        return name in self.properties.survey(self.graph.nodes, [name])

    def kept(self, where: Where) -> tuple[Bools, tuple[TypeRule, ...], tuple[str, ...]]:
        """Which relationships meet the query, its rules, and notes.

        As with labels, a condition says nothing about a type that does not have its property.
        """
        kept, rules, counts, unmet = np.ones(len(self.graph.start), bool), [], [], []
        for kind in self.types:
            places = tuple(at for at, asked in enumerate(where.asked) if kind in asked.types)
            if (expression := restricted(where.expression, places)) is None:
                continue
            tests, meeting = [], {}
            for place in places:
                asked = where.asked[place]
                column = self.column(kind, asked.property)
                test = where.test(asked, self._known(kind, asked.property), column.forms())
                test, meeting[place], texts = where.met(test, column.values, len(column))
                tests.append(test)
                if not meeting[place].any():
                    near = (
                        suggestion(asked.value.text, sorted(texts)) if texts and asked.value else ""
                    )
                    unmet.append(f"No {kind} relationship has {asked.text}. {near}".strip())
            kept[self.graph.span(kind)] = own = holds(expression, meeting)
            rules.append(TypeRule(kind, template_of(expression, places), tuple(tests)))
            counts.append(f"{int(own.sum()):,} of {counted(len(own), f'{kind} relationship')}")
        if not any(kept[self.graph.span(rule.type)].any() for rule in rules):
            asked_for = written(where.expression, lambda own: where.asked[own.attribute].text)
            problems = " ".join(unmet) or f"No relationship has {asked_for}."
            raise InputError(f"--where leaves nothing. {problems}")
        return kept, tuple(rules), (f"--where keeps {listing(counts, 8)}.", *unmet)

    def _known(self, kind: str, name: str) -> Property | None:
        """How its texts read, if they spell numbers or dates."""
        if "text" not in self.surveys()[kind].get(name, ()):
            return None
        own = self.quantities().of(Owner(kind, True)).get(name)
        return Property(own.kind, own.reason, own.spelling) if own and own.spelling else None
