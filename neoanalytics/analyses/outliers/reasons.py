"""Why a node stands out, as what follows its name in a sentence."""

from collections.abc import Sequence
from dataclasses import dataclass

from neoanalytics.analyses.outliers.method.checks import Check, Facts
from neoanalytics.graph import units
from neoanalytics.graph.encoding import EMBEDDING_PLACES
from neoanalytics.graph.model import NO_LABEL
from neoanalytics.graph.nodes import Nodes
from neoanalytics.graph.routes import Route
from neoanalytics.language.words import counted, noun_of, percent, plural_of


@dataclass(frozen=True)
class Phrasing:
    """For the `size` peers of one main label, which are called `peer`."""

    nodes: Nodes
    label: str
    peer: str
    size: int

    def reason(self, check: Check, facts: Facts) -> str:
        """Such as `has price 480, where a typical product has 20`."""
        name, typical = check.name, f"a typical {self.peer}"
        value, usual = (spelt(check, own) for own in (facts.value, facts.usual))
        some = " with any" if facts.among < self.size else ""
        match check.form:
            case "number":
                return f"has {name} {value}, where {typical} has {usual}{_next(check, facts)}"
            case "number nearby":
                return (
                    f"has {name} {value}, where the median of {self._company(check, facts)} "
                    f"is {usual}"
                )
            case "category":
                part = "all of" if facts.part == facts.among else f"{facts.part:,.0f} of"
                return (
                    f"has {name} {value}, where {part} {self._company(check, facts)} have {usual}"
                )
            case "tags":
                return (
                    f"shares {facts.part:,.0f} of the {facts.whole:,} values of its {name} with "
                    f"{self._company(check, facts)}, where {typical} shares "
                    f"{percent(float(facts.usual))}"
                )
            case "embedding":
                return (
                    f"is unlike {self._company(check, facts)} in {name}: their mean cosine, over "
                    f"its first {EMBEDDING_PLACES} numbers at most, is {facts.value:.2f}, where "
                    f"{typical} has {facts.usual:.2f}"
                )
            case "dense":
                pairs = facts.whole * (facts.whole - 1) // 2
                return (
                    f"is tied to {counted(facts.whole, self.peer)} by {_types(check)}, and "
                    f"{facts.part:,.0f} of their {pairs:,} pairs are tied too: each to "
                    f"{_tenths(facts.value)} of the others on average, against "
                    f"{_tenths(facts.usual)} around {typical}{some}"
                )
        return f"has {self._count(check, int(facts.value))}, {self.beside_count(check, facts)}"

    def beside_count(self, check: Check, facts: Facts) -> str:
        """What a count of ties is compared with."""
        usual = spelt(check, facts.usual)
        if check.form not in ("missing", "exactly one"):
            some = " with any" if facts.among < self.size else ""
            return f"where a typical {self.peer}{some} has {usual}{_next(check, facts)}"
        have = f"some, typically {usual}" if check.accrues else "one"
        have = "just one" if check.form == "exactly one" else have
        return f"where {facts.part:,.0f} of the {counted(facts.among, self.peer)} have {have}"

    def measure(self, check: Check) -> str:
        """What a check measures, for an axis."""
        match check.form:
            case "number":
                return check.name
            case "number nearby":
                return f"{check.name}, less the neighbours' median"
            case "category":
                return f"share of neighbours with its {check.name}"
            case "tags":
                return f"share of its {check.name} that neighbours have"
            case "embedding":
                return f"mean cosine of {check.name} with neighbours"
            case "dense":
                return "ties of a neighbour to the other neighbours"
        return f"{self.peer[:1].upper()}{self.peer[1:]} {_pattern(check.routes)}"

    def _count(self, check: Check, count: int) -> str:
        route = check.routes[0]
        if check.form == "paths":
            return f"{counted(count, 'path')} {_pattern(check.routes)}"
        ((kind, forwards),), end = route.path, noun_of(route.end)
        way = {True: "to", False: "from", None: "with"}[forwards]
        if check.form == "relationships":
            return f"{counted(count, f'{kind} relationship')} {way} {plural_of(end)}"
        side = {True: "outgoing ", False: "incoming ", None: ""}[forwards]
        noun = f"{side}neighbour" if route.end == self.label else end
        start = "node" if self.label == NO_LABEL else self.label
        return f"{counted(count, noun) if count else f'no {noun}'} ({start} {_pattern([route])})"

    def _company(self, check: Check, facts: Facts) -> str:
        route, count = check.routes[0], facts.among
        if route.end == self.label:
            return f"the {counted(count, self.peer)} tied to it by {_types(check)}"
        others = counted(count, f"other {self.peer}")
        if facts.through is not None:
            centre = self.nodes.shown([facts.through], labelled=True)[0]
            return f"the {others} tied to {centre} by {_types(check)}"
        return f"the {others} tied to its {plural_of(noun_of(route.end))} by {_types(check)}"


def _next(check: Check, facts: Facts) -> str:
    """The runner-up, for the most extreme node."""
    value, usual = float(facts.value), float(facts.usual)
    if abs(value - usual) <= abs(facts.part - usual):
        return ""
    timed = check.unit in ("date", "time")
    more, less = ("a later one", "an earlier one") if timed else ("more", "less")
    than = f"{more if value > usual else less} than"
    others = "no other with any" if check.kind == "count" and value < usual else "no other"
    return f" and {others} has {than} {spelt(check, facts.part)}"


def spelt(check: Check, value: float | str) -> str:
    if isinstance(value, str):
        return value or "''"
    if check.unit in ("date", "time"):
        return units.spell(check.unit, value)
    digits = f"{value:,.10g}" if check.kind != "value" or abs(value) >= 1e4 else f"{value:.7g}"
    return f"{digits} seconds" if check.unit == "duration" else digits


def _tenths(value: float | str) -> str:
    return f"{value:,.1f}".removesuffix(".0")


def _types(check: Check) -> str:
    kinds = list(dict.fromkeys(route.path[0][0] for route in check.routes))
    return " or ".join(kinds) if len(kinds) <= 2 else "any relationship"


def _pattern(steps: Sequence[Route]) -> str:
    """Such as `–PLACED→ Order –HOLDS→ Product`."""
    return " ".join(
        f"{'←' if forwards is False else '–'}{kind}{'→' if forwards else '–'} "
        + ("node" if step.end == NO_LABEL else step.end)
        for step in steps
        for kind, forwards in step.path
    )
